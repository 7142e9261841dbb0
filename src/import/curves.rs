//! Curves, and their flattening into straight edges.

use std::f64::consts::{FRAC_PI_2, TAU};

use geo::AffineTransform;

use super::lines;
use crate::geometry::{Point, nearest_on_segment, norm, point};

/// The farthest that an edge strays from its curve.
const TOLERANCE_MM: f64 = 0.05;
/// A small curve is held to this share of its own size instead, which keeps a circle's area within 0.2%.
const RELATIVE_TOLERANCE: f64 = 5e-4;
/// Bounds the points of one span, whatever its size: enough for a circle of a kilometre.
const MOST_HALVINGS: u32 = 12;
pub(super) const HIGHEST_DEGREE: usize = 15;

#[derive(Clone, Debug)]
pub(super) enum Curve {
    /// Each corner has the bulge of the edge that leaves it: the tangent of a quarter of its arc.
    Polyline { corners: Vec<(Point, f64)>, closed: bool },
    /// `centre + major cos t + minor sin t`, from `start` through `sweep` radians.
    Arc { centre: Point, major: Point, minor: Point, start: f64, sweep: f64 },
    /// A rational B-spline. There are `degree + 1` more knots than weighted control points, in rising order.
    Spline { degree: usize, knots: Vec<f64>, control: Vec<(Point, f64)> },
    /// A cubic spline through distinct points, with the directions of its ends if they are known.
    Fitted { points: Vec<Point>, tangents: [Option<Point>; 2] },
}

impl Curve {
    /// The fewest points that it can flatten to.
    pub fn least_points(&self) -> usize {
        match self {
            Self::Polyline { corners, .. } => corners.len(),
            Self::Arc { sweep, .. } => 2 + (sweep.abs() * 10.0) as usize,
            Self::Spline { control, .. } => control.len(),
            Self::Fitted { points, .. } => points.len(),
        }
    }

    /// In millimetres. A closed curve repeats its first point.
    pub fn flattened(&self, mm_from_drawn: &AffineTransform) -> Vec<Point> {
        let mut pen = Pen { points: Vec::with_capacity(self.least_points() + 1), mm_from_drawn };
        match self {
            Self::Polyline { corners, closed } => pen.polyline(corners, *closed),
            Self::Arc { centre, major, minor, start, sweep } => pen.arc(*centre, *major, *minor, *start, *sweep),
            Self::Spline { degree, knots, control } => {
                for span in (*degree..control.len()).filter(|&span| knots[span] < knots[span + 1]) {
                    let (from, to) = (knots[span], knots[span + 1]);
                    pen.trace(|t| de_boor(*degree, knots, control, span, from + (to - from) * t));
                }
            }
            Self::Fitted { points, tangents } => {
                let slopes = spline_slopes(points, *tangents);
                for ((from, to), slopes) in lines::edges(points).zip(slopes.windows(2)) {
                    let reach = norm(to - from) / 3.0;
                    pen.bezier([from, from + slopes[0] * reach, to - slopes[1] * reach, to]);
                }
            }
        }
        pen.points
    }
}

/// Collects the points of one line.
pub(super) struct Pen<'a> {
    pub points: Vec<Point>,
    pub mm_from_drawn: &'a AffineTransform,
}

impl Pen<'_> {
    pub fn line_to(&mut self, drawn: Point) {
        let at = self.mm_from_drawn.apply(drawn);
        if self.points.last().is_none_or(|&last| norm(at - last) > 1e-9) {
            self.points.push(at);
        }
    }

    pub fn bezier(&mut self, [a, b, c, d]: [Point; 4]) {
        self.trace(|t| {
            let s = 1.0 - t;
            a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
        });
    }

    fn polyline(&mut self, corners: &[(Point, f64)], closed: bool) {
        let ends = corners.iter().skip(1).chain(corners.first().filter(|_| closed));
        corners.iter().take(1).for_each(|first| self.line_to(first.0));
        for (&(from, bulge), &(to, _)) in corners.iter().zip(ends) {
            if bulge.abs() > 1e-6 && from != to {
                let left = point(from.y - to.y, to.x - from.x);
                let centre = (from + to) / 2.0 + left * ((1.0 - bulge * bulge) / (4.0 * bulge));
                let radius = from - centre;
                self.arc(centre, radius, point(-radius.y, radius.x), 0.0, 4.0 * bulge.atan());
                self.points.pop();
            }
            self.line_to(to);
        }
    }

    fn arc(&mut self, centre: Point, major: Point, minor: Point, start: f64, sweep: f64) {
        let sweep = sweep.clamp(-TAU, TAU);
        let quarters = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().max(1.0);
        for quarter in 0..quarters as u32 {
            self.trace(|t| {
                let (sin, cos) = (start + sweep * (f64::from(quarter) + t) / quarters).sin_cos();
                centre + major * cos + minor * sin
            });
        }
    }

    /// Follows a curve from 0 to 1, halving each stretch until it is flat.
    fn trace(&mut self, curve: impl Fn(f64) -> Point) {
        let mm_from_drawn = self.mm_from_drawn;
        let at = |t: f64| mm_from_drawn.apply(curve(t));
        let size = lines::length(&[0.0, 0.33, 0.67, 1.0].map(at));
        // Three probes can miss the true peak by a little.
        let tolerance = (0.9 * TOLERANCE_MM).min(RELATIVE_TOLERANCE * size).max(1e-4);
        self.line_to(curve(0.0));
        let mut stretches = vec![(0.0, 1.0, 0)];
        while let Some((from, to, halvings)) = stretches.pop() {
            let (start, end) = (at(from), at(to));
            let strays = |share: f64| {
                let probe = at(from + (to - from) * share);
                norm(nearest_on_segment(probe, start, end) - probe) > tolerance
            };
            if halvings < MOST_HALVINGS
                && self.points.len() <= super::limits::MOST_POINTS
                && [0.5, 0.25, 0.75].into_iter().any(strays)
            {
                let middle = (from + to) / 2.0;
                stretches.extend([(middle, to, halvings + 1), (from, middle, halvings + 1)]);
            } else {
                self.line_to(curve(to));
            }
        }
    }
}

/// De Boor's algorithm in homogeneous coordinates.
fn de_boor(degree: usize, knots: &[f64], control: &[(Point, f64)], span: usize, t: f64) -> Point {
    let mut stage = [(Point::zero(), 0.0); HIGHEST_DEGREE + 1];
    for (slot, &(at, weight)) in stage.iter_mut().zip(&control[span - degree..=span]) {
        *slot = (at * weight, weight);
    }
    for round in 1..=degree {
        for index in (round..=degree).rev() {
            let (low, high) = (knots[span - degree + index], knots[span + 1 + index - round]);
            let share = (t - low) / (high - low);
            let (before, own) = (stage[index - 1], stage[index]);
            stage[index] = (before.0 + (own.0 - before.0) * share, before.1 + (own.1 - before.1) * share);
        }
    }
    stage[degree].0 / stage[degree].1
}

/// The derivatives by chord length of the C2 cubic spline, by the Thomas algorithm. An end with no tangent is natural.
fn spline_slopes(points: &[Point], tangents: [Option<Point>; 2]) -> Vec<Point> {
    let chords: Vec<(f64, Point)> = lines::edges(points).map(|(a, b)| (norm(b - a), (b - a) / norm(b - a))).collect();
    let (Some(first), Some(last)) = (chords.first(), chords.last()) else { return Vec::new() };
    let end_row = |tangent: Option<Point>, chord: Point| match tangent {
        Some(tangent) => (0.0, 1.0, tangent / norm(tangent)),
        None => (1.0, 2.0, chord * 3.0),
    };
    // Each row weighs the slope before, its own and the next.
    let (inward, own, sum) = end_row(tangents[0], first.1);
    let mut rows = vec![(0.0, own, inward, sum)];
    rows.extend(chords.array_windows().map(|&[(before, incoming), (after, outgoing)]| {
        (after, 2.0 * (before + after), before, (incoming * after + outgoing * before) * 3.0)
    }));
    let (inward, own, sum) = end_row(tangents[1], last.1);
    rows.push((inward, own, 0.0, sum));

    for index in 1..rows.len() {
        let above = rows[index - 1];
        let row = &mut rows[index];
        let factor = row.0 / above.1;
        (row.1, row.3) = (row.1 - factor * above.2, row.3 - above.3 * factor);
    }
    let mut slopes = vec![Point::zero(); rows.len() + 1];
    for (index, &(_, own, next, sum)) in rows.iter().enumerate().rev() {
        slopes[index] = (sum - slopes[index + 1] * next) / own;
    }
    slopes.pop();
    slopes
}
