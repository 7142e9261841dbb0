//! What a page draws, in millimetres from its lower left corner.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use crate::geometry::{Bounds, Point, norm, signed_area};
use crate::import::lines;

/// Copies of a line differ by no more than this after rounding.
pub(super) const SAME_MM: f64 = 0.05;

#[derive(Clone, Debug, Default)]
pub(super) struct Page {
    /// From 1.
    pub number: u32,
    pub size: Point,
    pub paths: Vec<Path>,
    pub letters: Vec<Letter>,
    pub pictures: usize,
    pub picture_area: f64,
    /// Letters in fonts that do not say which they are.
    pub unknown_letters: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Path {
    /// Whole, even where it is clipped. A closed line repeats its first point.
    pub points: Vec<Point>,
    pub bounds: Bounds,
    /// The box in which it shows.
    pub clip: Bounds,
    pub layer: Rc<str>,
    pub is_stroked: bool,
    /// The width of its stroke.
    pub pen: f64,
    /// The length of its first dash, or 0.
    pub dash: f64,
    /// Stands for its colour.
    pub ink: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Letter {
    pub text: Rc<str>,
    /// The start of its baseline.
    pub at: Point,
    /// The direction of writing, as a unit vector.
    pub along: Point,
    pub width: f64,
    pub height: f64,
    pub layer: Rc<str>,
}

impl Page {
    pub fn bounds(&self) -> Bounds {
        Bounds { min: Point::zero(), max: self.size }
    }

    pub fn has_size_of(&self, other: &Self) -> bool {
        norm(self.size - other.size) < 1.0
    }

    pub fn shift(&mut self, by: Point) {
        for path in &mut self.paths {
            path.points.iter_mut().for_each(|at| *at = *at + by);
            (path.bounds, path.clip) = (path.bounds.shifted(by), path.clip.shifted(by));
        }
        self.letters.iter_mut().for_each(|letter| letter.at = letter.at + by);
    }
}

impl Path {
    pub fn with_points(&self, points: Vec<Point>) -> Self {
        let Self { clip, is_stroked, pen, dash, ink, .. } = *self;
        Self { bounds: lines::bounds(&points), points, clip, layer: self.layer.clone(), is_stroked, pen, dash, ink }
    }

    pub fn is_closed(&self) -> bool {
        self.points.len() > 3 && norm(self.points[0] - self.points[self.points.len() - 1]) < 1e-6
    }

    /// Upright.
    pub fn is_rectangle(&self) -> bool {
        self.is_closed() && signed_area(&self.points).abs() >= 0.995 * self.bounds.area()
    }

    /// The longer side of its box.
    pub fn reach(&self) -> f64 {
        self.bounds.size().x.max(self.bounds.size().y)
    }

    /// Whether part of it does not show.
    pub fn is_clipped(&self) -> bool {
        !self.clip.grown(SAME_MM).encloses(self.bounds)
    }

    /// The same for copies of a line on one layer, wherever they lie.
    pub fn shape(&self) -> u64 {
        // Sizes are often round numbers, which must not fall on the edge between two steps.
        let step = |mm: f64| (mm / 0.4 + 0.137).floor() as i64;
        let (size, start) = (self.bounds.size(), self.points[0] - self.bounds.min);
        let mut hasher = DefaultHasher::new();
        (&self.layer, [size.x, size.y, start.x, start.y, lines::length(&self.points)].map(step)).hash(&mut hasher);
        hasher.finish()
    }

    /// The stretches of it that lie in the box.
    pub fn cut_to(&self, window: Bounds) -> Vec<Self> {
        if window.encloses(self.bounds) {
            return vec![self.clone()];
        }
        let mut parts: Vec<Vec<Point>> = Vec::new();
        for (from, to) in lines::edges(&self.points).filter_map(|(from, to)| edge_in(window, from, to)) {
            match parts.last_mut().filter(|part| part.last().is_some_and(|&last| norm(last - from) < 1e-9)) {
                Some(part) => part.push(to),
                None => parts.push(vec![from, to]),
            }
        }
        parts.into_iter().map(|points| self.with_points(points)).collect()
    }
}

pub(super) fn common(a: Bounds, b: Bounds) -> Bounds {
    let min = Point { x: a.min.x.max(b.min.x), y: a.min.y.max(b.min.y) };
    let max = Point { x: a.max.x.min(b.max.x), y: a.max.y.min(b.max.y) };
    if a.meets(b) { Bounds { min, max } } else { Bounds::EMPTY }
}

fn edge_in(window: Bounds, from: Point, to: Point) -> Option<(Point, Point)> {
    let (step, mut enters, mut leaves) = (to - from, 0.0_f64, 1.0_f64);
    let axes = [(from.x, step.x, window.min.x, window.max.x), (from.y, step.y, window.min.y, window.max.y)];
    for (start, step, low, high) in axes {
        if step.abs() > 1e-12 {
            let (first, second) = ((low - start) / step, (high - start) / step);
            (enters, leaves) = (enters.max(first.min(second)), leaves.min(first.max(second)));
        } else if start < low || start > high {
            return None;
        }
    }
    ((leaves - enters) * norm(step) > 1e-9).then(|| (from + step * enters, from + step * leaves))
}
