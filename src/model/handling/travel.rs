use crate::geometry::{Point, cross, dot, norm, ring_edges};
use crate::model::verify::LaidShape;

/// How far the corners of `moving` can go along the unit vector before one comes within `clearance` of `fixed`.
pub(super) fn travel(moving: &LaidShape, fixed: &LaidShape, along: Point, clearance: f64) -> f64 {
    // Corners that graze an edge, or already touch it, must not be mistaken for crossing it.
    let rounding = 1e-9 * norm(fixed.bounds.size());
    let mut least = f64::INFINITY;
    for ring in &moving.rings {
        for ((before, corner), (_, after)) in ring_edges(ring).zip(ring_edges(ring).cycle().skip(1)) {
            for (from, to) in fixed.rings.iter().flat_map(|ring| ring_edges(ring)) {
                let (length, edge) = (norm(to - from), (to - from) / norm(to - from));
                let (height, speed) = (cross(corner - from, edge), cross(edge, along));
                if speed > 1e-9 && height > -rounding {
                    let distance = ((height - clearance) / speed).max(0.0);
                    let hit = dot(corner + along * distance - from, edge);
                    // At an end of the edge it is a hit only if the corner's own edges reach in over it.
                    let reach = [before, after].map(|next| cross(along, next - corner) * cross(along, edge));
                    let past_start = hit > rounding || (hit > -rounding && reach.iter().any(|&side| side > rounding));
                    let short_of_end = hit < length - rounding
                        || (hit < length + rounding && reach.iter().any(|&side| side < -rounding));
                    if past_start && short_of_end {
                        least = least.min(distance);
                    }
                }
                let (ahead, aside) = (dot(from - corner, along), cross(along, from - corner).abs());
                if ahead > 0.0 && aside < clearance - rounding {
                    least = least.min((ahead - (clearance * clearance - aside * aside).sqrt()).max(0.0));
                }
            }
        }
    }
    least
}
