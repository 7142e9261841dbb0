//! The square, line or ratio that a pattern carries to check its scale by.

use super::captions::{is_only_measures, names_a_test_line, reduction, sides_mm};
use super::figure::{area, distance_to_box, is_rectangle};
use super::join::{Ring, Stroke};
use super::origin::Origin;
use super::sketch::{Meaning, Note, Sketch};
use crate::geometry::{Bounds, Point, norm};
use crate::import::label::{Sense, is_instruction, lengths_mm, says};
use crate::import::lines;
use crate::import::scale::ScaleCheck;

/// A tiled pattern may have one on every page.
const MOST_CAPTIONS: usize = 50;
/// How far from the square its caption may stand, as a share of its side.
const REACH: f64 = 0.5;
/// The same for a caption that is only measures.
const BARE_REACH: f64 = 0.2;
/// A larger square with only its measures on it is a piece.
const LARGEST_BARE_MM: f64 = 160.0;

impl Sketch {
    /// Finds what checks the scale, and takes out the test squares.
    pub(super) fn take_scale_checks(&mut self, rings: &mut Vec<Ring<Origin>>, open: &[Stroke<Origin>]) {
        let by_line = self.test_line(open);
        let by_ratio = self.texts().filter_map(|(_, text)| reduction(text)).min_by(f64::total_cmp);
        let (by_square, by_bare_square) = (self.take_test_squares(rings), self.take_bare_squares(rings));
        let found = by_square.or(by_line).or(by_bare_square).or(by_ratio.map(ScaleCheck::Reduction));
        self.scale_check = self.scale_check.take().or(found);
    }

    fn texts(&self) -> impl Iterator<Item = (Point, &str)> {
        self.notes.iter().filter_map(|note| Some((note.at, note.text()?)))
    }

    fn texts_within(&self, bounds: Bounds, reach: f64) -> impl Iterator<Item = &str> {
        self.texts().filter(move |(at, _)| distance_to_box(bounds, *at) <= reach).map(|(_, text)| text)
    }

    fn stated_sides(&self) -> impl Iterator<Item = (Point, [f64; 2])> {
        self.texts().filter_map(|(at, text)| Some((at, sides_mm(text)?)))
    }

    /// Each box that a text calls a test square. It is a square, a double square, or of the shape that is stated.
    fn take_test_squares(&mut self, rings: &mut Vec<Ring<Origin>>) -> Option<ScaleCheck> {
        let captions = self.texts().filter(|(_, text)| says(text, Sense::TestSquare) && !names_a_test_line(text));
        let stated_sides: Vec<_> = self.stated_sides().take(4 * MOST_CAPTIONS).collect();
        let stated_lengths = |bounds: Bounds| {
            let [long, short] = sides(bounds);
            let fitting = stated_sides.iter().filter(move |(at, stated)| {
                distance_to_box(bounds, *at) <= REACH * long && has_shape([long, short], stated[0] / stated[1])
            });
            fitting.map(|(_, stated)| stated[0])
        };
        let fits = |bounds| {
            has_shape(sides(bounds), 1.0) || has_shape(sides(bounds), 2.0) || stated_lengths(bounds).next().is_some()
        };
        let mut first = None;
        for caption in captions.map(|(at, _)| at).take(MOST_CAPTIONS).collect::<Vec<Point>>() {
            let Some(bounds) = box_by(caption, REACH, rings, fits) else { continue };
            if self.texts_within(bounds, 0.0).any(is_instruction) {
                continue;
            }
            let [long, short] = sides(bounds);
            let mut readings: Vec<_> = stated_lengths(bounds).map(|stated| (stated, long)).collect();
            if readings.is_empty() || has_shape([long, short], 1.0) {
                let sides = if has_shape([long, short], 1.0) { [long; 2] } else { [long, short] };
                let lengths = self.texts_within(bounds, REACH * long).flat_map(lengths_mm);
                readings.extend(lengths.flat_map(|stated| sides.map(|drawn| (stated, drawn))));
            }
            let best = readings.into_iter().min_by(|a, b| misfit(*a).total_cmp(&misfit(*b)));
            first = first.or(best.map(|(stated_mm, drawn_mm)| square(stated_mm, drawn_mm, bounds)));
            self.take_box(bounds, caption, rings);
        }
        first
    }

    /// A square that has only its measures on it checks the scale. It is taken out only where pieces have quantities
    /// and it lies on none of them.
    fn take_bare_squares(&mut self, rings: &mut Vec<Ring<Origin>>) -> Option<ScaleCheck> {
        let bare = self.texts().filter_map(|(at, text)| Some((at, sides_mm(text).filter(|_| is_only_measures(text))?)));
        let captions = bare.filter(|(_, sides)| has_shape(*sides, 1.0) && sides[0] <= LARGEST_BARE_MM);
        let captions: Vec<_> = captions.take(MOST_CAPTIONS).collect();
        let has_quantities = !captions.is_empty() && self.texts().any(|(_, text)| is_instruction(text));
        let mut first = None;
        for (caption, [stated_mm, _]) in captions {
            let Some(bounds) = box_by(caption, BARE_REACH, rings, |it| has_shape(sides(it), 1.0)) else { continue };
            let side = sides(bounds)[0];
            let tells_of_piece = |note: &Note| {
                distance_to_box(bounds, note.at) == 0.0 && note.text().is_none_or(|text| !is_only_measures(text))
            };
            if self.notes.iter().any(tells_of_piece) || self.texts_within(bounds, BARE_REACH * side).any(is_instruction)
            {
                continue;
            }
            first = first.or(Some(square(stated_mm, side, bounds)));
            let mut around = rings.iter().filter(|ring| lines::bounds(&ring.points).encloses(bounds));
            if has_quantities && around.next().is_some_and(|own| own.origin.name.is_none()) && around.next().is_none() {
                self.take_box(bounds, caption, rings);
            }
        }
        first
    }

    /// With what is drawn and written in it.
    fn take_box(&mut self, bounds: Bounds, caption: Point, rings: &mut Vec<Ring<Origin>>) {
        let reach = bounds.grown(0.03 * sides(bounds)[0]);
        let taken = rings.extract_if(.., |ring| reach.encloses(lines::bounds(&ring.points)));
        self.skip_all("test square", taken.map(|ring| lines::closed(ring.points)));
        self.notes.retain(|note| note.at != caption && distance_to_box(bounds, note.at) > 0.0);
        self.inform(format!("a test square at {} was skipped", lines::place(bounds.min)));
    }

    /// Of the lines and arrows by a caption such as "This line must measure 10 cm", the one that fits it best.
    fn test_line(&self, open: &[Stroke<Origin>]) -> Option<ScaleCheck> {
        let captions = self.texts().filter(|(_, text)| names_a_test_line(text));
        captions.take(MOST_CAPTIONS).find_map(|(caption, text)| {
            let arrows = self.notes.iter().filter_map(|note| match note.meaning {
                Meaning::Arrow { shaft, .. } => Some(vec![shaft.from, shaft.to]),
                _ => None,
            });
            // A tick at each end may be part of the line.
            let short = open.iter().filter(|stroke| stroke.points.len() <= 4).map(|stroke| stroke.points.clone());
            let length = |line: &[Point]| lines::edges(line).map(|(a, b)| norm(b - a)).fold(0.0, f64::max);
            let is_near = |line: &Vec<Point>| distance_to_box(lines::bounds(line), caption) < REACH * length(line);
            let stated = lengths_mm(text);
            let near = short.chain(arrows).filter(is_near);
            let readings = near.flat_map(|line| stated.iter().map(move |&mm| ((mm, length(&line)), line.clone())));
            let ((stated_mm, drawn_mm), line) = readings.min_by(|a, b| misfit(a.0).total_cmp(&misfit(b.0)))?;
            Some(ScaleCheck::Measure { figure: "test line", stated_mm, drawn_mm, line })
        })
    }
}

fn square(stated_mm: f64, drawn_mm: f64, Bounds { min, max }: Bounds) -> ScaleCheck {
    let line = vec![min, (max.x, min.y).into(), max, (min.x, max.y).into(), min];
    ScaleCheck::Measure { figure: "test square", stated_mm, drawn_mm, line }
}

fn misfit((stated, drawn): (f64, f64)) -> f64 {
    (stated / drawn).ln().abs()
}

/// The long one first.
fn sides(bounds: Bounds) -> [f64; 2] {
    [bounds.size().x.max(bounds.size().y), bounds.size().x.min(bounds.size().y)]
}

fn has_shape([long, short]: [f64; 2], ratio: f64) -> bool {
    (long / short / ratio - 1.0).abs() < 0.02
}

fn box_by(caption: Point, reach: f64, rings: &[Ring<Origin>], fits: impl Fn(Bounds) -> bool) -> Option<Bounds> {
    let boxes =
        rings.iter().filter(|ring| ring.points.len() <= 8 && is_rectangle(&ring.points) && area(&ring.points) > 1.0);
    let is_meant = |bounds: &Bounds| distance_to_box(*bounds, caption) <= reach * sides(*bounds)[0] && fits(*bounds);
    // A large piece round the caption loses to a small square beside it.
    let remoteness = |bounds: &Bounds| distance_to_box(*bounds, caption) + 0.1 * bounds.size().x;
    boxes
        .map(|ring| lines::bounds(&ring.points))
        .filter(is_meant)
        .min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))
}
