//! What to expect of ratios once they have been nested for long, from the little that brief nestings show.

use crate::plan::Problem;

/// A brief nesting misses its ratio's usual length by up to this share, by luck that a long one evens out. A plan that
/// chased it would pay for nothing with lays and extra garments.
const LUCK: f64 = 0.01;
const MOST_HOPE: f64 = 0.2;

/// Takes each nested length toward its estimate by what luck may explain. What fits the table stays as it is.
pub(super) fn without_luck(mut problem: Problem) -> Problem {
    let (lengths, longest) = (problem.lengths.clone(), problem.longest_marker);
    for (ratio, length) in problem.lengths.nested.iter_mut().filter(|(_, length)| **length <= longest) {
        *length = lengths.estimate(ratio).clamp(*length * (1.0 - LUCK), *length * (1.0 + LUCK)).min(longest);
    }
    problem
}

/// Takes every ratio that has not been nested to be a little tighter than the tightest that has, so that new ones are
/// tried. They must fit the table as before.
pub(super) fn with_hope(mut problem: Problem) -> Problem {
    let lengths = &mut problem.lengths;
    let tightest = lengths.nested.iter().map(|(ratio, length)| length / lengths.estimate(ratio)).fold(1.0, f64::min);
    let share = (tightest - LUCK).max(1.0 - MOST_HOPE);
    for length in lengths.per_garment.iter_mut().chain([&mut lengths.per_marker]) {
        *length *= share;
    }
    lengths.doubt = (1.0 + lengths.doubt) / share - 1.0;
    problem
}
