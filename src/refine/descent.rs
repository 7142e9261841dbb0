//! Refines a sample by a pattern search, which does the job of coordinate descent along both axes at once.

use std::ops::RangeInclusive;

use rand::Rng;

use super::evaluator::{Sample, SampleEvaluator};
use super::sampler::Sampler;
use super::tuning::{FIRST_DESCENT_STEP, MOST_DESCENT_REPEATS};
use crate::kernel::{AxisConstraint, BATCH_SIDE, COARSEST_LEVEL, GridRect, Position, SampleBatch};

/// A batch sums its costs in 16 bits. They are scaled so that the cost to beat becomes this, with room above it.
const SCALED_COST: f32 = 24_000.0;

/// Moves to the cheapest of a batch of samples around the position, and repeats with ever finer steps, down to a cell.
/// Costs are told apart up to about `cost_to_beat`. Gives up if a coarse batch has none within `cost_limit`.
pub(super) fn descend(
    evaluator: &mut SampleEvaluator,
    sampler: &mut Sampler,
    start: Position,
    cost_to_beat: f32,
    cost_limit: f32,
) -> Option<Sample> {
    let (problem, room) = (evaluator.problem(), evaluator.room_at(start.x));
    let (own, factor) = (problem.variant(start.variant), SCALED_COST / cost_to_beat);
    let (left, bottom) = (room.rect.left + own.half_length, room.rect.bottom + own.half_width);
    let (right, top) = (room.rect.right - own.half_length, room.rect.top - own.half_width);
    // The step between samples is two to this power of cells.
    let mut level = ((sampler.stride(own) as f32 * FIRST_DESCENT_STEP) as u32).max(1).ilog2().min(COARSEST_LEVEL);
    let (mut position, [along, across]) = (evaluator.clamped(start, room), evaluator.constraints(start.variant, room));
    // `neighbours` holds all that can be hit within `covered`, so the finer batches seldom need a new search.
    let (mut neighbours, mut covered) = (Vec::with_capacity(24), GridRect::EMPTY);
    let mut repeats_left = MOST_DESCENT_REPEATS;
    loop {
        // The no-fit tables have no level 1.
        level -= u32::from(level == 1);
        let (extent, random_bits) = ((BATCH_SIDE as i32 - 1) << level, sampler.random.next_u32());
        // A batch has no middle sample, so the position takes one of the four nearest to its middle.
        let x = (position.x - ((3 + (random_bits & 1) as i32) << level)).min(right - extent).max(left);
        let y = (position.y - ((3 + (random_bits >> 1 & 1) as i32) << level)).min(top - extent).max(bottom);
        let corners = [Position { x, y, ..position }, Position { x: x + extent, y: y + extent, ..position }];
        let region = GridRect::around_all(problem, corners);
        if !covered.contains(region) {
            covered = region;
            evaluator.find_neighbours(&mut neighbours, position.variant, region, factor);
        }
        let open_columns = open_lines(along, x..=right, level);
        let open_rows = open_lines(across, y..=top, level);
        let (cost, cheapest) =
            evaluator.evaluate_batch(SampleBatch { x, y, level, open_columns, open_rows }, &neighbours);
        if cost == u16::MAX {
            return None;
        }
        // Choosing at random among equals spreads the free space about.
        let first_tried = random_bits >> 8 & 63;
        let chosen = ((cheapest.rotate_right(first_tried).trailing_zeros() + first_tried) & 63) as i32;
        let found = Position { x: x + ((chosen & 7) << level), y: y + ((chosen >> 3) << level), ..position };
        let is_at_rim = (found.x - position.x).abs().max((found.y - position.y).abs()) >= 3 << level;
        let cost = f32::from(cost) / factor;
        position = evaluator.clamped(found, room);
        if is_at_rim && repeats_left > 0 && cost > 0.0 {
            repeats_left -= 1;
        } else if level == 0 {
            return Some(Sample { position, cost });
        } else if cost > cost_limit {
            return None;
        } else {
            level = level.saturating_sub(2);
        }
    }
}

/// A bit for each of a batch's columns or rows, from the first of `cells` on, that lies within them and is allowed.
#[inline(always)]
fn open_lines(constraint: AxisConstraint, cells: RangeInclusive<i32>, level: u32) -> u8 {
    let count = (((cells.end() - cells.start()) >> level) + 1).clamp(0, BATCH_SIDE as i32);
    if matches!(constraint, AxisConstraint::Free) {
        return ((1u32 << count) - 1) as u8;
    }
    (0..count).map(|line| u8::from(constraint.allows_near(cells.start() + (line << level), 1 << level)) << line).sum()
}
