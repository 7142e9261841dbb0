//! PDFs that cannot be read, or are past a limit.

use super::pdf_writing::*;
use super::*;
use crate::import::limits;

/// A Deflate stream of spaces that is longer than any file may be.
pub(super) fn bomb() -> Vec<u8> {
    // In the fixed code: a space, then 258 more at a time.
    let (start, repeat, end) = ("11001010000", "1100010100000", "0000000");
    let bits = [start, &repeat.repeat(limits::LARGEST_FILE as usize / 258 + 1), end].concat();
    bits.as_bytes().chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, bit| byte << 1 | (bit - b'0'))).collect()
}

/// Forms F0 to F`depth`, each drawing the next so many times.
fn nested(depth: usize, times: usize) -> Vec<u8> {
    let level =
        |pdf: Pdf, level: usize| pdf.form(&format!("F{level}"), "", &format!("/F{} Do ", level + 1).repeat(times));
    (0..depth).fold(Pdf::default(), level).form(&format!("F{depth}"), "", "0 0 200 200 re S").page(A0, "/F0 Do").bytes()
}

#[test]
fn a_scan_and_a_booklet_of_instructions_are_refused() {
    let scan = Pdf::default().picture("Scan").page(A4, "210 0 0 297 0 0 cm /Scan Do").bytes();
    assert_says(&refusal(scan), "it is a scan");
    assert_says(&refusal(Pdf::default().page(A4, &prose()).bytes()), "no pattern drawn in lines");
}

#[test]
fn a_file_that_needs_a_password_is_refused() {
    let mut pdf = Pdf::default().page(A0, "0 0 200 200 re S");
    let key = "ab".repeat(32);
    let lock = pdf.add(format!("<</Filter/Standard/V 1/R 2/P -4/O<{key}>/U<{key}>>>"));
    pdf.trailer = format!("/Encrypt {lock} 0 R/ID[<01><01>]");
    assert_says(&refusal(pdf.bytes()), "it is encrypted");
}

#[test]
fn forms_that_loop_nest_too_deep_or_multiply_are_refused() {
    let looped = Pdf::default().form("A", "", "/B Do").form("B", "", "/A Do").page(A0, "/A Do");
    assert_says(&refusal(looped.bytes()), "a form on page 1 draws itself");
    assert_eq!(areas(&read(nested(limits::DEEPEST_INSERT - 1, 1))), [40_000.0]);
    assert_says(&refusal(nested(limits::DEEPEST_INSERT, 1)), "nested more than 32 deep");
    assert_says(&refusal(nested(20, 10)), "forms and pictures, the most that is read");
}

#[test]
fn content_or_a_table_of_objects_that_unpacks_too_far_is_refused() {
    let (mut content, bomb) = (Pdf::default(), bomb());
    let stream = content.stream("/Filter/FlateDecode", &bomb);
    assert_says(&refusal(content.page_of(A0, "", stream).bytes()), "unpacks to more than 100 MB");
    let mut table = Pdf::default().page(A0, "0 0 200 200 re S");
    table.stream("/Type/ObjStm/N 1/First 4/Filter[/FlateDecode/FlateDecode]", deflated(&bomb));
    assert_says(&refusal(table.bytes()), "unpacks to more than 100 MB");
}

#[test]
fn damage_that_would_lose_a_line_is_refused() {
    let whole = sheet("0 0 200 200 re S");
    assert_says(&refusal(&whole[..whole.len() - 30]), "it is cut short");
    assert_says(&refusal(sheet("0 0 NaN 200 re S")), "\"NaN\" stands where a number should");
    assert_says(&refusal(sheet("0 0 200 re S")), "too few or too many numbers");
    assert_says(&refusal(sheet("0 0 200 200 re S /Lost Do")), "part of page 1 is missing");
    assert_says(&refusal(sheet("0 0 200 99999999999999 re S")), "more than 1000 km");
    assert_says(&refusal(Pdf::default().page_of(A0, "", 99).bytes()), "part of page 1 is missing");
}
