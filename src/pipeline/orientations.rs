//! Turns a piece's rules into the list of ways that the searches try.

use crate::geometry::{Pose, Shape, same_turn};
use crate::model::Turning;

/// Free rotation is searched in steps of this many degrees.
const FREE_STEP_DEG: f64 = 15.0;
/// A piece may be wider than the fabric by this share, which is rounding.
const WIDTH_ROUNDING: f64 = 1e-10;

pub(super) struct Orientations {
    pub turns: Vec<Pose>,
    /// Some that are allowed and fit were left out.
    pub thinned: bool,
}

/// At most about `most` allowed ways in which the shape fits across `width`, or else the width that it needs.
pub(super) fn orientations(shape: &Shape, turning: &Turning, width: f64, most: usize) -> Result<Orientations, f64> {
    let across = |turn: &Pose| shape.bounds_after(*turn).size().y;
    let fits = |turn: &Pose| across(turn) <= width * (1.0 + WIDTH_ROUNDING);
    let listed = turning.rotations.angles();
    let angles = listed
        .clone()
        .unwrap_or_else(|| (0..(360.0 / FREE_STEP_DEG) as u32).map(|k| f64::from(k) * FREE_STEP_DEG).collect());
    let flips = std::iter::once(Pose::default())
        .chain(turning.reflection_axes_deg.iter().map(|axis| Pose::turned(true, 2.0 * axis)));
    let mut turns: Vec<Pose> =
        flips.flat_map(|flip| angles.iter().map(move |&angle| flip.then(Pose::turned(false, angle)))).collect();
    if listed.is_none() && !turns.iter().any(fits) {
        let narrowest = shape.hull.narrowest_turn_deg();
        turns = [narrowest, narrowest + 180.0].map(|angle| Pose::turned(false, angle)).into();
    }
    let needed = turns.iter().map(across).fold(f64::INFINITY, f64::min);
    turns.retain(fits);
    if turns.is_empty() {
        return Err(needed);
    }
    turns.sort_by(|a, b| a.reflected.cmp(&b.reflected).then(a.rotation_deg.total_cmp(&b.rotation_deg)));
    turns.dedup_by(|a, b| same_turn(*a, *b));

    let count = turns.len();
    let kept = count.min(most);
    Ok(Orientations {
        turns: (0..kept).map(|k| turns[k * count / kept]).collect(),
        thinned: kept < count && listed.is_some(),
    })
}
