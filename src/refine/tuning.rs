//! The refining search's constants.

/// Spots sampled for a move: within the copy's own box, and anywhere on the marker.
pub(super) const NEAR_SAMPLES: u32 = 25;
pub(super) const FAR_SAMPLES: u32 = 50;
/// How many of the best samples are descended from.
pub(super) const DESCENTS: usize = 3;
/// Samples closer than this count as one. Like the two steps, it is a share of the copy's smaller side.
pub(super) const TWIN_DISTANCE: f32 = 0.05;
/// A descent's step falls from the first to the coarse one; only the best descent goes on to one cell.
pub(super) const FIRST_STEP: f32 = 0.2;
pub(super) const COARSE_STEP: f32 = 0.02;
/// The step's factor after a failure and after a success.
pub(super) const STEP_SHRINKING: f32 = 0.7;
pub(super) const STEP_GROWTH: f32 = 1.1;

/// Added to every collision's depth, as a share of the pair's mean size, so that few deep overlaps beat many shallow.
pub(super) const CONTACT: f32 = 0.01;
/// After a sweep a colliding pair's weight grows by a factor between these, most for the worst pair.
pub(super) const LEAST_GROWTH: f32 = 1.2;
pub(super) const MOST_GROWTH: f32 = 2.0;
/// The factor for the other pairs, down to a weight of 1.
pub(super) const DECAY: f32 = 0.95;
/// No weight grows past this, so that costs stay finite.
pub(super) const HEAVIEST: f32 = 1e12;

/// The overlap must fall below this share of the least so far to count as a gain.
pub(super) const GAIN: f32 = 0.98;
/// Sweeps without a gain before returning to the least overlapping layout, and such returns before giving up.
pub(super) const STALE_SWEEPS: u32 = 100;
pub(super) const STALE_ROUNDS: u32 = 3;

/// The share of the length that is cut off: at first, and at the least, after halving at each failure.
pub(super) const FIRST_SHRINK: f64 = 0.02;
pub(super) const LEAST_SHRINK: f64 = 0.003;
/// From this share of the budget on, the cut falls steadily from the next share down to one cell.
pub(super) const FINISH_FROM: f64 = 0.7;
pub(super) const FINISH_SHRINK: f64 = 0.001;
/// Failed layouts that are kept to start again from.
pub(super) const MOST_FAILURES: usize = 16;
