//! Turns a piece's rules into the list of ways that the searches try.

use crate::geometry::{Pose, same_orientation};
use crate::kernel::Shape;
use crate::model::Turning;

/// Free rotation is searched in the first of these numbers of steps that leaves few enough ways.
const FREE_STEPS: [u32; 4] = [24, 12, 8, 4];
/// The angle that aligns a piece with the fabric is rounded to this, so that twins get the same.
const ALIGNMENT_ROUNDING_DEG: f64 = 0.25;
/// A piece that is drawn within this angle of its alignment is searched as drawn.
const LEAST_ALIGNMENT_DEG: f64 = 2.0;
/// The tilts that are searched, as shares of the one allowed. The first set that leaves few enough ways is taken.
const TILTS: [&[f64]; 3] = [&[0.0, -1.0, -0.5, 0.5, 1.0], &[0.0, -1.0, 1.0], &[0.0]];
/// Half tilts are searched only if they are at least this large.
const LEAST_HALF_TILT_DEG: f64 = 1.5;
/// A piece may be wider than the fabric by this share, which is rounding.
pub(super) const WIDTH_ROUNDING: f64 = 1e-10;

pub(super) struct Orientations {
    pub turns: Vec<Pose>,
    /// The allowed ways before any tilt. None if every angle is allowed.
    pub uprights: Vec<Pose>,
    /// If every angle is allowed, the ways that align the piece with the fabric.
    pub aligned: Vec<Pose>,
    /// Some that are allowed and fit were left out.
    pub thinned: bool,
}

/// At most `most` allowed ways in which the shape fits across `width`, or else the width that it needs.
pub(super) fn orientations(shape: &Shape, turning: &Turning, width: f64, most: usize) -> Result<Orientations, f64> {
    let listed = turning.rotations.angles();
    let flips = 1 + turning.reflection_axes_deg.len();
    let aligned = if listed.is_none() { aligned(shape, flips > 1) } else { Vec::new() };
    let free = || {
        let steps = FREE_STEPS.into_iter().find(|&steps| steps as usize * flips + aligned.len() <= most).unwrap_or(4);
        (0..steps).map(|step| f64::from(step) * 360.0 / f64::from(steps)).collect()
    };
    let angles: Vec<f64> = listed.clone().unwrap_or_else(free);
    let flips = std::iter::once(Pose::default())
        .chain(turning.reflection_axes_deg.iter().map(|axis| Pose::turned(true, 2.0 * axis)));
    let mut upright: Vec<Pose> =
        flips.flat_map(|flip| angles.iter().map(move |&angle| flip.then(Pose::turned(false, angle)))).collect();
    if upright.len() + aligned.len() <= most {
        upright.extend(&aligned);
    }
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
    let uprights = if listed.is_some() { upright } else { Vec::new() };
    Ok(Orientations { turns: (0..kept).map(|k| turns[k * count / kept]).collect(), uprights, aligned, thinned })
}

/// The ways in which the shape is narrowest along or across the fabric. None if it is drawn so.
fn aligned(shape: &Shape, may_flip: bool) -> Vec<Pose> {
    let angle = (shape.hull.narrowest_rotation_deg() / ALIGNMENT_ROUNDING_DEG).round() * ALIGNMENT_ROUNDING_DEG;
    if !(LEAST_ALIGNMENT_DEG..=90.0 - LEAST_ALIGNMENT_DEG).contains(&angle.rem_euclid(90.0)) {
        return Vec::new();
    }
    let turns = [0.0, 90.0, 180.0, 270.0].map(|quarter| Pose::turned(false, angle + quarter));
    let flipped = turns.iter().filter(|_| may_flip).map(|turn| turn.then(Pose::turned(true, 0.0)));
    turns.iter().copied().chain(flipped).collect()
}

/// Those of the turns after which the shape and its buffer fit across `width`, or else the width that it needs.
pub(super) fn fitting(shape: &Shape, mut turns: Vec<Pose>, width: f64) -> Result<Vec<Pose>, f64> {
    let across = |turn: &Pose| shape.buffered_bounds(*turn).size().y;
    let needed = turns.iter().map(across).fold(f64::INFINITY, f64::min);
    turns.retain(|turn| across(turn) <= width * (1.0 + WIDTH_ROUNDING));
    if turns.is_empty() { Err(needed) } else { Ok(turns) }
}
