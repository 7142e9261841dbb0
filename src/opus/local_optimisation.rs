//! Slides the pieces left and down until none can move (section 4.1.7).

use crate::kernel::{CollisionDetector, GridRect, IndexedLayout, Position};
use crate::model::{Stop, Stopped};

/// Moves by `step` cells at a time, and calls `on_move` after each piece has come to rest.
/// A piece that a relaxed bin left above the fabric may stay there, but never rises.
pub(super) fn slide(
    indexed: &mut IndexedLayout,
    detector: &CollisionDetector,
    step: i32,
    stop: &Stop,
    mut on_move: impl FnMut(&IndexedLayout, usize),
) -> Result<(), Stopped> {
    let problem = detector.problem;
    let diagonal = (f64::from(step) / std::f64::consts::SQRT_2).round() as i32;
    let directions = [(-step, 0), (-diagonal, -diagonal), (-diagonal, diagonal), (0, -step)];
    let mut order: Vec<usize> = (0..problem.copies()).collect();
    // Only a piece that another has moved away from can move again.
    let mut may_move = vec![true; indexed.positions().len()];
    while may_move[..order.len()].contains(&true) {
        order.sort_by_cached_key(|&copy| {
            let rect = GridRect::around(problem, indexed.positions()[copy], 0);
            (rect.left, rect.bottom)
        });
        for &copy in &order {
            if !may_move[copy] {
                continue;
            }
            stop.check()?;
            let start = indexed.positions()[copy];
            let rest = come_to_rest(indexed, detector, copy, directions);
            if rest != start {
                indexed.place(copy, rest);
                indexed.for_each_near(GridRect::around(problem, start, step), |other| may_move[other] = true);
                on_move(indexed, copy);
            }
            may_move[copy] = false;
        }
    }
    Ok(())
}

fn come_to_rest(
    indexed: &IndexedLayout,
    detector: &CollisionDetector,
    copy: usize,
    directions: [(i32, i32); 4],
) -> Position {
    let problem = detector.problem;
    let mut position = indexed.positions()[copy];
    let [along, across] = problem.variant(position.variant).constraints;
    let mut blocked_in_a_row = 0;
    for (dx, dy) in directions.into_iter().cycle() {
        while let Some((x, y)) = along.step(position.x, dx).zip(across.step(position.y, dy)) {
            let next = Position { x, y, ..position };
            let rect = GridRect::around(problem, next, 0);
            let inside = rect.left >= 0 && rect.bottom >= 0 && (dy <= 0 || rect.top <= problem.rows);
            if !(inside && indexed.is_free(detector, copy, next)) {
                break;
            }
            (position, blocked_in_a_row) = (next, 0);
        }
        blocked_in_a_row += 1;
        if blocked_in_a_row == directions.len() {
            break;
        }
    }
    position
}
