//! Global optimisation: moves the rightmost piece into the leftmost gap that holds it (section 4.1.8).

use super::local_optimisation::slide;
use crate::kernel::{CollisionDetector, IndexedLayout, Position, Problem};
use crate::model::{Stop, Stopped};

/// Repeats until the rightmost piece finds no gap, sliding all pieces after each move. Gaps are sought on a
/// `grid` x `grid` lattice. If `stop` falls due, the layout so far is returned, which is feasible.
pub(crate) fn relocate(
    problem: &Problem,
    layout: Vec<Position>,
    grid: u32,
    step: i32,
    stop: &Stop,
    mut on_move: impl FnMut(&[Position], usize),
) -> Vec<Position> {
    let mut indexed = IndexedLayout::new(problem, layout);
    while let Some(copy) = (0..problem.copies()).max_by_key(|&copy| problem.end_of(indexed.positions()[copy])) {
        let detector = problem.detector();
        let Ok(Some(position)) = leftmost_gap(&indexed, &detector, copy, grid.into(), stop) else { break };
        on_move(indexed.without_obstacles(), copy);
        indexed.place(copy, position);
        on_move(indexed.without_obstacles(), copy);
        if slide(&mut indexed, &detector, step, stop, |_, _| ()).is_err() {
            break;
        }
        on_move(indexed.without_obstacles(), copy);
    }
    indexed.without_obstacles().to_vec()
}

fn leftmost_gap(
    indexed: &IndexedLayout,
    detector: &CollisionDetector,
    copy: usize,
    grid: i64,
    stop: &Stop,
) -> Result<Option<Position>, Stopped> {
    let problem = detector.problem;
    let length = problem.end_of(indexed.positions()[copy]);
    for column in 0..grid {
        stop.check()?;
        for row in 0..grid {
            for variant in problem.variants_of(problem.shape_of_copy[copy]) {
                let (half_length, half_width) =
                    (problem.variant(variant).half_length, problem.variant(variant).half_width);
                let x = half_length + (i64::from(length) * column / grid) as i32;
                let y = half_width + (i64::from(problem.rows - 2 * half_width) * row / (grid - 1).max(1)) as i32;
                let position = problem.clamped(Position { variant, x, y }, length);
                if problem.end_of(position) < length
                    && problem.variant(variant).least_strip_length < length
                    && indexed.is_free(detector, copy, position)
                {
                    return Ok(Some(position));
                }
            }
        }
    }
    Ok(None)
}
