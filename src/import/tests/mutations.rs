//! Seeded damage to a file of each kind. `INCERTUM_MUTATIONS` sets the number of damaged copies of each, for a longer run.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::writing::*;
use super::*;
use crate::import::dxf::RuleFile;
use crate::import::formats::read_with_rules;
use crate::import::{Loaded, zip};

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

/// `read` damages a file and reads it. Some copies must be read, and some refused.
fn survives(usual_rounds: usize, read: impl Fn(&mut Xoshiro256PlusPlus, &ImportOptions) -> Result<Vec<Loaded>, Error>) {
    let rounds = std::env::var("INCERTUM_MUTATIONS").map_or(usual_rounds, |count| count.parse().unwrap());
    let (mut random, mut accepted) = (Xoshiro256PlusPlus::seed_from_u64(1), 0);
    for round in 0..rounds {
        let options = ImportOptions { holes: round % 2 == 0, unfold: true, ..ImportOptions::default() };
        let said = match read(&mut random, &options) {
            Ok(files) => {
                let job = Pattern::of(files.into_iter().map(|file| file.reading).collect());
                accepted += 1;
                assert!(job.pieces.iter().all(is_sound), "round {round}: {:?}", job.pieces);
                job.warnings().concat()
            }
            Err(error) => error.to_string(),
        };
        // A panic while a PDF is drawn comes back as this refusal, and it may be ours.
        assert!(!said.contains("parser failed") && !said.contains(char::is_control), "round {round}: {said:?}");
    }
    assert!(accepted > rounds / 20 && accepted < rounds, "{accepted} of {rounds} were read");
}

fn survives_damage_to(file: &[u8], usual_rounds: usize) {
    survives(usual_rounds, |random, options| {
        let table = if random.random_ratio(1, 3) { mutated(RULES.as_bytes(), random) } else { RULES.into() };
        let find_rules = |_: Option<&str>| Some(RuleFile { name: "table".into(), bytes: Ok(table.clone()) });
        read_with_rules("file", &mutated(file, random), options, &find_rules).map(|loaded| vec![loaded])
    });
}

#[test]
fn damaged_text_files_give_sound_pieces_or_a_refusal() {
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
    ];
    for file in texts.map(str::as_bytes).into_iter().chain([binary(&shapes, true).as_slice()]) {
        survives_damage_to(file, 1500);
    }
}

#[test]
fn damaged_plots_and_cutter_files_give_sound_pieces_or_a_refusal() {
    for file in [plots::PLOT, plots::CUT, &finished::own_plot()] {
        survives_damage_to(file.as_bytes(), 1500);
    }
}

#[test]
fn damaged_pdfs_give_sound_pieces_or_a_refusal() {
    for file in [pdf::assortment(), pdf_tiles::whole_lines(), pdf_tiles::cut_lines(&[0, 1, 2, 3, 4, 5], 10.0)] {
        survives_damage_to(&file, 500);
    }
}

#[test]
fn damaged_archives_give_sound_pieces_or_a_refusal() {
    let graded = grading::ruled_panel("");
    let files = [("a/panel.dxf", graded.as_str()), ("a/panel.rul", RULES), ("apron.svg", APRON), ("notes.txt", "")];
    let whole = archives::zipped(&files);
    survives(1000, |random, options| {
        // Damage to packed bytes stops at the checksum, so files are damaged before they are packed too.
        let archive = match random.random() {
            true => mutated(&whole, random),
            false => archives::zipped(
                &files[..3].iter().map(|(name, text)| (*name, mutated(text.as_bytes(), random))).collect::<Vec<_>>(),
            ),
        };
        let patterns = zip::read(&archive, options, zip::Missing::Refuse, &|_| None)?;
        Ok(patterns.into_iter().map(|(loaded, _)| loaded).collect())
    });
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
