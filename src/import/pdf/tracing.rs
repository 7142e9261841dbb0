//! The operators that build a path, and its flattening.

use geo::AffineTransform;

use crate::geometry::{Bounds, Point, point};
use crate::import::curves::Pen;
use crate::import::limits::{self, Budget};
use crate::model::Error;

/// The path that is being built, in millimetres. It is flattened only if it shows.
#[derive(Default)]
pub(super) struct Tracing {
    pub parts: Vec<Part>,
    steps: usize,
}

pub(super) struct Part {
    start: Point,
    /// Each with the control points of its curve, if it is one.
    steps: Vec<(Option<[Point; 2]>, Point)>,
    /// Of the control points too.
    pub bounds: Bounds,
    is_closed: bool,
}

impl Tracing {
    /// Tells whether the operator is one that builds a path, with the right operands.
    pub fn follow(&mut self, operator: &[u8], numbers: &[f64], mm_from_user: &AffineTransform) -> Result<bool, Error> {
        let at = |x, y| mm_from_user.apply(point(x, y));
        match (operator, numbers) {
            (b"m", &[x, y]) => self.start(at(x, y)),
            (b"l", &[x, y]) => self.step(None, at(x, y)),
            (b"c", &[a, b, c, d, x, y]) => self.step(Some([at(a, b), at(c, d)]), at(x, y)),
            (b"v", &[c, d, x, y]) => self.step(self.parts.last().map(|part| [part.end(), at(c, d)]), at(x, y)),
            (b"y", &[a, b, x, y]) => self.step(Some([at(a, b), at(x, y)]), at(x, y)),
            (b"re", &[x, y, width, height]) => {
                self.start(at(x, y));
                for corner in [at(x + width, y), at(x + width, y + height), at(x, y + height)] {
                    self.step(None, corner);
                }
                self.close();
            }
            (b"h", _) => self.close(),
            _ => return Ok(false),
        }
        self.steps += 1;
        limits::check_points(self.steps).map(|()| true)
    }

    pub fn close(&mut self) {
        if let Some(part) = self.parts.last_mut() {
            part.is_closed = true;
        }
    }

    fn start(&mut self, start: Point) {
        self.parts.push(Part { start, steps: Vec::new(), bounds: Bounds::of([start]), is_closed: false });
    }

    fn step(&mut self, controls: Option<[Point; 2]>, to: Point) {
        match self.parts.last() {
            Some(part) if part.is_closed => self.start(part.start),
            Some(_) => {}
            None => self.start(to),
        }
        if let Some(part) = self.parts.last_mut() {
            part.bounds = part.bounds.union(Bounds::of(controls.into_iter().flatten().chain([to])));
            part.steps.push((controls, to));
        }
    }
}

impl Part {
    fn end(&self) -> Point {
        self.steps.last().filter(|_| !self.is_closed).map_or(self.start, |step| step.1)
    }

    /// A fill with no stroke shows as closed, whether or not the path says so.
    pub fn flattened(&self, is_stroked: bool, budget: &Budget) -> Result<Vec<Point>, Error> {
        limits::check_reach(&[self.bounds.min, self.bounds.max, self.start])?;
        let mut pen = Pen { points: vec![self.start], mm_from_drawn: &AffineTransform::identity() };
        let mut last = self.start;
        for &(controls, to) in &self.steps {
            let before = pen.points.len();
            if let Some([first, second]) = controls {
                pen.bezier([last, first, second, to]);
            }
            pen.line_to(to);
            last = to;
            budget.draw(1 + pen.points.len().saturating_sub(before + 1))?;
        }
        if self.is_closed || !is_stroked {
            pen.line_to(self.start);
        }
        limits::check_reach(&pen.points)?;
        Ok(pen.points)
    }
}
