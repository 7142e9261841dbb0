//! What plain figure a line makes.

use crate::geometry::{Bounds, Point, norm, signed_area};
use crate::import::lines;

pub(super) fn area(ring: &[Point]) -> f64 {
    signed_area(ring).abs()
}

/// The diagonal of its box.
pub(super) fn span(line: &[Point]) -> f64 {
    norm(lines::bounds(line).size())
}

/// With its sides along the axes.
pub(super) fn is_rectangle(ring: &[Point]) -> bool {
    area(ring) > 0.999 * lines::bounds(ring).area()
}

pub(super) fn is_round(ring: &[Point]) -> bool {
    let bounds = lines::bounds(ring);
    let radius = bounds.size().x / 2.0;
    ring.len() > 8 && ring.iter().all(|&at| (norm(at - bounds.centre()) - radius).abs() <= 0.03 * radius)
}

/// Zero inside it.
pub(super) fn distance_to_box(Bounds { min, max }: Bounds, at: Point) -> f64 {
    (min.x - at.x).max(at.x - max.x).max(0.0).hypot((min.y - at.y).max(at.y - max.y).max(0.0))
}

/// Points at even steps along the line, none of them at its ends.
pub(super) fn samples(line: &[Point], count: usize) -> impl Iterator<Item = Point> {
    let step = lines::length(line) / count as f64;
    (0..count).filter_map(move |rank| lines::point_along(line, (rank as f64 + 0.5) * step))
}
