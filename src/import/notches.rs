//! Reads notches and drill holes from their symbols, and puts every notch on the cut line, once.

use super::lines::{self, foot_on_ring};
use crate::geometry::{Point, Pose, cross, dot, norm, point};
use crate::model::{DrillHole, Notch, NotchKind, Segment};

/// Two notches this close are one, drawn twice.
const SAME_PLACE_MM: f64 = 0.5;
/// A narrower notch is a slit that is drawn in and out again.
const NARROWEST_MM: f64 = 0.2;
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

/// A notch of the kind that this line draws. The line has at least two points.
pub(super) fn drawn(line: &[Point], outline: &[Point]) -> Notch {
    let distance = |at| foot_on_ring(outline, at).distance;
    let (first, last) = (line[0], line[line.len() - 1]);
    let is_square = |side: Point| dot(side, last - first).abs() < 0.05 * norm(side) * norm(last - first);
    let check = |edge: Point, tip: Point, other: Point| {
        (if cross(tip - edge, other - edge) > 0.0 { NotchKind::CheckLeft } else { NotchKind::CheckRight }, edge, tip)
    };
    let (middle, mut width) = ((first + last) / 2.0, norm(last - first));
    let (kind, at, tip) = match *line {
        [_, _] if distance(first) <= distance(last) => (NotchKind::Slit, first, last),
        [_, _] => (NotchKind::Slit, last, first),
        [_, tip, _] if width < NARROWEST_MM => (NotchKind::Slit, middle, tip),
        [_, tip, _] if is_square(tip - first) => check(first, tip, last),
        [_, tip, _] if is_square(tip - last) => check(last, tip, first),
        [_, tip, _] => (NotchKind::V, middle, tip),
        [_, tip, bar, _] if norm((bar + last) / 2.0 - tip) < NARROWEST_MM => {
            width = norm(last - bar);
            (NotchKind::T, first, tip)
        }
        [_, left, right, _] => (NotchKind::Castle, middle, (left + right) / 2.0),
        _ => (NotchKind::U, middle, line[line.len() / 2]),
    };
    let depth = Some(norm(tip - at)).filter(|&depth| depth > 0.0);
    let width = Some(width).filter(|&width| kind != NotchKind::Slit && width > 0.0);
    Notch { at, kind, depth, width, direction_deg: depth.map(|_| Segment { from: at, to: tip }.direction_deg()) }
}

/// A drill hole from its symbol. Only a closed one, such as a circle, tells a diameter.
pub(super) fn drilled(symbol: &[Point]) -> DrillHole {
    let bounds = lines::bounds(symbol);
    let is_closed = symbol.len() > 3 && symbol.first() == symbol.last();
    let diameter = Some(bounds.size().x.max(bounds.size().y)).filter(|&diameter| is_closed && diameter > 0.0);
    DrillHole { at: bounds.centre(), diameter }
}

/// Where the notch's own line meets the outline, if that is within reach.
fn crossing(notch: &Notch, outline: &[Point], reach: f64) -> Option<Point> {
    let direction = Pose::turned(false, notch.direction_deg?).apply(point(1.0, 0.0));
    let crossings = lines::crossings(outline, notch.at, direction);
    let near = crossings.filter(|&at| norm(at - notch.at) <= reach);
    near.min_by(|a, b| norm(*a - notch.at).total_cmp(&norm(*b - notch.at)))
}
