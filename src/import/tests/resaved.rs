//! The same files as people and Windows save them.

use encoding_rs::WINDOWS_1252;

use super::writing::*;
use super::*;
use crate::import::SAMPLES;

fn resaved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("Windows-1252", WINDOWS_1252.encode(text).0.into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("CR CR LF", text.replace('\n', "\r\r\n").into()),
        ("double spacing", text.replace('\n', "\n\n").into()),
        ("padding", text.replace('\n', " \n\t").into()),
        ("blank lines around", format!("\n\n{text}\n\n").into()),
        ("no last line end", text.trim_end().into()),
        ("DOS end mark", format!("{text}\u{1a}").into()),
    ]
}

#[test]
fn every_format_gives_the_same_pieces_however_it_is_saved() {
    let shirt = str::from_utf8(SAMPLES[0].bytes).unwrap();
    for text in [shirt, &plain::assortment(), APRON, STRIP, TYPED, SOLVED] {
        let pieces = read(text).job.pieces;
        for (change, bytes) in resaved(text) {
            assert!(read(bytes).pieces == pieces, "{change}: {}", &text[..30]);
        }
    }
}

#[test]
fn letter_case_and_decimal_commas_change_nothing() {
    let outline = rectangle("1", (0.5, 0.25), (15.5, 8.0));
    let text = garment("Units: English", &[labels("Piece Name: 7|Quantity: 1,1") + &outline]);
    for changed in [text.to_lowercase(), text.to_uppercase(), text.replace('.', ","), text.replace(": ", " :")] {
        assert_eq!(read(changed).pieces, read(&text).pieces);
    }
    assert_eq!(read(SOLVED.to_uppercase().replace("TRUE", "true")).pieces, read(SOLVED).pieces);
}

#[test]
fn comments_last_commas_and_odd_spaces_change_nothing() {
    let commented = format!("// a job\n{}", TYPED.replace("]],", "],], /* \"checked\" */").replace("48}", "48,}"));
    assert_eq!(read(commented), read(TYPED));
    assert_eq!(read(TYPED.replace("Größere Tasche", r#"a\"//b,]"#)).name, r#"a"//b,]"#);
    assert_eq!(read(APRON.replace("Tablier é", "Tablier\u{a0}é")).pieces, read(APRON).pieces);
}

#[test]
fn one_damaged_byte_does_not_garble_the_other_names() {
    let (before, after) = TYPED.split_once("Tasche").unwrap();
    let job = read([before.as_bytes(), b"\xE9", after.as_bytes()].concat());
    assert_eq!(job.pieces, read(TYPED).pieces);
    assert_warns(&job, "some of its bytes are not UTF-8");
}
