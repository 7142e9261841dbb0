//! Files past the limits, and damaged files.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::writing::*;
use super::*;
use crate::import::dxf::RuleFile;
use crate::import::formats::read_with_rules;
use crate::import::limits;

/// Blocks B0 to B`depth`, each inserting the next with these groups.
fn nested(depth: usize, groups: &str) -> String {
    let level = |level: usize| block(&format!("B{level}"), &insert(&format!("B{}", level + 1), groups));
    let last = block(&format!("B{depth}"), &rectangle("0", (0., 0.), (200., 200.)));
    drawing(&((0..depth).map(level).collect::<String>() + &last), &insert("B0", ""))
}

#[test]
fn inserts_that_loop_nest_too_deep_or_multiply_are_refused() {
    let looped = block("A", &insert("B", "")) + &block("B", &insert("a", ""));
    assert_says(&refusal(drawing(&looped, &insert("A", ""))), "block \"A\" inserts itself");
    assert_eq!(read(nested(limits::DEEPEST_INSERT - 1, "")).pieces.len(), 1);
    assert_says(&refusal(nested(limits::DEEPEST_INSERT, "")), "nested more than 32 deep");
    assert_says(&refusal(nested(20, "70=30000 71=30000")), "more than 5000000 points");
    assert_says(&refusal(nested(1, "70=150 71=150 44=300 45=300")), "more than 20000 pieces");
}

#[test]
fn a_drawing_of_countless_loose_lines_is_refused() {
    let hatching = drawing(&block("A", &line("0", (0., 0.), (5., 5.))), &insert("A", "70=150 71=150 44=9 45=9"));
    assert_says(&refusal(hatching), "more than 20000 open lines");
}

#[test]
fn xml_that_loops_nests_too_deep_or_multiplies_is_refused() {
    assert_says(&refusal(format!("<svg>{}</svg>", "<g>".repeat(100_000))), "nested more than 100 deep");
    assert_says(&refusal(r##"<svg><g id="a"><use href="#a"/></g></svg>"##), "refers to itself");
    let level = |n: usize| format!(r#"<g id="g{n}">{}</g>"#, format!(r##"<use href="#g{}"/>"##, n + 1).repeat(10));
    assert_says(
        &refusal(format!("<svg>{}</svg>", (0..12).map(level).collect::<String>())),
        "more than 500000 elements",
    );
    assert_says(&refusal(r#"<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><svg>&b;</svg>"#), "XML entities");
    let repeated = format!(r#"<!DOCTYPE svg [<!ENTITY a "{}">]><svg>{}</svg>"#, "x".repeat(400), "&a;".repeat(300_000));
    assert_says(&refusal(repeated), "XML entities");
    assert_says(&refusal("[".repeat(100_000)), "recursion limit");
}

#[test]
fn what_is_not_a_finite_number_is_refused_with_its_line() {
    assert_says(&refusal(drawing("", &entity("CIRCLE", "0", "40=NaN"))), "at line 26, \"NaN\" stands where");
    assert_says(&refusal(binary(&drawing("", &entity("CIRCLE", "0", "40=inf")), true)), "inf stands where");
    assert_says(&refusal(drawing("", &entity("CIRCLE", "0", "40=1e300"))), "more than 1000 km");
    assert_says(&refusal(APRON.replace("H400", "HNaN")), "at line 8, d=");
    assert_says(&refusal(STRIP.replace("x1=\"30.5\"", "x1=\"NaN\"")), "at line 26, x1 is \"NaN\"");
    assert_says(&refusal(TYPED.replace("30.5", "NaN")), "at line 7");
}

#[test]
fn a_file_cut_off_anywhere_is_refused() {
    let text = garment("Units: METRIC", &[panel("Piece Name: A"), panel("Piece Name: B")]);
    let (in_binary, end_marks) = (binary(&text, true), "0\nENDSEC\n0\nEOF\n".len());
    for file in [text.as_bytes(), &in_binary, APRON.as_bytes(), TYPED.as_bytes()] {
        for length in 0..file.len() - end_marks {
            assert!(read_bytes("file", &file[..length], &ImportOptions::default()).is_err(), "{length}");
        }
        assert_says(&refusal(&file[..file.len() - end_marks]), "it is cut short");
    }
    assert_eq!(read(text.trim_end_matches("0\nEOF\n")), read(&text));
}

#[test]
fn other_kinds_of_file_are_named() {
    for (bytes, words) in
        [("", "is empty"), ("AC1027", "DWG"), ("%PDF-1.7", "PDF"), ("<html/>", "neither SVG"), ("a,b", "not a DXF")]
    {
        assert_says(&refusal(bytes), words);
    }
    assert_says(&refusal(drawing("", &entity("HATCH", "0", ""))), "it holds no piece, only: HATCH (1)");
}

#[test]
fn a_file_that_is_too_large_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::LARGEST_FILE + 1).unwrap();
    assert_says(load(&[file.path()]).unwrap_err().cause(), "larger than 100 MB");
}

fn mutated(file: &[u8], random: &mut Xoshiro256PlusPlus) -> Vec<u8> {
    const NUMBERS: [&str; 12] =
        ["0", "1", "-1", "2", "7", "84", "400", "1e-300", "1e9", "1e308", "99999999999", "0.0001"];
    let mut bytes = file.to_vec();
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(0..bytes.len());
        let is_digit = |byte: &u8| byte.is_ascii_digit() || b".-".contains(byte);
        let number = at + bytes[at..].iter().position(is_digit).unwrap_or(0);
        let digits = bytes[number..].iter().take_while(|byte| is_digit(byte)).count();
        let line_starts: Vec<usize> = (at..bytes.len()).filter(|&index| bytes[index] == b'\n').take(13).collect();
        let pairs_of_lines = line_starts.first().zip(line_starts.get(2 * random.random_range(1..7)));
        match (random.random_range(0..8), pairs_of_lines) {
            (0, _) => bytes[at] = random.random(),
            (1, Some((&from, &to))) => drop(bytes.drain(from..to)),
            (2, Some((&from, &to))) => drop(bytes.splice(from..from, bytes[from..to].to_vec())),
            _ => drop(bytes.splice(number..number + digits, NUMBERS[random.random_range(0..NUMBERS.len())].bytes())),
        }
    }
    bytes
}

/// `INCERTUM_MUTATIONS` sets the number of damaged copies of each file, for a longer run.
#[test]
fn seeded_damage_gives_sound_pieces_or_a_refusal() {
    let rounds = std::env::var("INCERTUM_MUTATIONS").map_or(1500, |count| count.parse().unwrap());
    let marks = line("6", (0., 0.), (400., 0.)) + &dot("4", (100., 200.)) + &rectangle("11", (50., 50.), (20., 20.));
    let sizes = [panel("Piece Name: A|Size: M|Quantity: 2") + &marks, panel("Piece Name: A|Size: L|Cut 1 on fold")];
    let shapes = plain::assortment();
    let own_svg = round_trip::exported_svg(&read(garment("Units: METRIC", &sizes)));
    let texts = [
        &garment("Units: METRIC", &sizes),
        &grading::ruled_panel(&marks),
        &shapes,
        APRON,
        &own_svg,
        STRIP,
        TYPED,
        SOLVED,
        plots::PLOT,
        plots::CUT,
        &finished::own_plot(),
    ];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for file in texts.map(str::as_bytes).into_iter().chain([binary(&shapes, true).as_slice()]) {
        let mut accepted = 0;
        for round in 0..rounds {
            let table = if round % 3 == 0 { mutated(RULES.as_bytes(), &mut random) } else { RULES.into() };
            let find_rules = |_: Option<&str>| Some(RuleFile { name: "table".into(), bytes: Ok(table.clone()) });
            let options = ImportOptions { holes: round % 2 == 0, unfold: true, ..ImportOptions::default() };
            let said = match read_with_rules("file", &mutated(file, &mut random), &options, &find_rules) {
                Ok(loaded) => {
                    let job = Opened::from(loaded).job;
                    accepted += 1;
                    assert!(job.pieces.iter().all(is_sound), "round {round}: {:?}", job.pieces);
                    job.warnings().concat()
                }
                Err(error) => error.to_string(),
            };
            assert!(!said.contains(char::is_control), "{said:?}");
        }
        assert!(accepted > rounds / 20 && accepted < rounds, "{accepted} of {rounds} were read");
    }
}

fn is_sound(piece: &Piece) -> bool {
    let marks = &piece.marks;
    let lines = marks.inner_lines.iter().chain(&marks.sew_lines).chain(&marks.cut_outs).flatten();
    let mut points =
        lines.chain(marks.drill_holes.iter().map(|hole| &hole.at)).chain(marks.notches.iter().map(|notch| &notch.at));
    points.all(|at| at.x.is_finite() && at.y.is_finite())
        && piece.area() >= 0.0
        && piece.grain_deg().is_none_or(f64::is_finite)
        && !piece.title().contains(char::is_control)
}
