//! Files past the limits, and damaged files.

use super::writing::*;
use super::*;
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
    for (bytes, words) in [("", "is empty"), ("AC1027", "DWG"), ("<html/>", "neither SVG"), ("a,b", "not a DXF")] {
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
