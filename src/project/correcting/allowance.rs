//! Adds seam allowance to some or all of an outline's segments.

use geo::{Area, Orient, Polygon, Simplify, orient::Direction};

use crate::geometry::{Point, cross, dot, norm, point};

/// A corner's tip reaches at most this many widths from the seam line. A sharper one is cut off square.
const LONGEST_TIP: f64 = 2.0;
/// Points that the union leaves on a straight line stray from it by less than this share of the width.
const ROUNDING: f64 = 1e-4;

/// The unit vector that points out of a counter-clockwise ring from this segment.
pub(super) fn outward(ring: &[Point], segment: usize) -> Point {
    let along = ring[(segment + 1) % ring.len()] - ring[segment];
    point(along.y, -along.x) / norm(along)
}

/// The counter-clockwise ring, grown by `width` along each segment that `is_widened`.
pub(super) fn widened(ring: &[Point], is_widened: &[bool], width: f64) -> Vec<Point> {
    let count = ring.len();
    let width_of = |segment: usize| if is_widened[segment] { width } else { 0.0 };
    let mut parts = vec![ring.to_vec()];
    for segment in 0..count {
        let (next, from) = ((segment + 1) % count, ring[segment]);
        let (corner, normals) = (ring[next], [segment, next].map(|segment| outward(ring, segment)));
        if is_widened[segment] {
            parts.push(vec![from, from + normals[0] * width, corner + normals[0] * width, corner]);
        }
        parts.extend(corner_fill(corner, normals, [segment, next].map(width_of)));
    }
    let polygons: Vec<Polygon> =
        parts.into_iter().map(|part| Polygon::new(part.into(), Vec::new()).orient(Direction::Default)).collect();
    let largest =
        geo::unary_union(&polygons).into_iter().max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
    largest.map(|whole| whole.exterior().simplify(ROUNDING * width).0).unwrap_or_default()
}

/// What lies between the allowances of two segments that meet at an outer corner.
fn corner_fill(corner: Point, [first, second]: [Point; 2], widths: [f64; 2]) -> Option<Vec<Point>> {
    let (sine, widest) = (cross(first, second), widths[0].max(widths[1]));
    // Where only one side of a blunt corner is widened, its allowance ends square.
    if sine <= 1e-9 || widest == 0.0 || (widths[0] != widths[1] && dot(first, second) >= -1e-9) {
        return None;
    }
    let ends = [corner + first * widths[0], corner + second * widths[1]];
    let tip = point(widths[0] * second.y - widths[1] * first.y, widths[1] * first.x - widths[0] * second.x) / sine;
    if norm(tip) <= LONGEST_TIP * widest {
        return Some(vec![corner, ends[0], corner + tip, ends[1]]);
    }
    let (onward, backward) = (point(-first.y, first.x), point(second.y, -second.x));
    Some(vec![corner, ends[0], ends[0] + onward * widths[0], ends[1] + backward * widths[1], ends[1]])
}
