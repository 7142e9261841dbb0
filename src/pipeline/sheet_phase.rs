//! On sheets the search leaves the phase of mates alone, so it must begin as one at which they fit.

use crate::geometry::{Bounds, Point};
use crate::model::{Job, Repeat};

/// So many evenly spaced phases are tried.
const PHASES: u32 = 128;

/// A mate as it would lie at the first phase, anywhere along the repeat.
pub(super) struct Mate {
    pub bounds: Bounds,
    /// It moves back as the phase moves forward if this is -1.
    pub sign: f64,
}

/// The part of the largest sheet that pieces may lie in. `None` on a roll.
pub(super) fn largest_room(job: &Job) -> Option<Bounds> {
    let in_stock = job.fabric.sheet_kinds().into_iter().filter(|kind| kind.count > 0);
    in_stock.map(|kind| kind.usable).max_by(|a, b| a.area().total_cmp(&b.area()))
}

/// How far the phase must move along this axis for each mate to fit the room. It stays if they do, or if no phase helps.
pub(super) fn shift_to_fit(mates: &[Mate], room: Bounds, axis: usize, repeat: Repeat, tolerance: f64) -> f64 {
    let along = |at: Point| [at.x, at.y][axis];
    // Where the last of them ends, if all fit. The search's grid may cost the match tolerance at each edge.
    let last_end = |shift: f64| {
        mates.iter().try_fold(0.0, |last: f64, Mate { bounds, sign }| {
            let lead = (along(bounds.min - room.min) + sign * shift - tolerance).rem_euclid(repeat.period) + tolerance;
            let end = lead + along(bounds.size());
            (end + tolerance <= along(room.size())).then_some(last.max(end))
        })
    };
    if last_end(0.0).is_some() {
        return 0.0;
    }
    let shifts = (0..PHASES).map(|step| repeat.period * f64::from(step) / f64::from(PHASES));
    let fitting = shifts.filter_map(|shift| Some((shift, last_end(shift)?)));
    fitting.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |(shift, _)| shift)
}
