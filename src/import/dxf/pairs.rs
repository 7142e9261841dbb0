//! A DXF as its stream of group codes and values.

use crate::import::text::excerpt;
use crate::model::{Error, ErrorKind};

const BINARY_SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
const TEXT: i32 = 1;
const MOST_BROKEN_LINES: usize = 8;
const COMMENT: i32 = 999;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pair<'a> {
    pub code: i32,
    value: Value<'a>,
    place: Place,
}

#[derive(Clone, Copy, Debug)]
enum Value<'a> {
    Text(&'a [u8]),
    Number(f64),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Line(usize),
    Byte(usize),
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Byte(offset) => write!(f, "byte {offset}"),
        }
    }
}

impl<'a> Pair<'a> {
    /// Undecoded, with its spaces.
    pub fn bytes(self) -> &'a [u8] {
        match self.value {
            Value::Text(bytes) => bytes,
            Value::Number(_) => b"",
        }
    }

    pub fn is(self, word: &str) -> bool {
        self.bytes().trim_ascii().eq_ignore_ascii_case(word.as_bytes())
    }

    pub fn number(self) -> Result<f64, Error> {
        let parsed = |text: &str| text.parse().or_else(|_| text.replace(',', ".").parse()).ok();
        let number = match self.value {
            Value::Number(number) => Some(number),
            Value::Text(bytes) => str::from_utf8(bytes.trim_ascii()).ok().and_then(parsed),
        };
        number.filter(|number: &f64| number.is_finite()).ok_or_else(|| {
            let found = match self.value {
                Value::Number(number) => number.to_string(),
                Value::Text(bytes) => excerpt(&String::from_utf8_lossy(bytes.trim_ascii())),
            };
            self.error(&format!("{found} stands where a finite number belongs"))
        })
    }

    pub fn error(self, cause: &str) -> Error {
        ErrorKind::BadInput.error(format!("at {}, {cause}", self.place), "Export the file again")
    }
}

pub(in crate::import) fn recognises(bytes: &[u8]) -> bool {
    matches!(Pairs::new(bytes).next(), Ok(Some(Pair { code: 0, .. }))) || bytes.starts_with(&BINARY_SENTINEL[..18])
}

pub(super) struct Pairs<'a> {
    rest: &'a [u8],
    length: usize,
    layout: Layout,
    line: usize,
}

#[derive(Clone, Copy)]
enum Layout {
    /// Lines end at this byte. Some transfers leave a blank line after each.
    Text { line_end: u8, double_spaced: bool },
    /// Codes take one byte up to R12, and two after.
    Binary { wide_codes: bool },
}

impl<'a> Pairs<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        if let Some(rest) = bytes.strip_prefix(BINARY_SENTINEL) {
            let wide_codes = rest.starts_with(&[0, 0]) || rest.starts_with(&[0xE7, 3]);
            return Self { rest, length: bytes.len(), layout: Layout::Binary { wide_codes }, line: 0 };
        }
        let start = bytes.trim_ascii_start();
        let start = &start[..start.len().min(4096)];
        let line_end = if start.contains(&b'\n') { b'\n' } else { b'\r' };
        let mut odd_lines = start.split(|&byte| byte == line_end).skip(1).step_by(2).take(4);
        let double_spaced = odd_lines.all(|line| line.trim_ascii().is_empty());
        Self { rest: bytes, length: bytes.len(), layout: Layout::Text { line_end, double_spaced }, line: 0 }
    }

    /// The next pair that is no comment; `None` where the file ends, even inside a pair.
    pub fn next(&mut self) -> Result<Option<Pair<'a>>, Error> {
        loop {
            let pair = match self.layout {
                Layout::Text { line_end, double_spaced } => self.text_pair(line_end, double_spaced)?,
                Layout::Binary { wide_codes } => self.binary_pair(wide_codes),
            };
            if pair.is_none_or(|pair| pair.code != COMMENT) {
                return Ok(pair);
            }
        }
    }

    pub fn place(&self) -> Place {
        match self.layout {
            Layout::Text { .. } => Place::Line(self.line),
            Layout::Binary { .. } => Place::Byte(self.length - self.rest.len()),
        }
    }

    fn text_pair(&mut self, line_end: u8, double_spaced: bool) -> Result<Option<Pair<'a>>, Error> {
        let Some(code) = std::iter::from_fn(|| self.line(line_end)).map(<[u8]>::trim_ascii).find(|it| !it.is_empty())
        else {
            return Ok(None);
        };
        let Some(code) = str::from_utf8(code).ok().and_then(|code| code.parse().ok()) else {
            let found = excerpt(&String::from_utf8_lossy(code));
            let cause = format!("at {}, {found} stands where a group code belongs", self.place());
            return Err(ErrorKind::BadInput.error(cause, "Export the file again"));
        };
        if double_spaced {
            self.line(line_end);
        }
        let start = self.rest;
        let Some(mut bytes) = self.line(line_end) else { return Ok(None) };
        // Some programs write a text's line breaks as they are, so that its rest stands where a code belongs.
        for _ in (0..MOST_BROKEN_LINES).filter(|_| code == TEXT && !double_spaced) {
            let next = self.rest.split(|&byte| byte == line_end).next().unwrap_or_default().trim_ascii();
            if next.iter().all(|byte| byte.is_ascii_digit() || *byte == b'-') {
                break;
            }
            let offset = start.len() - self.rest.len();
            bytes = &start[..offset + self.line(line_end).map_or(0, <[u8]>::len)];
        }
        Ok(Some(Pair { code, value: Value::Text(bytes), place: self.place() }))
    }

    fn line(&mut self, line_end: u8) -> Option<&'a [u8]> {
        if self.rest.is_empty() {
            return None;
        }
        let length = self.rest.iter().position(|&byte| byte == line_end).unwrap_or(self.rest.len());
        let mut line = &self.rest[..length];
        self.rest = self.rest.get(length + 1..).unwrap_or_default();
        self.line += 1;
        while let Some(shorter) = line.strip_suffix(b"\r") {
            line = shorter;
        }
        Some(line)
    }

    fn binary_pair(&mut self, wide_codes: bool) -> Option<Pair<'a>> {
        let place = self.place();
        let narrow = if wide_codes { u8::MAX } else { self.take::<1>()?[0] };
        let code = if narrow == u8::MAX { i16::from_le_bytes(self.take()?).into() } else { narrow.into() };
        let number = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => f64::from_le_bytes(self.take()?),
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                i16::from_le_bytes(self.take()?).into()
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(self.take()?).into(),
            160..=169 => i64::from_le_bytes(self.take()?) as f64,
            290..=299 => self.take::<1>()?[0].into(),
            310..=319 | 1004 => {
                let [length] = self.take()?;
                self.rest = self.rest.get(length.into()..)?;
                0.0
            }
            _ => {
                let (text, rest) = self.rest.split_at(self.rest.iter().position(|&byte| byte == 0)?);
                self.rest = &rest[1..];
                return Some(Pair { code, value: Value::Text(text), place });
            }
        };
        Some(Pair { code, value: Value::Number(number), place })
    }

    fn take<const COUNT: usize>(&mut self) -> Option<[u8; COUNT]> {
        let (taken, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*taken)
    }
}
