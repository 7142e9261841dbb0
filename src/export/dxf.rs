//! DXF R12 in millimetres with the AAMA layers: one block for each copy, drawn where it lies.

use std::fmt::{Display, Write};

use super::drawing::{Drawing, DrawnPiece, Label};
use super::layers::{Layer, Line};
use super::notch::DrawnNotch;
use crate::geometry::{Point, norm};
use crate::model::{NotchKind, Segment, trimmed};

/// The height of the `Key: value` texts, which are for programs to read.
const FACT_HEIGHT_MM: f64 = 0.5;
/// R12 keeps no longer string.
const LONGEST_TEXT: usize = 250;
/// A DXF text's height is that of its capitals.
const CAPITALS_IN_EMS: f64 = 0.7;
const GUIDES: [(Layer, &str); 4] =
    [(Layer::Fabric, "FABRIC"), (Layer::Margins, "MARGINS"), (Layer::Flaws, "FLAWS"), (Layer::Repeat, "REPEAT")];

pub(super) fn write(drawing: &Drawing) -> String {
    let mut file = Groups::default();
    file.put(0, "SECTION")
        .put(2, "HEADER")
        .put(9, "$ACADVER")
        .put(1, "AC1009")
        .put(9, "$INSUNITS")
        .put(70, 4)
        .put(0, "ENDSEC");

    let layers: Vec<&str> = ["0", "1", "4", "6", "7", "8", "11", "13", "14", "15", "80", "81", "82", "83", "HEADER"]
        .into_iter()
        .chain(GUIDES.map(|guide| guide.1))
        .collect();
    file.put(0, "SECTION").put(2, "TABLES").put(0, "TABLE").put(2, "LAYER").put(70, layers.len());
    for layer in layers {
        file.put(0, "LAYER").put(2, layer).put(70, 0).put(62, 7).put(6, "CONTINUOUS");
    }
    file.put(0, "ENDTAB").put(0, "ENDSEC");

    // Numbered, since a block's name may hold few of the characters that a piece's may.
    let block_name = |copy: usize| format!("PIECE_{}", copy + 1);
    file.put(0, "SECTION").put(2, "BLOCKS");
    for (copy, piece) in drawing.pieces.iter().enumerate() {
        file.entity("BLOCK", "1").put(2, block_name(copy)).put(70, 0).place(10, Point::zero());
        file.piece(piece);
        file.entity("ENDBLK", "1");
    }
    file.put(0, "ENDSEC").put(0, "SECTION").put(2, "ENTITIES");
    for copy in 0..drawing.pieces.len() {
        file.entity("INSERT", "1").put(2, block_name(copy)).place(10, Point::zero());
    }
    for (layer, name) in GUIDES {
        drawing.own_lines(layer).for_each(|line| file.polyline(name, &line));
    }
    drawing.header_labels.iter().for_each(|label| file.label("HEADER", label));
    file.facts(Point::zero(), [("Style Name", Some(drawing.style.as_str())), ("Units", Some("METRIC"))]);
    file.put(0, "ENDSEC").put(0, "EOF");
    file.0
}

#[derive(Default)]
struct Groups(String);

impl Groups {
    fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        write!(self.0, "{code:3}\r\n{value}\r\n").ok();
        self
    }

    fn number(&mut self, code: u16, value: f64) -> &mut Self {
        self.put(code, trimmed(value, 6))
    }

    fn place(&mut self, code: u16, at: Point) -> &mut Self {
        self.number(code, at.x).number(code + 10, at.y)
    }

    fn entity(&mut self, kind: &str, layer: &str) -> &mut Self {
        self.put(0, kind).put(8, layer)
    }

    fn piece(&mut self, drawn: &DrawnPiece) {
        let piece = drawn.piece;
        let facts = [
            ("Piece Name", Some(&*piece.name)),
            ("Size", piece.size.as_deref()),
            ("Material", piece.material()),
            ("Quantity", Some("1,0")),
        ];
        self.facts(drawn.label.centre, facts);
        self.polyline("1", &Line::ring(drawn.outline.clone()));
        // A half is closed along its fold, and the mirror line tells a cutter not to cut there.
        if let Line { points, closed: false } = drawn.cut_line() {
            self.entity("LINE", "6").place(10, points[points.len() - 1]).place(11, points[0]);
        }
        if let Some([from, to, ..]) = drawn.grain_arrow {
            self.entity("LINE", "7").place(10, from).place(11, to);
        }
        drawn.notches.iter().for_each(|notch| self.notch(notch));
        for hole in &drawn.drill_holes {
            self.entity("POINT", "13").place(10, hole.at);
            if let Some(diameter) = hole.diameter {
                self.number(30, diameter);
            }
        }
        drawn.holes.iter().for_each(|ring| self.polyline("11", &Line::ring(ring.clone())));
        for (layer, number) in [(Layer::CutOuts, "11"), (Layer::InnerLines, "8"), (Layer::SewLines, "14")] {
            drawn.lines(layer).iter().for_each(|line| self.polyline(number, line));
        }
        self.label("15", &drawn.label);
    }

    /// A point whose height is the notch's depth, and whose thickness is its width.
    fn notch(&mut self, notch: &DrawnNotch) {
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

    fn polyline(&mut self, layer: &str, line: &Line) {
        self.entity("POLYLINE", layer).put(66, 1).place(10, Point::zero()).put(70, u8::from(line.closed));
        for &at in &line.points {
            self.entity("VERTEX", layer).place(10, at);
        }
        self.entity("SEQEND", layer);
    }

    fn facts<const N: usize>(&mut self, at: Point, facts: [(&str, Option<&str>); N]) {
        for (key, value) in facts.into_iter().filter_map(|(key, value)| Some((key, value?))) {
            self.entity("TEXT", "1")
                .place(10, at)
                .number(40, FACT_HEIGHT_MM)
                .put(1, escaped(&format!("{key}: {value}")));
        }
    }

    fn label(&mut self, layer: &str, label: &Label) {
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
fn escaped(text: &str) -> String {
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
