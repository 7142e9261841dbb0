//! The Gerber cutter format, also called ISO: upper-case blocks that each end in a star, with whole numbers from the
//! marker's lower left corner.

use super::Machine;
use super::drawing::{Drawing, Label};
use super::knife::{Step, knife_path};
use super::machine::{CutterUnit, LabelDialect};
use crate::geometry::{Point, norm, point};

/// The format allows 60 inches with the knife down.
const LONGEST_CUT_MM: f64 = 1500.0;
const LONGEST_LABEL: usize = 36;
/// Of a label that is too long, so many characters are kept from its end, where the size, bundle and hand are.
const KEPT_TAIL: usize = 18;
/// How far from a label the point lies that gives its angle.
const ANGLE_REACH_MM: f64 = 5.0;

pub(super) fn write(drawing: &Drawing, machine: &Machine) -> String {
    let (unit_code, step_mm) = match machine.cutter_unit {
        CutterUnit::TenthMm => ("G71*", 0.1),
        CutterUnit::ThousandthInch => ("G70*", 0.0254),
        CutterUnit::HundredthInch => ("", 0.254),
    };
    let mut file = Blocks { text: format!("H1*{unit_code}M70*D2*M15*"), step_mm, head: Point::zero(), is_down: false };
    for line in &drawing.header_labels {
        file.text += &format!("M20*{}*", plain(&line.text));
    }
    let (mut pieces, mut label) = (0, None);
    for step in knife_path(drawing, machine) {
        match step {
            Step::Piece(index) => {
                (pieces, label) = (pieces + 1, Some(&drawing.pieces[index].label));
                file.set_knife(false);
                file.text += &format!("N{pieces}*");
            }
            Step::Label(at) => file.text += &label.map_or(String::new(), |label| file.label(label, at, machine.labels)),
            Step::Travel(to) => file.travel(to),
            Step::Drill(at, diameter) => {
                let is_second = diameter.zip(machine.second_drill_mm).is_some_and(|(own, least)| own >= least - 1e-6);
                file.travel(at);
                file.text += if is_second { "M44*" } else { "M43*" };
            }
            Step::Cut(to) => file.cut(to),
            Step::Slit(tip) => {
                file.set_knife(true);
                file.text += &format!("M19*{}*", file.place(tip));
                file.travel(file.head);
            }
        }
    }
    file.set_knife(false);
    file.text + "M0*"
}

struct Blocks {
    text: String,
    step_mm: f64,
    head: Point,
    is_down: bool,
}

impl Blocks {
    fn place(&self, at: Point) -> String {
        let [x, y] = [at.x, at.y].map(|mm| (mm / self.step_mm).round() as i64);
        format!("X{x}Y{y}")
    }

    fn set_knife(&mut self, is_down: bool) {
        if std::mem::replace(&mut self.is_down, is_down) != is_down {
            self.text += if is_down { "M14*" } else { "M15*" };
        }
    }

    fn travel(&mut self, to: Point) {
        self.set_knife(false);
        self.text += &format!("{}*", self.place(to));
        self.head = to;
    }

    fn cut(&mut self, to: Point) {
        let from = std::mem::replace(&mut self.head, to);
        // A move of no steps has no direction for the knife to turn to.
        if self.place(from) == self.place(to) {
            return;
        }
        self.set_knife(true);
        let parts = (norm(to - from) / LONGEST_CUT_MM).ceil() as u32;
        for left in (0..parts).rev() {
            self.text += &format!("{}*", self.place(to + (from - to) * (f64::from(left) / f64::from(parts))));
        }
    }

    fn label(&self, label: &Label, at: Point, dialect: LabelDialect) -> String {
        let (place, mut text) = (self.place(at), plain(&label.text));
        if text.len() > LONGEST_LABEL {
            text.replace_range(LONGEST_LABEL - KEPT_TAIL - 2..text.len() - KEPT_TAIL, "..");
        }
        let toward = at + if label.upright { point(0.0, ANGLE_REACH_MM) } else { point(ANGLE_REACH_MM, 0.0) };
        match dialect {
            LabelDialect::None => String::new(),
            LabelDialect::PlaceFirst => format!("{place}M31*{text}*"),
            LabelDialect::CodeFirst => format!("M31*{place}*{text}*"),
            LabelDialect::WithAngle => format!("{place}M31*{text}*{}M31*", self.place(toward)),
        }
    }
}

/// Upper-case ASCII with no star, which would end the text and make the rest of it a command.
fn plain(text: &str) -> String {
    let letter = |character| match character {
        '*' => '+',
        ' '..='~' => character,
        'À'..='Å' => 'A',
        'Ç' => 'C',
        'È'..='Ë' => 'E',
        'Ì'..='Ï' => 'I',
        'Ñ' => 'N',
        'Ò'..='Ö' | 'Ø' => 'O',
        'Ù'..='Ü' => 'U',
        _ => '?',
    };
    text.to_uppercase().chars().map(letter).collect()
}
