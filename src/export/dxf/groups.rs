//! The pairs of a code and a value that a DXF file is made of, and the entities that all its kinds write alike.

use std::fmt::{Display, Write};

use crate::export::drawing::{DrawnPiece, Label};
use crate::export::layers::Line;
use crate::export::notch::DrawnNotch;
use crate::geometry::{Point, norm};
use crate::model::{NotchKind, Segment, trimmed};

/// The height of the `Key: value` texts, which are for programs to read.
const FACT_HEIGHT_MM: f64 = 0.5;
/// R12 keeps no longer string.
const LONGEST_TEXT: usize = 250;
/// A DXF text's height is that of its capitals.
const CAPITALS_IN_EMS: f64 = 0.7;

#[derive(Default)]
pub(super) struct Groups(pub String);

impl Groups {
    pub fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        write!(self.0, "{code:3}\r\n{value}\r\n").ok();
        self
    }

    pub fn number(&mut self, code: u16, value: f64) -> &mut Self {
        self.put(code, trimmed(value, 6))
    }

    pub fn place(&mut self, code: u16, at: Point) -> &mut Self {
        self.number(code, at.x).number(code + 10, at.y)
    }

    pub fn entity(&mut self, kind: &str, layer: &str) -> &mut Self {
        self.put(0, kind).put(8, layer)
    }

    /// A half is closed along its fold, and the mirror line tells a cutter not to cut there.
    pub fn mirror_line(&mut self, drawn: &DrawnPiece) {
        if let Line { points, closed: false } = drawn.cut_line() {
            self.entity("LINE", "6").place(10, points[points.len() - 1]).place(11, points[0]);
        }
    }

    pub fn drill_holes(&mut self, drawn: &DrawnPiece) {
        for hole in &drawn.drill_holes {
            self.entity("POINT", "13").place(10, hole.at);
            if let Some(diameter) = hole.diameter {
                self.number(30, diameter);
            }
        }
    }

    /// A point whose height is the notch's depth, and whose thickness is its width.
    pub fn notch(&mut self, notch: &DrawnNotch) {
        let (layer, width) = match notch.kind {
            NotchKind::Slit | NotchKind::V => ("4", notch.width),
            NotchKind::T => ("80", notch.width),
            NotchKind::Castle => ("81", notch.width),
            NotchKind::CheckLeft => ("82", notch.width),
            NotchKind::CheckRight => ("82", -notch.width),
            NotchKind::U => ("83", notch.width),
        };
        let [edge, tip] = notch.slit;
        self.entity("POINT", layer).place(10, edge).number(30, norm(tip - edge));
        if notch.kind != NotchKind::Slit {
            self.number(39, width);
        }
        self.number(50, Segment { from: edge, to: tip }.direction_deg().rem_euclid(360.0));
    }

    pub fn polyline(&mut self, layer: &str, line: &Line) {
        self.entity("POLYLINE", layer).put(66, 1).place(10, Point::zero()).put(70, u8::from(line.closed));
        for &at in &line.points {
            self.entity("VERTEX", layer).place(10, at);
        }
        self.entity("SEQEND", layer);
    }

    pub fn facts<const N: usize>(&mut self, at: Point, facts: [(&str, Option<&str>); N]) {
        for (key, value) in facts.into_iter().filter_map(|(key, value)| Some((key, value?))) {
            self.entity("TEXT", "1")
                .place(10, at)
                .number(40, FACT_HEIGHT_MM)
                .put(1, escaped(&format!("{key}: {value}")));
        }
    }

    pub fn label(&mut self, layer: &str, label: &Label) {
        // Some readers ignore the centring, so the start is given too.
        let (start, middle) = (label.place(-0.3 * label.text.chars().count() as f64, 0.0), label.place(0.0, 0.0));
        self.entity("TEXT", layer)
            .place(10, start)
            .number(40, label.height * CAPITALS_IN_EMS)
            .put(1, escaped(&label.text));
        self.put(50, if label.upright { 90 } else { 0 }).put(72, 1).place(11, middle);
    }
}

/// Seven-bit text in which nothing is taken for a line end or a control code.
pub(super) fn escaped(text: &str) -> String {
    let mut written = String::new();
    for character in text.chars() {
        let part = match character {
            _ if character.is_control() => " ".to_owned(),
            '%' if !written.ends_with('%') => "%".to_owned(),
            ' '..='~' if !matches!(character, '%' | '^' | '\\') => character.to_string(),
            _ => character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\U+{unit:04X}")).collect(),
        };
        if written.len() + part.len() > LONGEST_TEXT {
            return written + "...";
        }
        written += &part;
    }
    written
}
