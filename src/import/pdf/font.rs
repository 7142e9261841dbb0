//! Which letter each code of a font stands for, and how wide it is.

use std::collections::HashMap;
use std::rc::Rc;

use hayro_syntax::object::{Array, Dict, Name, Object, Stream};

use super::streams::Streams;
use super::tokens::{Operand, Tokens};
use crate::import::limits::Budget;
use crate::model::{Error, ErrorKind};

/// In ems, for a font that states no widths.
const USUAL_WIDTH: f64 = 0.5;
const DIGITS: [&str; 10] = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
#[rustfmt::skip]
const SIGNS: [(&str, char); 15] = [
    ("space", ' '), ("period", '.'), ("comma", ','), ("colon", ':'), ("hyphen", '-'), ("slash", '/'), ("plus", '+'),
    ("parenleft", '('), ("parenright", ')'), ("quotedbl", '"'), ("quotedblright", '”'), ("multiply", '×'),
    ("germandbls", 'ß'), ("equal", '='), ("ampersand", '&'),
];

#[derive(Default)]
pub(super) struct Font {
    has_long_codes: bool,
    /// Its codes are Unicode's own.
    is_unicode: bool,
    letters: HashMap<u32, Rc<str>>,
    /// In ems.
    widths: HashMap<u32, f64>,
    default_width: Option<f64>,
}

pub(super) struct Glyph {
    pub text: Option<Rc<str>>,
    /// In ems.
    pub width: f64,
    /// Word spacing applies to it.
    pub is_space: bool,
}

impl Font {
    pub fn of(dict: &Dict, streams: &mut Streams, budget: &Budget) -> Result<Self, Error> {
        let descendant = dict.get::<Array>("DescendantFonts").and_then(|fonts| fonts.iter::<Dict>().next());
        let mut font = Self { has_long_codes: descendant.is_some(), ..Self::default() };
        match descendant {
            Some(descendant) => {
                font.is_unicode = dict.get::<Name>("Encoding").is_some_and(|name| {
                    name.windows(4).any(|word| word == b"UCS2") || name.windows(5).any(|word| word == b"UTF16")
                });
                font.default_width = Some(descendant.get("DW").unwrap_or(1000.0) / 1000.0);
                font.read_long_widths(&descendant.get("W").unwrap_or_default(), budget)?;
            }
            None => {
                let unit = dict.get::<[f64; 6]>("FontMatrix").map_or(0.001, |matrix| matrix[0]);
                let widths = dict.get::<Array>("Widths").unwrap_or_default();
                let codes = dict.get("FirstChar").unwrap_or(0)..256;
                font.widths.extend(codes.zip(widths.iter::<f64>().map(|width| width * unit)));
                font.read_encoding(dict);
                budget.draw(font.letters.len())?;
            }
        }
        if let Some(table) = dict.get::<Stream>("ToUnicode") {
            // A damaged table costs only letters, which are counted as unknown.
            let read = streams.bytes(&table).and_then(|table| font.read_table(&table, budget));
            read.or_else(|fault| if fault.kind() == ErrorKind::TooLarge { Err(fault) } else { Ok(()) })?;
        }
        Ok(font)
    }

    pub fn glyphs(&self, text: &[u8]) -> impl Iterator<Item = Glyph> {
        text.chunks(if self.has_long_codes { 2 } else { 1 }).map(|bytes| {
            let code = code_of(bytes);
            let own = || char::from_u32(code).filter(|_| self.is_unicode).map(|letter| letter.to_string().into());
            Glyph {
                text: self.letters.get(&code).cloned().or_else(own),
                width: self.widths.get(&code).copied().or(self.default_width).unwrap_or(USUAL_WIDTH),
                is_space: bytes == b" ",
            }
        })
    }

    fn read_encoding(&mut self, font: &Dict) {
        let changes = font.get::<Dict>("Encoding").unwrap_or_default();
        let base = font.get::<Name>("Encoding").or_else(|| changes.get("BaseEncoding"));
        let is_mac = base.is_some_and(|name| &*name == b"MacRomanEncoding");
        let encoding = if is_mac { encoding_rs::MACINTOSH } else { encoding_rs::WINDOWS_1252 };
        for code in b' '..=u8::MAX {
            self.letters.insert(code.into(), encoding.decode_without_bom_handling(&[code]).0.into());
        }
        let mut code = 0;
        for entry in changes.get::<Array>("Differences").unwrap_or_default().iter::<Object>().take(512) {
            match entry {
                Object::Number(next) => code = next.as_i64().clamp(0, 255) as u32,
                Object::Name(name) => {
                    match letter_named(&String::from_utf8_lossy(&name)) {
                        Some(text) => self.letters.insert(code, text.into()),
                        None => self.letters.remove(&code),
                    };
                    code += 1;
                }
                _ => {}
            }
        }
    }

    /// The list holds `first [widths]` and `first last width`.
    fn read_long_widths(&mut self, list: &Array, budget: &Budget) -> Result<(), Error> {
        let mut entries = list.iter::<Object>();
        while let Some(first) = entries.next().and_then(Object::into_u16) {
            let widths: Vec<f64> = match entries.next() {
                Some(Object::Array(widths)) => widths.iter().collect(),
                Some(last) => {
                    let width = entries.next().and_then(Object::into_number).map_or(0.0, |width| width.as_f64());
                    (first..=last.into_u16().unwrap_or(first)).map(|_| width).collect()
                }
                None => break,
            };
            budget.compare(10 * widths.len())?;
            self.widths.extend((u32::from(first)..).zip(widths.into_iter().map(|width| width / 1000.0)));
        }
        Ok(())
    }

    fn read_table(&mut self, table: &[u8], budget: &Budget) -> Result<(), Error> {
        use Operand::{Close, Open, Text};
        budget.compare(table.len())?;
        let mut tokens = Tokens::new(table);
        while let Some(operator) = tokens.next_operator()? {
            let mut rest = tokens.operands.as_slice();
            loop {
                rest = match (operator, rest) {
                    (b"endbfchar", [Text(code), Text(text), rest @ ..]) => {
                        self.letters.insert(code_of(code), from_utf16(text, 0));
                        rest
                    }
                    (b"endbfrange", [Text(first), Text(last), Text(text), rest @ ..]) => {
                        for (step, code) in (0..=u16::MAX).zip(code_of(first)..=code_of(last)) {
                            budget.compare(20)?;
                            self.letters.insert(code, from_utf16(text, step));
                        }
                        rest
                    }
                    (b"endbfrange", [Text(first), Text(_), Open, rest @ ..]) => {
                        let count = rest.iter().position(|operand| *operand == Close).unwrap_or(rest.len());
                        for (code, text) in (code_of(first)..).zip(&rest[..count]) {
                            let Text(text) = text else { continue };
                            self.letters.insert(code, from_utf16(text, 0));
                        }
                        rest.get(count + 1..).unwrap_or_default()
                    }
                    _ => break,
                };
            }
        }
        Ok(())
    }
}

fn code_of(bytes: &[u8]) -> u32 {
    bytes.iter().take(2).fold(0, |code, &byte| code << 8 | u32::from(byte))
}

/// With `step` added to the last unit.
fn from_utf16(bytes: &[u8], step: u16) -> Rc<str> {
    let mut units: Vec<u16> = bytes.chunks(2).take(8).map(|pair| code_of(pair) as u16).collect();
    if let Some(last) = units.last_mut() {
        *last = last.wrapping_add(step);
    }
    String::from_utf16_lossy(&units).into()
}

/// An accented letter loses its accent.
fn letter_named(name: &str) -> Option<String> {
    const ACCENTS: [&str; 7] = ["", "acute", "grave", "dieresis", "tilde", "circumflex", "cedilla"];
    let coded = || char::from_u32(u32::from_str_radix(name.strip_prefix("uni")?, 16).ok()?);
    let digit = || char::from_digit(DIGITS.iter().position(|digit| *digit == name)? as u32, 10);
    let sign = || SIGNS.iter().find(|(known, _)| *known == name).map(|&(_, sign)| sign);
    let plain = || name.chars().next().filter(|first| first.is_ascii_alphabetic() && ACCENTS.contains(&&name[1..]));
    let ligature = ["ff", "fi", "fl", "ffi", "ffl"].contains(&name).then(|| name.to_owned());
    coded().or_else(digit).or_else(sign).or_else(plain).map(String::from).or(ligature)
}
