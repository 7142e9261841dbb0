//! The search's constants. A copy's size is the square root of its hull's area.

use crate::kernel::Problem;

// Loss and guided local search weights.

/// Added to every penetration depth, as a share of the pair's mean size, so that few deep collisions beat many shallow.
pub(super) const DEPTH_OFFSET: f32 = 0.015;
/// The share by which the weight of a pair that barely collides grows after a sweep, before damping.
pub(super) const LEAST_WEIGHT_GROWTH: f32 = 0.2;
/// The share by which the weight of the pair with the greatest loss grows after a sweep, before damping.
pub(super) const MOST_WEIGHT_GROWTH: f32 = 1.0;
/// The factor, after each sweep, on the weight of a pair that does not collide. No weight falls below 1.
pub(super) const WEIGHT_DECAY: f32 = 0.94;
/// No weight grows past this, so that costs stay finite.
pub(super) const MOST_WEIGHT: f32 = 1e12;
/// Weights grow at their full rate while the total loss is within this many times the attempt's least.
pub(super) const UNDAMPED_LOSS_RATIO: f32 = 1.3;
/// Where the total loss is k times too high for weights to grow at their full rate, they slow by k to this power.
pub(super) const DAMPING_EXPONENT: f32 = 0.7;
/// Damping never slows the growth of weights below this share of their full rate.
pub(super) const LEAST_GROWTH_SCALE: f32 = 0.17;

// Sampling. A stride is the distance between the positions of a lattice.

/// A copy's size spans this many strides of its lattice, unless that would make them too short.
pub(super) const STRIDES_ACROSS_A_COPY: f32 = 7.0;
/// The largest copy's size spans at most this many strides of any lattice, which keeps pair cost maps small.
pub(super) const MOST_STRIDES_ACROSS_LARGEST: f32 = 40.0;
/// Half the side of any box spans at most this many strides, even that of a vast obstacle among tiny copies.
pub(super) const MOST_STRIDES_ACROSS_HALF_A_BOX: f32 = 256.0;
/// The chance that a lattice too small to cover the strip lies around the moving copy, and not at random.
pub(super) const FOCUSED_LATTICE_CHANCE: f32 = 0.3;
/// A cost map tells costs apart up to that of a penetration this many times the moving copy's size.
pub(super) const COST_MAP_RANGE: f32 = 2.5;
/// The penetration depth, in strides, that a cost map ignores, since a position between the lattice's may escape it.
pub(super) const COST_MAP_SLACK: f32 = 0.4;
/// A descent's first step is at most this many strides.
pub(super) const FIRST_DESCENT_STEP: f32 = 0.4;
/// How often a descent may keep its step because the best sample lay at the rim of the batch.
pub(super) const MOST_DESCENT_REPEATS: u32 = 2;
/// The descent of a tilt or a jump is given up if a coarse batch costs this many times the copy's best so far.
pub(super) const DESCENT_COST_LIMIT: f32 = 1.8;

// Moves.

/// A copy takes a nearby position at up to this many times its cost, so that it can drift along its neighbours.
pub(super) const SIDEWAYS_COST_RATIO: f32 = 1.001;
/// A copy tries a jump if it costs more than this share of what its best place elsewhere has lately cost.
pub(super) const JUMP_THRESHOLD: f32 = 0.65;
/// The share that the latest jump has in the moving average of what a copy's best place elsewhere costs.
pub(super) const JUMP_COST_SMOOTHING: f32 = 0.1;
/// Below this share of the largest size, a copy's chance to try a jump falls with its size. Small copies find holes so
/// easily that they would otherwise never make the large ones yield.
pub(super) const ALWAYS_JUMPING_SIZE: f32 = 0.6;
/// A jump samples the strip in this many of the shape's orientations, evenly spread.
pub(super) const VARIANTS_A_JUMP: usize = 2;
/// A copy tries a swap if it costs more than this share of what its best place elsewhere has lately cost.
pub(super) const SWAP_THRESHOLD: f32 = 0.15;
/// A swap's partner is the most similar of this many copies drawn at random.
pub(super) const SWAP_CANDIDATES: u32 = 5;
/// No swap is tried with a partner whose dissimilarity reaches this many times the moving copy's size.
pub(super) const MOST_SWAP_DISSIMILARITY: f32 = 2.0;
/// A swap must bring the two copies' cost below this share of what it was.
pub(super) const SWAP_COST_RATIO: f32 = 0.9;

// Mates.

/// A copy that still collides after its move tries so many shifts of its mates' phase along each axis.
pub(super) const PHASE_SHIFTS_A_MOVE: u32 = 2;
/// A layout's phase is taken from one of a group's first so many copies.
pub(super) const MOST_PHASE_WITNESSES: usize = 8;

// Separation.

/// The chance that a copy which a move has hit is moved next, so that a push can cross the strip within one sweep.
pub(super) const PUSH_ON_CHANCE: f32 = 0.25;
/// A sweep counts as an improvement if it brings the total loss below this share of the attempt's least.
pub(super) const IMPROVEMENT_RATIO: f32 = 0.98;
/// The separator gives up after this many sweeps in a row without an improvement.
pub(super) const MOST_SWEEPS_WITHOUT_IMPROVEMENT: u32 = 160;
/// It gives up after this many if its least loss is hopeless.
pub(super) const MOST_HOPELESS_SWEEPS: u32 = 54;
/// In overlap minimisation, a loss is hopeless if it is this many times the greatest with which a layout is expanded.
pub(super) const HOPELESS_LOSS_RATIO: f32 = 1.3;

// Exploration and compression. A shrink ratio says how much shorter than the incumbent an attempt's strip is, as a
// share of the incumbent's length or of the reach, whichever is less.

/// The reach, over which the copies can make up for one cut in the strip, is this many times the longest copy.
pub(super) const REACH_IN_COPIES: i32 = 12;
/// The shrink ratio with which exploration starts, and which compression never exceeds.
pub(super) const MOST_SHRINK: f32 = 0.02;
/// Exploration halves its first shrink ratio after each failure, down to this.
pub(super) const LEAST_EXPLORATION_SHRINK: f32 = 0.005;
/// Shrinking at the least ratio is retried this often for each whole reach in the strip: another cut may yet succeed.
pub(super) const FAILURES_A_REACH: i32 = 4;
/// The shrink ratio at which overlap is minimised, and at which the pool's layouts are compared.
pub(super) const OVERLAP_SHRINK: f32 = 0.012;
/// The shrink ratio to which a layout is expanded falls by this much after each failure, until there is a new incumbent.
pub(super) const EXPANDED_SHRINK_STEP: f32 = 0.0003;
/// An infeasible layout is expanded if it ranks among this many best in the pool.
pub(super) const EXPANDED_RANKS: usize = 6;
/// The chance that a layout which failed to separate when expanded goes back to overlap minimisation.
pub(super) const RETRY_AFTER_EXPANDING_CHANCE: f32 = 0.7;
/// How many infeasible layouts each worker keeps.
pub(super) const POOL_SIZE: usize = 16;
/// The factor on the pool's losses whenever a layout is offered to it, so that no lucky layout stays for ever.
pub(super) const POOL_AGEING: f32 = 1.03;
/// Each of the two copies that a disruption swaps is the largest of this many drawn at random.
pub(super) const DISRUPTION_CANDIDATES: usize = 3;
/// A disruption draws at most this many copies in search of candidates, since there may be none.
pub(super) const MOST_DISRUPTION_DRAWS: u32 = 64;
/// The chance that a disruption swaps the regions around its two copies, and not the copies alone.
pub(super) const REGION_SWAP_CHANCE: f32 = 0.5;
/// The shrink ratio with which compression starts.
pub(super) const FIRST_COMPRESSION_SHRINK: f32 = 0.002;
/// The factor on compression's shrink ratio after a success.
pub(super) const COMPRESSION_SHRINK_GROWTH: f32 = 1.5;
/// The factor on compression's shrink ratio after a failure.
pub(super) const COMPRESSION_SHRINK_DECAY: f32 = 0.7;
/// The chance that an attempt to compress begins by tilting a group of parallel copies.
pub(super) const TILT_TOGETHER_CHANCE: f32 = 0.2;
/// The share by which an initial layout that will not separate is first lengthened.
pub(super) const FIRST_ROOM: f32 = 0.002;
/// The factor on that share each time that it is lengthened at the same place.
pub(super) const ROOM_GROWTH: f32 = 1.4;
/// That share grows no further than this.
pub(super) const MOST_ROOM: f32 = 0.02;
/// Where garments may point either way, the chance that a disruption turns one or two round.
pub(super) const GARMENT_TURN_CHANCE: f32 = 0.1;

// The schedule.

/// The first cycle lasts at least this many seconds for each copy and contender.
pub(super) const FIRST_CYCLE_SECONDS_A_COPY: f64 = 0.005;
/// Where there are several contenders, there are at least this many cycles, however short that makes the first.
pub(super) const LEAST_RACE_CYCLES: i32 = 3;
/// Each cycle ends this many times as late as the one before.
pub(super) const CYCLE_GROWTH: f64 = 2.0;
/// A contender that is longer than the leader by this share gets half the leader's time.
pub(super) const HALVING_LAG: f64 = 0.002;
/// One that would get less than this share of the leader's time is dropped.
pub(super) const LEAST_CLAIM: f64 = 0.05;
/// At most this many freedoms contend.
pub(super) const MOST_FREEDOMS: usize = 3;
/// Smaller tilts, in degrees, are not explored but left to compaction.
pub(super) const LEAST_EXPLORED_TILT_DEG: f64 = 10.0;
/// Angles other than quarter turns are explored only if all threads together have this many seconds for each pair of
/// variants. Building the tables then takes up to about a tenth of the time.
pub(super) const SECONDS_A_PAIR_OF_VARIANTS: f64 = 2.5e-4;
/// Shorter layouts are offered at this interval, which keeps the cost of verifying them near 2%.
pub(super) const OFFER_SECONDS_A_COPY: f64 = 0.001;

// Fillers.

/// A filler's size is at most this share of the largest copy's.
pub(super) const FILLER_SIZE: f64 = 0.3;
/// The fillers' hulls have at most this share of all the copies' area.
pub(super) const FILLER_AREA_SHARE: f64 = 0.02;

// Sections.

/// A section has at least this many copies.
pub(super) const LEAST_SECTION_COPIES: usize = 64;
/// A section is at least this many times as long as the longest copy, so that its straight ends waste little.
pub(super) const LEAST_SECTION_LENGTH: i32 = 2;
/// A section that is cut from a layout is on average at least this many times as long as the longest copy, since the
/// copies at its ends cannot move.
pub(super) const LEAST_CUT_LENGTH: i32 = 3;
/// A cut strays from its even place by up to this share of a section's length.
pub(super) const CUT_JITTER: f64 = 0.25;
/// The layout is cut anew when all threads together have spent this many seconds for each copy.
pub(super) const CUT_THREAD_SECONDS_A_COPY: f64 = 0.02;
/// The share of a cycle in which the sections are compressed joined.
pub(super) const JOINTS_SHARE: f64 = 0.2;
/// That share, if they must also make way for pins and flaws.
pub(super) const DRAFT_JOINTS_SHARE: f64 = 0.5;
/// An order is searched whole if its pinned copies and flaws have more than this share of the other copies' area.
pub(super) const MOST_DRAFTED_FIXED_SHARE: f64 = 0.05;
/// No symmetric layout is searched if more than this share of the area is in copies that have no equal to pair with.
pub(super) const MOST_SINGLE_SHARE: f64 = 0.25;

// Sheets.

/// The chance that a jump stays on the copy's own sheet. Otherwise it goes to any.
pub(super) const OWN_SHEET_CHANCE: f32 = 0.3;
/// A trial of other stock, or of a handful from the tray, gets the whole time over this.
pub(super) const SHEET_SLICES: f64 = 12.0;
/// The share of the time, at its end, in which each sheet of the best layout is compressed.
pub(super) const SHEET_COMPRESSION_SHARE: f64 = 0.1;
/// A handful from the tray has this share of the area that is still free.
pub(super) const WAITING_SHARE_OF_ROOM: f64 = 0.5;
/// Other stock is tried if the copies need be no denser on it than the first of these, or than they are by the second.
pub(super) const HOPEFUL_DENSITY: f64 = 0.9;
pub(super) const MOST_DENSITY_GAIN: f64 = 0.06;
/// It counts as easy if they may be less dense by this.
pub(super) const SAFE_DENSITY_MARGIN: f64 = 0.02;
/// At most so many sheets come in the place of those that are given up.
pub(super) const MOST_TAKEN_SHEETS: usize = 8;
/// Pairs to exchange are drawn from at most so many sheets.
pub(super) const MOST_EXCHANGED_SHEETS: usize = 24;

// Compaction.

/// How much is left to compaction.
pub(super) struct Reliance {
    /// New layouts are compacted as they come for as long as that takes no more than this share of the time.
    pub time_share: f64,
    /// The trust region's first size grows to at most this share of the largest copy's radius.
    pub most_trust: f64,
    /// The first and the least shrink ratio to which a promising infeasible layout is expanded.
    pub first_expanded_shrink: f32,
    pub least_expanded_shrink: f32,
}

impl Reliance {
    /// Copies that tilt can get out of far deeper collisions than those that only shift.
    pub fn of(problem: &Problem) -> Self {
        let shapes = problem.shape_of_copy.iter().map(|&shape| &problem.shapes[shape]);
        let tilting_surplus: f64 = shapes.map(|shape| if shape.can_tilt() { shape.area } else { -shape.area }).sum();
        if tilting_surplus > 0.0 { Self::TILTING } else { Self::SHIFTING }
    }

    const SHIFTING: Self =
        Self { time_share: 0.07, most_trust: LEAST_TRUST, first_expanded_shrink: 0.004, least_expanded_shrink: 0.001 };
    const TILTING: Self =
        Self { time_share: 0.2, most_trust: 0.06, first_expanded_shrink: 0.008, least_expanded_shrink: 0.004 };
}

/// The trust region's first size in the first compaction, as a share of the largest copy's radius.
pub(super) const LEAST_TRUST: f64 = 0.01;
/// Large steps cost much on finely curved outlines. So that share doubles after a compaction which took less than the
/// first of these many times the estimate, and halves after one which took more than the second.
pub(super) const QUICK_COMPACTION: f64 = 3.0;
pub(super) const SLOW_COMPACTION: f64 = 8.0;
/// A layout that failed to separate is compacted if its deepest collision, as a share of the largest copy's size, is
/// within this many times that share.
pub(super) const DEPTH_IN_TRUSTS: f64 = 2.5;
/// A track's last layout is compacted too, unless that alone would take more than this share of the time.
pub(super) const MOST_COMPACTION_SHARE: f64 = 0.25;
/// The search ends this many times a compaction's expected duration before its time is up.
pub(super) const LAST_COMPACTION_RESERVE: f64 = 1.5;
/// A step that shortens the strip by less than this share is idle.
pub(super) const LEAST_COMPACTION_GAIN: f64 = 1e-4;
/// The factor on the trust region's size after an idle step.
pub(super) const TRUST_DECAY: f64 = 0.4;
/// Compaction goes on to clear the overlaps that are left after this many idle steps, or this many in all.
pub(super) const MOST_IDLE_STEPS: usize = 2;
pub(super) const MOST_COMPACTION_STEPS: usize = 60;
