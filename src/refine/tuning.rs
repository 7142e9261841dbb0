//! The refining search's constants. A copy's size is the square root of its hull's area.

// Costs and weights.

/// Added to every collision's depth, as a share of the pair's mean size, so that few deep overlaps beat many shallow.
pub(super) const CONTACT: f32 = 0.015;
/// After a sweep at full heat a colliding pair's weight grows by a share between these, most for the worst pair.
pub(super) const LEAST_GROWTH: f32 = 0.2;
pub(super) const MOST_GROWTH: f32 = 1.0;
/// The factor for the other pairs, down to a weight of 1.
pub(super) const FADING: f32 = 0.94;
/// No weight grows past this, so that costs stay finite.
pub(super) const HEAVIEST: f32 = 1e12;
/// Past this many times the least overlap so far, the heat falls as the next power of the excess, down to the least.
pub(super) const FULL_HEAT_WITHIN: f32 = 1.3;
pub(super) const COOLING: f32 = 0.7;
pub(super) const LEAST_HEAT: f32 = 0.17;

// Surveys and descents.

/// A survey takes this many strides across the moving copy's size, but no more than the next across the largest's.
pub(super) const STRIDES: f32 = 7.0;
pub(super) const MOST_STRIDES: f32 = 40.0;
/// The share of surveys that lie around the copy, where one cannot cover the whole marker.
pub(super) const NEAR_SURVEYS: f32 = 0.3;
/// A survey tells costs apart up to that of an overlap this many sizes deep.
pub(super) const SURVEY_RANGE: f32 = 2.5;
/// The depth that it forgives, in strides.
pub(super) const SURVEY_SLACK: f32 = 0.4;
/// The most that the step of a descent's first patch may be, in strides.
pub(super) const FIRST_STEP: f32 = 0.4;
/// How often a descent may go on at the same step because it ended at a patch's rim.
pub(super) const MOST_REPEATS: u32 = 2;
/// A descent is given up where a coarse patch costs this many times the best so far.
pub(super) const HOPELESS: f32 = 1.8;

// Moves.

/// A copy looks further if it still costs these shares of what it lately would have cost elsewhere.
pub(super) const WORTH_A_SURVEY: f32 = 0.65;
pub(super) const WORTH_AN_EXCHANGE: f32 = 0.15;
/// Below this share of the largest size, the chance of a survey falls with the size.
pub(super) const ROAMING_SIZE: f32 = 0.6;
/// An exchange is tried with the likest of so many copies, unless it differs by more than the next many sizes.
pub(super) const PARTNERS_DRAWN: u32 = 5;
pub(super) const MOST_UNLIKENESS: f32 = 2.0;
/// It must bring the two copies' cost below this share.
pub(super) const EXCHANGE_GAIN: f32 = 0.9;
/// The chance that a copy which has been hit moves next.
pub(super) const PASSED_ON: f32 = 0.25;

// Attempts. Cuts are shares of the best length, or of the reach if that is less.

/// The overlap must fall below this share of the least so far to count as a gain.
pub(super) const GAIN: f32 = 0.98;
/// Sweeps without a gain before an attempt is given up.
pub(super) const PATIENCE: u32 = 160;
/// A cut makes itself felt over this many times the longest copy.
pub(super) const REACH: i32 = 12;
/// A dive's cut at first, and at the least, after halving at each failure.
pub(super) const FIRST_SHRINK: f32 = 0.02;
pub(super) const LEAST_SHRINK: f32 = 0.005;
pub(super) const SQUEEZE: f32 = 0.017;
pub(super) const RELEASE: f32 = 0.004;
/// A squeezed layout is released if it ranks among so many in the pool.
pub(super) const RELEASED_RANKS: usize = 6;
/// The chance that it is squeezed again if the release fails.
pub(super) const SQUEEZES_AGAIN: f32 = 0.7;
pub(super) const POOL_SIZE: usize = 16;
/// The factor on the pool's overlaps for each layout that is offered to it.
pub(super) const AGEING: f32 = 1.03;
/// A kick takes the largest of so many copies, and with the next chance their surroundings too.
pub(super) const KICK_CANDIDATES: usize = 3;
pub(super) const KICKS_WITH_SURROUNDINGS: f32 = 0.5;
/// The first cut while pressing, and its factors after a success and after a failure.
pub(super) const PRESS_SHRINK: f32 = 0.002;
pub(super) const PRESS_GROWTH: f32 = 1.5;
pub(super) const PRESS_EASING: f32 = 0.7;
/// The chance that a press begins by tilting parallel copies.
pub(super) const TILTS_TOGETHER: f32 = 0.2;

// Phases. Their lengths are relative to that of exploring.

pub(super) const PRESS_LENGTH: f64 = 0.04;
/// For each halving of the angle between free turns, down to the finest.
pub(super) const TILTING_LENGTH: f64 = 0.12;
pub(super) const FINEST_TILT_DEG: f64 = 0.4;
/// The index of the tables grows with the square of the turns in use.
pub(super) const MOST_TILTED_COPIES: usize = 1200;
pub(super) const FINISH_LENGTH: f64 = 0.05;
pub(super) const FINISH_LENGTH_AFTER_SECTIONS: f64 = 0.15;
/// The finish cuts each cell's side into this many.
pub(super) const FINISH_PARTS: u32 = 4;
/// With a smaller budget, the new tables of finer angles and a finer grid would take up their phases.
pub(super) const SECONDS_A_COPY_TO_LOOK_CLOSER: f64 = 0.002;
/// Free rotation is explored in coarser steps unless the budget of all threads has this much for each pair of ways.
/// The tables then take up to about a tenth of it.
pub(super) const SECONDS_A_PAIR_OF_WAYS: f64 = 2.5e-4;
/// A section has at least this many copies, and is at least the next many times as long as the longest.
pub(super) const SECTION_COPIES: usize = 64;
pub(super) const SECTION_LENGTH: i32 = 4;
