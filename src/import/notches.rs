//! Puts every notch on the cut line, once.

use super::lines::{self, foot_on_ring};
use crate::geometry::{Point, Pose, norm, point};
use crate::model::Notch;

/// Two notches this close are one, drawn twice.
const SAME_PLACE_MM: f64 = 0.5;
/// A notch up to this far from the cut line is on the sew line.
const WIDEST_ALLOWANCE_MM: f64 = 50.0;

/// A notch on the sew line moves out to the cut line, unless its twin is there already.
pub(super) fn tidied(notches: &[Notch], outline: &[Point]) -> Vec<Notch> {
    let measured = notches.iter().map(|notch| (notch, foot_on_ring(outline, notch.at)));
    let (on_edge, within): (Vec<_>, Vec<_>) = measured.partition(|(_, foot)| foot.distance <= SAME_PLACE_MM);
    let mut kept: Vec<Notch> = Vec::new();
    let mut twins = 0;
    for (rank, &(notch, foot)) in on_edge.iter().chain(&within).enumerate() {
        if rank == on_edge.len() {
            twins = kept.len();
        }
        let on_sew_line = (SAME_PLACE_MM..=WIDEST_ALLOWANCE_MM).contains(&foot.distance);
        let along_itself = on_sew_line.then(|| crossing(notch, outline, 3.0 * foot.distance)).flatten();
        let at = if on_sew_line { along_itself.unwrap_or(foot.at) } else { notch.at };
        let has_twin = on_sew_line && kept[..twins].iter().any(|twin| norm(twin.at - at) <= foot.distance / 2.0);
        if !has_twin && kept.iter().all(|other| norm(other.at - at) > SAME_PLACE_MM) {
            kept.push(Notch { at, ..*notch });
        }
    }
    kept
}

/// A notch drawn as a slit, or as a V or U whose two ends lie on the edge.
pub(super) fn drawn(line: &[Point], outline: &[Point]) -> Notch {
    let distance = |at| foot_on_ring(outline, at).distance;
    let (at, tip) = match *line {
        [first, second] if distance(first) <= distance(second) => (first, second),
        [first, second] => (second, first),
        _ => ((line[0] + line[line.len() - 1]) / 2.0, line[line.len() / 2]),
    };
    let slit = Some(tip - at).filter(|&slit| norm(slit) > 0.0);
    Notch { at, depth: slit.map(norm), direction_deg: slit.map(|slit| slit.y.atan2(slit.x).to_degrees()) }
}

/// Where the notch's own line meets the outline, if that is within reach.
fn crossing(notch: &Notch, outline: &[Point], reach: f64) -> Option<Point> {
    let direction = Pose::turned(false, notch.direction_deg?).apply(point(1.0, 0.0));
    let crossings = lines::crossings(outline, notch.at, direction);
    let near = crossings.filter(|&at| norm(at - notch.at) <= reach);
    near.min_by(|a, b| norm(*a - notch.at).total_cmp(&norm(*b - notch.at)))
}
