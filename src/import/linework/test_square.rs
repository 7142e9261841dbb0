//! The square that a pattern carries to check its scale by.

use super::figure::{area, distance_to_box, encloses, is_rectangle};
use super::join::Ring;
use super::origin::Origin;
use super::sketch::{Note, Sketch};
use crate::geometry::{Bounds, Point};
use crate::import::label::{Sense, is_instruction, lengths_mm, says};
use crate::import::lines;
use crate::import::scale::TestSquare;

/// A tiled pattern may have one on every page.
const MOST_CAPTIONS: usize = 50;
/// How far from the square its caption may stand, as a share of its side.
const REACH: f64 = 0.5;

impl Sketch {
    /// Takes out each square or double square that a text calls a test square, with what is drawn and written in it.
    pub(super) fn take_test_squares(&mut self, rings: &mut Vec<Ring<Origin>>) {
        let captions = self.notes.iter().filter(|note| note.text().is_some_and(|text| says(text, Sense::TestSquare)));
        for caption in captions.map(|note| note.at).take(MOST_CAPTIONS).collect::<Vec<Point>>() {
            let Some(bounds) = square_by(caption, rings) else { continue };
            let side = bounds.size().x.max(bounds.size().y);
            let texts_within = |reach: f64| {
                let near = self.notes.iter().filter(move |note| distance_to_box(bounds, note.at) <= reach);
                near.filter_map(Note::text)
            };
            if texts_within(0.0).any(is_instruction) {
                continue;
            }
            let misfit = |length: &f64| (length / side).ln().abs();
            let stated = texts_within(REACH * side).flat_map(lengths_mm).min_by(|a, b| misfit(a).total_cmp(&misfit(b)));
            let taken: Vec<_> =
                rings.extract_if(.., |ring| encloses(bounds.grown(0.03 * side), lines::bounds(&ring.points))).collect();
            let lines: Vec<_> = taken.into_iter().map(|ring| lines::closed(ring.points)).collect();
            let found = stated.zip(lines.first()).map(|(stated_mm, line)| TestSquare {
                stated_mm,
                drawn_mm: side,
                line: line.clone(),
            });
            self.test_square = self.test_square.take().or(found);
            self.notes.retain(|note| note.at != caption && distance_to_box(bounds, note.at) > 0.0);
            self.inform(format!("a test square at {} was skipped", lines::place(bounds.min)));
            self.skip_all("test square", lines);
        }
    }
}

fn square_by(caption: Point, rings: &[Ring<Origin>]) -> Option<Bounds> {
    let squares =
        rings.iter().filter(|ring| ring.points.len() <= 8 && is_rectangle(&ring.points) && area(&ring.points) > 1.0);
    let fits = |bounds: &Bounds| {
        let (long, short) = (bounds.size().x.max(bounds.size().y), bounds.size().x.min(bounds.size().y));
        [1.0, 2.0].iter().any(|ratio| (long / short / ratio - 1.0).abs() < 0.02)
            && distance_to_box(*bounds, caption) <= REACH * long
    };
    // A large piece round the caption loses to a small square beside it.
    let remoteness = |bounds: &Bounds| distance_to_box(*bounds, caption) + 0.1 * bounds.size().x;
    squares.map(|ring| lines::bounds(&ring.points)).filter(fits).min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))
}
