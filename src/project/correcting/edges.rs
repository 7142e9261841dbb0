//! A piece's edges as a pattern maker counts them: from corner to corner, straight or curved.

use crate::geometry::{Point, cross, dot, nearest_on_segment, norm, ring_edges};

/// A curve's facets turn by less than this, and a corner by more.
const CORNER_DEG: f64 = 28.0;

/// The index of the ring's segment that lies nearest to `target`, and the nearest point on it.
pub(super) fn nearest_segment(ring: &[Point], target: Point) -> (usize, Point) {
    let feet = ring_edges(ring).map(|(from, to)| nearest_on_segment(target, from, to)).enumerate();
    feet.min_by(|a, b| norm(a.1 - target).total_cmp(&norm(b.1 - target))).unwrap_or((0, target))
}

/// The indices of the segments of the edge nearest to `target`, in their order. A ring with no corner is one edge.
pub(super) fn segments_at(ring: &[Point], target: Point) -> Vec<usize> {
    let count = ring.len();
    let is_corner = |index: usize| {
        let [before, at, after] = [index + count - 1, index, index + 1].map(|index| ring[index % count]);
        cross(at - before, after - at).atan2(dot(at - before, after - at)).abs().to_degrees() > CORNER_DEG
    };
    let nearest = nearest_segment(ring, target).0;
    let first = (0..count).map(|back| nearest + count - back).find(|&index| is_corner(index)).unwrap_or(nearest);
    let length = (1..count).find(|ahead| is_corner(first + ahead)).unwrap_or(count);
    (first..first + length).map(|index| index % count).collect()
}

/// The points of the edge nearest to `target`.
pub(crate) fn edge_at(ring: &[Point], target: Point) -> Vec<Point> {
    let segments = segments_at(ring, target);
    let end = segments.last().map(|last| (last + 1) % ring.len());
    segments.into_iter().chain(end).map(|index| ring[index]).collect()
}
