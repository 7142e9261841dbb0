//! The text of a DXF: its code page, its escapes and the formatting of MTEXT.

use std::collections::HashMap;
use std::rc::Rc;

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257,
};

use super::pairs::Pairs;
use crate::import::text::{guess, guessed};
use crate::model::{Warning, printable};

pub(super) struct Strings<'a> {
    encoding: &'static Encoding,
    names: HashMap<&'a [u8], Rc<str>>,
}

impl<'a> Strings<'a> {
    /// Finds the file's encoding, with a warning if that is a guess.
    pub fn of(bytes: &'a [u8]) -> (Self, Option<Warning>) {
        let (encoding, warning) = if str::from_utf8(bytes).is_ok() { (UTF_8, None) } else { legacy_encoding(bytes) };
        (Self { encoding, names: HashMap::new() }, warning)
    }

    /// A layer's, a block's or a kind's name, which many entities share.
    pub fn name(&mut self, bytes: &'a [u8]) -> Rc<str> {
        let encoding = self.encoding;
        let decoded = || printable(&unescaped(&encoding.decode_without_bom_handling(bytes).0, Codes::Name)).into();
        self.names.entry(bytes).or_insert_with(decoded).clone()
    }

    /// Lines that are safe to print, with a newline between them.
    pub fn text(&self, bytes: &[u8], formatted: bool) -> Rc<str> {
        let codes = if formatted { Codes::Formatted } else { Codes::Text };
        let text = unescaped(&self.encoding.decode_without_bom_handling(bytes).0, codes);
        text.split('\n').map(printable).collect::<Vec<_>>().join("\n").into()
    }
}

fn legacy_encoding(bytes: &[u8]) -> (&'static Encoding, Option<Warning>) {
    let (mut pairs, mut foreign, mut declared, mut declaring) = (Pairs::new(bytes), Vec::new(), None, false);
    while let Ok(Some(pair)) = pairs.next() {
        if declaring {
            declared = code_page(pair.bytes());
        }
        declaring = pair.code == 9 && pair.is("$DWGCODEPAGE");
        foreign.extend(Some(pair.bytes()).filter(|text| !text.is_ascii()));
    }
    if foreign.iter().all(|text| str::from_utf8(text).is_ok()) {
        return (UTF_8, None);
    }
    let likeliest = guess(foreign.into_iter());
    let is_latin = [WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257].contains(&likeliest)
        || ["ISO-8859-2", "ISO-8859-4", "ISO-8859-13", "windows-1258"].contains(&likeliest.name());
    match declared {
        // Programs declare Western text by default, whatever they write.
        Some(declared) if declared != WINDOWS_1252 || is_latin => (declared, None),
        _ => (likeliest, Some(guessed(likeliest))),
    }
}

fn code_page(name: &[u8]) -> Option<&'static Encoding> {
    let name = String::from_utf8_lossy(name.trim_ascii()).to_lowercase();
    match name.trim_start_matches("ansi_").trim_start_matches("dos") {
        "932" => Some(SHIFT_JIS),
        "936" => Some(GBK),
        "949" => Some(EUC_KR),
        "950" => Some(BIG5),
        other => [format!("windows-{other}"), other.to_owned()]
            .iter()
            .find_map(|label| Encoding::for_label(label.as_bytes())),
    }
}

/// The codes that a string may hold. Each has those before it too.
#[derive(Clone, Copy, PartialEq)]
enum Codes {
    /// `\U+00E9` and `\M+5D6D0`.
    Name,
    /// `%%u` and `^J`.
    Text,
    /// MTEXT's fonts, braces, line breaks and stacked fractions.
    Formatted,
}

fn unescaped(text: &str, codes: Codes) -> String {
    let (is_text, formatted) = (codes != Codes::Name, codes == Codes::Formatted);
    let hex = |digits: Option<&str>| u16::from_str_radix(digits?, 16).ok();
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(first) = rest.chars().next() {
        let mut taken = first.len_utf8();
        match rest.as_bytes() {
            // A character beyond 16 bits is written as two.
            [b'\\', b'U', b'+', _, _, _, _, b'\\', b'U', b'+', ..]
                if let (Some(high @ 0xD800..0xDC00), Some(low)) = (hex(rest.get(3..7)), hex(rest.get(10..14))) =>
            {
                plain += &String::from_utf16_lossy(&[high, low]);
                taken = 14;
            }
            [b'\\', b'U' | b'u', b'+', ..] if let Some(unit) = hex(rest.get(3..7)) => {
                plain.push(char::from_u32(unit.into()).unwrap_or(char::REPLACEMENT_CHARACTER));
                taken = 7;
            }
            [b'\\', b'M' | b'm', b'+', page @ (b'1'..=b'3' | b'5'), ..] if let Some(unit) = hex(rest.get(4..8)) => {
                let encoding = [SHIFT_JIS, BIG5, EUC_KR, EUC_KR, GBK][usize::from(page - b'1')];
                plain += &encoding.decode_without_bom_handling(&unit.to_be_bytes()).0;
                taken = 8;
            }
            [b'%', b'%', code, ..] if is_text && b"uokdpc%".contains(&code.to_ascii_lowercase()) => {
                let signs = [(b'd', '°'), (b'p', '±'), (b'c', 'Ø'), (b'%', '%')];
                plain.extend(signs.iter().find(|(known, _)| *known == code.to_ascii_lowercase()).map(|(_, sign)| sign));
                taken = 3;
            }
            [b'^', code @ (b'J' | b'M' | b'I' | b' '), ..] if is_text => {
                plain.push(match code {
                    b' ' => '^',
                    b'I' => ' ',
                    _ => '\n',
                });
                taken = 2;
            }
            [b'\\', b'S', ..] if formatted => {
                let (stack, _) = rest[2..].split_once(';').unwrap_or((&rest[2..], ""));
                if plain.ends_with(|c: char| c.is_ascii_digit()) {
                    plain.push(' ');
                }
                plain += stack.replace("^ ", "^").replace(['#', '^'], "/").trim_matches('/');
                taken = rest.len().min(stack.len() + 3);
            }
            [b'\\', code, ..] if formatted && code.is_ascii() => {
                taken = 2;
                match code {
                    b'P' | b'N' | b'X' => plain.push('\n'),
                    b'~' => plain.push(' '),
                    b'\\' | b'{' | b'}' => plain.push(char::from(*code)),
                    b'L' | b'l' | b'O' | b'o' | b'K' | b'k' => {}
                    _ => taken = rest.find(';').map_or(rest.len(), |end| end + 1),
                }
            }
            [b'{' | b'}', ..] if formatted => {}
            _ => plain.push(first),
        }
        rest = &rest[taken..];
    }
    plain
}
