//! Small measurements on open lines and on rings, whose first point is not repeated.

use crate::geometry::{Bounds, Point, cross, nearest_on_segment, norm, ring_edges};
use crate::model::{Segment, trimmed};

/// The point of a line that lies nearest to some other point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub edge: usize,
    pub at: Point,
    pub distance: f64,
}

pub(super) fn edges(line: &[Point]) -> impl Iterator<Item = (Point, Point)> + '_ {
    line.array_windows().map(|&[from, to]| (from, to))
}

pub(super) fn length(line: &[Point]) -> f64 {
    edges(line).map(|(from, to)| norm(to - from)).sum()
}

pub(super) fn bounds(line: &[Point]) -> Bounds {
    Bounds::of(line.iter().copied())
}

/// The shaft of an arrow, whether its head is drawn beside it or as part of it.
pub(super) fn longest_edge(lines: &[Vec<Point>]) -> Option<Segment> {
    let edges = lines.iter().flat_map(|line| edges(line));
    edges.min_by(|a, b| norm(b.1 - b.0).total_cmp(&norm(a.1 - a.0))).map(|(from, to)| Segment { from, to })
}

/// The ring as a line that comes back to its start.
pub(super) fn closed(mut ring: Vec<Point>) -> Vec<Point> {
    ring.extend(ring.first().copied());
    ring
}

/// Infinitely far if there is no edge.
pub(super) fn foot(edges: impl Iterator<Item = (Point, Point)>, target: Point) -> Foot {
    let nowhere = Foot { edge: 0, at: target, distance: f64::INFINITY };
    edges.enumerate().fold(nowhere, |best, (edge, (from, to))| {
        let at = nearest_on_segment(target, from, to);
        let distance = norm(at - target);
        if distance < best.distance { Foot { edge, at, distance } } else { best }
    })
}

pub(super) fn foot_on_ring(ring: &[Point], target: Point) -> Foot {
    foot(ring_edges(ring), target)
}

/// Where the endless line through a point passes from one side of the ring to the other.
pub(super) fn crossings(ring: &[Point], through: Point, direction: Point) -> impl Iterator<Item = Point> {
    ring_edges(ring).filter_map(move |(from, to)| {
        let (before, after) = (cross(direction, from - through), cross(direction, to - through));
        ((before > 0.0) != (after > 0.0)).then(|| from + (to - from) * (before / (before - after)))
    })
}

/// The point at this distance along the line, or its end.
pub(super) fn point_along(line: &[Point], mut distance: f64) -> Option<Point> {
    for (from, to) in edges(line) {
        let step = norm(to - from);
        if distance < step {
            return Some(from + (to - from) * (distance / step));
        }
        distance -= step;
    }
    line.last().copied()
}

/// The square of a grid that holds the point.
pub(super) fn cell(at: Point, side: f64) -> (i64, i64) {
    ((at.x / side).round() as i64, (at.y / side).round() as i64)
}

/// That square and the eight around it.
pub(super) fn cells_around(at: Point, side: f64) -> impl Iterator<Item = (i64, i64)> {
    let (x, y) = cell(at, side);
    (-1..=1).flat_map(move |dx| (-1..=1).map(move |dy| (x.saturating_add(dx), y.saturating_add(dy))))
}

/// A position in millimetres, for a message.
pub(super) fn place(at: Point) -> String {
    format!("({}, {})", trimmed(at.x, 1), trimmed(at.y, 1))
}
