//! Turns a piece's rules into the list of ways that the searches try.

use crate::geometry::{Pose, same_orientation};
use crate::kernel::Shape;
use crate::model::Turning;

/// Free rotation is first searched in steps of this many degrees.
const FREE_STEP_DEG: f64 = 15.0;
/// The tilts that are searched, as shares of the one allowed. The first set that leaves few enough ways is taken.
const TILTS: [&[f64]; 3] = [&[0.0, -1.0, -0.5, 0.5, 1.0], &[0.0, -1.0, 1.0], &[0.0]];
/// Half tilts are searched only if they are at least this large.
const LEAST_HALF_TILT_DEG: f64 = 1.5;
/// A piece may be wider than the fabric by this share, which is rounding.
pub(super) const WIDTH_ROUNDING: f64 = 1e-10;

pub(super) struct Orientations {
    pub turns: Vec<Pose>,
    /// The allowed ways before any tilt.
    pub uprights: Vec<Pose>,
    /// Some that are allowed and fit were left out.
    pub thinned: bool,
}

/// At most `most` allowed ways in which the shape fits across `width`, or else the width that it needs.
pub(super) fn orientations(shape: &Shape, turning: &Turning, width: f64, most: usize) -> Result<Orientations, f64> {
    let listed = turning.rotations.angles();
    let free = || (0..(360.0 / FREE_STEP_DEG) as u32).map(|k| f64::from(k) * FREE_STEP_DEG).collect();
    let angles: Vec<f64> = listed.clone().unwrap_or_else(free);
    let flips = std::iter::once(Pose::default())
        .chain(turning.reflection_axes_deg.iter().map(|axis| Pose::turned(true, 2.0 * axis)));
    let upright: Vec<Pose> =
        flips.flat_map(|flip| angles.iter().map(move |&angle| flip.then(Pose::turned(false, angle)))).collect();
    let tilted = |shares: &[f64]| -> Vec<Pose> {
        let tilts = shares.iter().map(|share| Pose::turned(false, share * turning.tilt_deg));
        tilts.flat_map(|tilt| upright.iter().map(move |turn| turn.then(tilt))).collect()
    };

    let skipped = match turning.tilt_deg {
        tilt if tilt == 0.0 || listed.is_none() => 2,
        tilt => usize::from(tilt < 2.0 * LEAST_HALF_TILT_DEG),
    };
    let shares = TILTS[skipped..].iter().find(|shares| shares.len() * upright.len() <= most).unwrap_or(&TILTS[2]);
    let mut turns = fitting(shape, tilted(shares), width).or_else(|_| {
        // It may still fit at an angle that is allowed but not usually searched.
        let narrowest = shape.hull.narrowest_rotation_deg();
        let narrowest = [narrowest, narrowest + 180.0].into_iter().filter(|&angle| turning.allows(false, angle));
        fitting(
            shape,
            tilted(TILTS[skipped]).into_iter().chain(narrowest.map(|angle| Pose::turned(false, angle))).collect(),
            width,
        )
    })?;
    turns.sort_by(Pose::by_orientation);
    turns.dedup_by(|a, b| same_orientation(*a, *b));

    let (count, kept) = (turns.len(), turns.len().min(most));
    let thinned = listed.is_some() && (kept < count || (skipped < 2 && shares.len() == 1));
    Ok(Orientations { turns: (0..kept).map(|k| turns[k * count / kept]).collect(), uprights: upright, thinned })
}

/// Those of the turns after which the shape and its buffer fit across `width`, or else the width that it needs.
pub(super) fn fitting(shape: &Shape, mut turns: Vec<Pose>, width: f64) -> Result<Vec<Pose>, f64> {
    let across = |turn: &Pose| shape.buffered_bounds(*turn).size().y;
    let needed = turns.iter().map(across).fold(f64::INFINITY, f64::min);
    turns.retain(|turn| across(turn) <= width * (1.0 + WIDTH_ROUNDING));
    if turns.is_empty() { Err(needed) } else { Ok(turns) }
}
