//! Splits HP-GL into its commands.

use crate::geometry::{Point, point};

const ESCAPE: u8 = 0x1b;
const END_OF_TEXT: u8 = 3;

pub(super) struct Command<'a> {
    /// In upper case.
    pub name: [u8; 2],
    /// Its numbers, or its text.
    pub body: &'a [u8],
}

pub(super) struct Commands<'a> {
    rest: &'a [u8],
    label_end: u8,
}

impl Command<'_> {
    /// `None` if something else is among them. A sign parts two numbers, as a comma or a space does.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        let words = self.body.split(|&byte| byte == b',' || byte <= b' ');
        let parts = words.flat_map(|word| word.chunk_by(|_, next| !b"+-".contains(next)));
        parts.map(|part| str::from_utf8(part).ok()?.parse().ok().filter(|number: &f64| number.is_finite())).collect()
    }
}

impl<'a> Commands<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, label_end: END_OF_TEXT }
    }

    /// Up to the first byte that ends it, which is left.
    fn take_until(&mut self, mut ends: impl FnMut(u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.iter().position(|&byte| ends(byte)).unwrap_or(self.rest.len()));
        taken
    }

    fn pass(&mut self, count: usize) {
        self.rest = self.rest.get(count..).unwrap_or_default();
    }

    /// Passes over what is meant for the device: its escape sequences, and the lines of its job language.
    fn pass_to_command(&mut self) {
        loop {
            match self.rest {
                [] => return,
                [first, second, ..] if first.is_ascii_alphabetic() && second.is_ascii_alphabetic() => return,
                [ESCAPE, b'.', ..] => self.pass(3),
                [ESCAPE, ..] => {
                    self.take_until(|byte| byte.is_ascii_uppercase());
                    self.pass(1);
                }
                [b'@', b'P', b'J', b'L', ..] => {
                    self.take_until(|byte| byte == b'\n');
                }
                _ => self.pass(1),
            }
        }
    }
}

impl<'a> Iterator for Commands<'a> {
    type Item = Command<'a>;

    fn next(&mut self) -> Option<Command<'a>> {
        self.pass_to_command();
        let name = self.rest.first_chunk::<2>()?.map(|letter| letter.to_ascii_uppercase());
        self.pass(2);
        let (label_end, mut is_quoted) = (self.label_end, false);
        let body = match &name {
            b"LB" | b"BL" | b"WD" => {
                let text = self.take_until(|byte| byte == label_end);
                self.pass(1);
                text
            }
            b"PE" => self.take_until(|byte| byte == b';'),
            b"DT" | b"SM" => {
                let symbol = self.rest.first().copied().filter(|&byte| byte != b';');
                self.label_end = if &name == b"DT" { symbol.unwrap_or(END_OF_TEXT) } else { label_end };
                self.pass(1);
                &[]
            }
            _ => self.take_until(|byte| {
                is_quoted ^= byte == b'"';
                !is_quoted && (byte == b';' || byte == ESCAPE || byte.is_ascii_alphabetic())
            }),
        };
        if matches!(&name, b"IN" | b"DF") {
            self.label_end = END_OF_TEXT;
        }
        Some(Command { name, body })
    }
}

/// A step of the `PE` command.
pub(super) enum Encoded {
    Pen(u16),
    Move { by: Point, is_absolute: bool, draws: bool },
}

/// `PE` writes each number in base 64 or 32, lowest digit first, with its sign as the lowest bit.
pub(super) fn decoded(body: &[u8]) -> impl Iterator<Item = Encoded> {
    let (mut base, mut fraction_bits, mut flag, mut x) = (64.0_f64, 0.0_f64, None, None);
    let (mut value, mut weight, mut is_absolute, mut draws) = (0.0, 1.0, false, true);
    body.iter().filter_map(move |&byte| {
        match byte {
            b':' | b'>' => flag = Some(byte),
            b'<' => draws = false,
            b'=' => is_absolute = true,
            b'7' => base = 32.0,
            _ => {}
        }
        let (digit, is_last) = match byte {
            95..=126 if base == 32.0 => (byte - 95, true),
            63..=126 => (byte - 63, false),
            191..=254 => (byte - 191, true),
            _ => return None,
        };
        value += f64::from(digit) * weight;
        weight *= base;
        if !is_last {
            return None;
        }
        let number = if value % 2.0 == 0.0 { value / 2.0 } else { (1.0 - value) / 2.0 };
        (value, weight) = (0.0, 1.0);
        match (flag.take(), x.take()) {
            (Some(b':'), _) => return Some(Encoded::Pen(number as u16)),
            (Some(_), _) => fraction_bits = number,
            (None, None) => x = Some(number),
            (None, Some(x)) => {
                let step = Encoded::Move { by: point(x, number) / fraction_bits.exp2(), is_absolute, draws };
                (is_absolute, draws) = (false, true);
                return Some(step);
            }
        }
        None
    })
}
