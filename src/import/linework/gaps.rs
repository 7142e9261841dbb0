//! Outlines that do not quite close.

use super::join::{Gap, Ring, Stroke, join};
use crate::geometry::signed_area;
use crate::import::lines;
use crate::model::{Control, Error, ErrorKind, Length, Message, Warning, WarningKind, message};

/// A narrower gap is rounding, and is closed without a word.
const UNREMARKED_MM: f64 = 0.1;
/// An open line is a broken outline if its gap is at most this share of its length: a square that lacks a side.
const WIDEST_SHARE: f64 = 0.35;
const SMALLEST_AREA_MM2: f64 = 25.0;

/// The outlines that these open lines would make if their gaps were closed, and the lines that make none.
pub(in crate::import) fn broken_rings<Origin: Clone>(
    mut open: Vec<Stroke<Origin>>,
) -> (Vec<Ring<Origin>>, Vec<Stroke<Origin>>) {
    let is_outline = |points: &[_], gap: Gap| {
        gap.width <= WIDEST_SHARE * lines::length(points) && signed_area(points).abs() >= SMALLEST_AREA_MM2
    };
    let (mut broken, mut strays) = (Vec::new(), Vec::new());
    for tolerance in [2.0, 8.0, 30.0] {
        let rings;
        (rings, open) = join(open, tolerance);
        for ring in rings {
            match is_outline(&ring.points, ring.gap) {
                true => broken.push(ring),
                false => strays.push(Stroke { points: ring.points, origin: ring.origin }),
            }
        }
    }
    for stroke in open {
        match is_outline(&stroke.points, stroke.end_gap()) {
            true => broken.push(stroke.into_ring()),
            false => strays.push(stroke),
        }
    }
    (broken, strays)
}

impl Gap {
    fn described(self) -> Message {
        message!["a gap of ", Length::mm(self.width), " at ", lines::place(self.at)]
    }

    pub(in crate::import) fn warning(self) -> Option<Warning> {
        let text = || message!["its outline had ", self.described(), ", which was closed"];
        (self.width > UNREMARKED_MM).then(|| WarningKind::Repaired.warning(text()))
    }

    pub(in crate::import) fn error(self) -> Error {
        let enough = Control::Join(((self.width * 10.0).floor() + 1.0) / 10.0);
        ErrorKind::BadInput
            .error(message!["its outline has ", self.described()], message!["Close it in the drawing, or use ", enough])
    }
}
