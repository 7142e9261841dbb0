//! Bytes to text, in whichever encoding they were saved.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::model::{Warning, WarningKind, printable};

/// Enough of a file's foreign words to tell their code page by.
const DETECTION_SAMPLE_BYTES: usize = 64 * 1024;

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Present if the encoding was guessed.
    pub warning: Option<Warning>,
}

/// Trusts a byte-order mark, then valid UTF-8, then the file's `declared` encoding, and last a guess.
pub(super) fn decode<'a>(bytes: &'a [u8], declared: Option<&'static Encoding>) -> Decoded<'a> {
    let bytes = without_utf8_mark(bytes);
    if let Some(text) = from_wide(bytes) {
        return Decoded { text: text.into(), warning: None };
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return Decoded { text: text.into(), warning: None };
    }
    let encoding = declared.unwrap_or_else(|| guess(bytes.split(|&byte| byte == b'\n')));
    let warning = declared.is_none().then(|| guessed(encoding));
    Decoded { text: encoding.decode_without_bom_handling(bytes).0, warning }
}

pub(super) fn without_utf8_mark(mut bytes: &[u8]) -> &[u8] {
    while let Some(rest) = bytes.strip_prefix(b"\xEF\xBB\xBF") {
        bytes = rest;
    }
    bytes
}

/// The text of a UTF-16 or UTF-32 file. Every format starts in ASCII, so zero bytes betray one with no mark.
pub(super) fn from_wide(bytes: &[u8]) -> Option<String> {
    let utf32 = |unit: fn([u8; 4]) -> u32| -> String {
        let units = bytes.as_chunks().0.iter();
        units.map(|&chunk| char::from_u32(unit(chunk)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=127, 0, 0, 0, 1..=127, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=127, 0, ..] => utf32(u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => UTF_16LE.decode_without_bom_handling(bytes).0.into_owned(),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => UTF_16BE.decode_without_bom_handling(bytes).0.into_owned(),
        _ => return None,
    };
    Some(text.trim_start_matches('\u{feff}').to_owned())
}

/// The likeliest encoding of these lines: a legacy code page, or UTF-8 with a few damaged bytes.
pub(super) fn guess<'a>(lines: impl Iterator<Item = &'a [u8]>) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let (mut room, mut sound, mut damaged) = (DETECTION_SAMPLE_BYTES, 0, 0);
    for line in lines.filter(|line| !line.is_ascii()) {
        for chunk in line.utf8_chunks() {
            sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
            damaged += chunk.invalid().len();
        }
        if line.len() > room {
            detector.feed(&line[..room], false);
            break;
        }
        detector.feed(line, false);
        detector.feed(b"\n", false);
        room -= line.len();
    }
    if sound >= 2 * damaged { UTF_8 } else { detector.guess(None, Utf8Detection::Deny) }
}

pub(super) fn guessed(encoding: &'static Encoding) -> Warning {
    if encoding == UTF_8 {
        return WarningKind::Assumed.warning("some of its bytes are not UTF-8 like the rest, and show as \u{fffd}");
    }
    let name = encoding.name();
    WarningKind::Noted
        .warning(format!("its text was read as {name}, which it does not state; if names look wrong, save it as UTF-8"))
}

/// [`printable`] words, if there are any.
pub(super) fn words(text: &str) -> Option<String> {
    Some(printable(text)).filter(|words| !words.is_empty())
}

/// The start of a value, quoted for a message.
pub(super) fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}
