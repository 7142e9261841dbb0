//! Splits a page's content, or a font's table of letters, into operators and their operands.

use crate::import::text::excerpt;
use crate::model::{Error, ErrorKind};

/// Far more than the longest line of kerned text.
const MOST_OPERANDS: usize = 400_000;

/// Arrays and dictionaries are not nested: their items stand between the brackets.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Operand {
    Number(f64),
    Name(Vec<u8>),
    Text(Vec<u8>),
    Open,
    Close,
}

pub(super) struct Tokens<'a> {
    rest: &'a [u8],
    /// Of the operator that was last returned.
    pub operands: Vec<Operand>,
}

impl<'a> Tokens<'a> {
    pub fn new(content: &'a [u8]) -> Self {
        Self { rest: content, operands: Vec::new() }
    }

    pub fn next_operator(&mut self) -> Result<Option<&'a [u8]>, Error> {
        self.operands.clear();
        while self.operands.len() < MOST_OPERANDS {
            self.take_while(is_space);
            let Some((&first, after)) = self.rest.split_first() else { return Ok(None) };
            if is_regular(first) {
                match self.take_while(is_regular) {
                    b"true" | b"false" | b"null" => {}
                    word if is_numeric(word) => self.operands.push(Operand::Number(number(word)?)),
                    b"ID" => {
                        self.skip_picture();
                        return Ok(Some(b"ID"));
                    }
                    word => return Ok(Some(word)),
                }
                continue;
            }
            self.rest = after;
            let operand = match first {
                b'/' => Operand::Name(unescaped(self.take_while(is_regular))),
                b'(' => Operand::Text(self.literal().ok_or_else(|| damaged("a text does not end"))?),
                b'<' | b'>' if after.first() == Some(&first) => {
                    self.rest = &after[1..];
                    if first == b'<' { Operand::Open } else { Operand::Close }
                }
                b'<' => {
                    let digits = self.take_while(|byte| byte != b'>');
                    self.rest = self.rest.get(1..).ok_or_else(|| damaged("a text does not end"))?;
                    Operand::Text(from_hex(digits))
                }
                b'[' => Operand::Open,
                b']' => Operand::Close,
                b'%' => {
                    self.take_while(|byte| byte != b'\n' && byte != b'\r');
                    continue;
                }
                _ => continue,
            };
            self.operands.push(operand);
        }
        Err(damaged("a list does not end"))
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let mut length = 0;
        while length < self.rest.len() && wanted(self.rest[length]) {
            length += 1;
        }
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn literal(&mut self) -> Option<Vec<u8>> {
        let (mut text, mut depth) = (Vec::new(), 0);
        loop {
            let byte = *self.rest.split_off_first()?;
            match byte {
                b'\\' => text.extend(self.escaped()),
                b')' if depth == 0 => return Some(text),
                _ => {
                    depth += i32::from(byte == b'(') - i32::from(byte == b')');
                    text.push(byte);
                }
            }
        }
    }

    fn escaped(&mut self) -> Option<u8> {
        let digits = self.rest.iter().take(3).take_while(|byte| (b'0'..=b'7').contains(byte)).count();
        if digits > 0 {
            let octal = self.rest.split_off(..digits)?;
            return Some(octal.iter().fold(0, |code: u8, digit| code.wrapping_mul(8) + (digit - b'0')));
        }
        match *self.rest.split_off_first()? {
            b'\r' | b'\n' => {
                self.rest = self.rest.strip_prefix(b"\n").unwrap_or(self.rest);
                None
            }
            letter => {
                Some(b"nrtbf".iter().position(|&known| known == letter).map_or(letter, |at| b"\n\r\t\x08\x0C"[at]))
            }
        }
    }

    /// An inline picture states no length. It ends at an `EI` that plain text follows.
    fn skip_picture(&mut self) {
        let ends_at = |&at: &usize| match &self.rest[at..] {
            [b'E', b'I', after @ ..] => {
                after.first().is_none_or(|&byte| is_space(byte))
                    && after.iter().take(10).all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
            }
            _ => false,
        };
        self.rest = (0..self.rest.len()).find(ends_at).map_or(&[], |at| &self.rest[at + 2..]);
    }
}

pub(super) fn damaged(fault: &str) -> Error {
    ErrorKind::BadInput.error(format!("it is damaged: {fault}"), "Download or export it again")
}

/// A last digit that stands alone is the high half of its byte.
pub(super) fn from_hex(text: &[u8]) -> Vec<u8> {
    let digits: Vec<u8> = text.iter().filter_map(|&byte| char::from(byte).to_digit(16)).map(|it| it as u8).collect();
    digits.chunks(2).map(|pair| pair[0] << 4 | pair.get(1).unwrap_or(&0)).collect()
}

fn unescaped(name: &[u8]) -> Vec<u8> {
    let mut parts = name.split(|&byte| byte == b'#');
    let mut plain = parts.next().unwrap_or_default().to_vec();
    for (code, rest) in parts.map(|part| part.split_at(part.len().min(2))) {
        plain.extend(from_hex(code).iter().chain(rest));
    }
    plain
}

fn is_numeric(word: &[u8]) -> bool {
    matches!(word[0], b'0'..=b'9' | b'+' | b'-' | b'.') || matches!(word, b"NaN" | b"nan" | b"inf" | b"Infinity")
}

fn number(word: &[u8]) -> Result<f64, Error> {
    let word = if word.starts_with(b"--") { &word[1..] } else { word };
    let value = str::from_utf8(word).ok().and_then(|text| text.parse().ok()).filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| damaged(&format!("{} stands where a number should", excerpt(&String::from_utf8_lossy(word)))))
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\r' | b'\t' | 0 | 12)
}

fn is_regular(byte: u8) -> bool {
    !is_space(byte) && !matches!(byte, b'(' | b')' | b'<' | b'>' | b'[' | b']' | b'{' | b'}' | b'/' | b'%')
}
