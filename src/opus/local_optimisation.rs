//! Slides the pieces left and down until none can move (section 4.1.7).

use crate::geometry::{Board, Collider, Spot, Window};
use crate::model::{Stop, Stopped};

/// Moves by `step` cells at a time, and calls `on_move` after each piece has come to rest.
/// A piece that a relaxed bin left above the fabric may stay there, but never rises.
pub(super) fn slide(
    board: &mut Board,
    collider: &Collider,
    step: i32,
    stop: &Stop,
    mut on_move: impl FnMut(&Board, usize),
) -> Result<(), Stopped> {
    let problem = collider.problem;
    let diagonal = (f64::from(step) / std::f64::consts::SQRT_2).round() as i32;
    let directions = [(-step, 0), (-diagonal, -diagonal), (-diagonal, diagonal), (0, -step)];
    let mut order: Vec<usize> = (0..problem.copies()).collect();
    // Only a piece that another has moved away from can move again.
    let mut may_move = vec![true; board.spots().len()];
    while may_move[..order.len()].contains(&true) {
        order.sort_by_cached_key(|&copy| {
            let window = Window::around(problem, board.spots()[copy], 0);
            (window.left, window.bottom)
        });
        for &copy in &order {
            if !may_move[copy] {
                continue;
            }
            stop.check()?;
            let start = board.spots()[copy];
            let rest = come_to_rest(board, collider, copy, directions);
            if rest != start {
                board.place(copy, rest);
                board.for_each_near(Window::around(problem, start, step), |other| may_move[other] = true);
                on_move(board, copy);
            }
            may_move[copy] = false;
        }
    }
    Ok(())
}

fn come_to_rest(board: &Board, collider: &Collider, copy: usize, directions: [(i32, i32); 4]) -> Spot {
    let problem = collider.problem;
    let mut spot = board.spots()[copy];
    let [along, across] = problem.variant(spot.variant).tracks;
    let mut blocked_in_a_row = 0;
    for (dx, dy) in directions.into_iter().cycle() {
        while let Some((x, y)) = along.step(spot.x, dx).zip(across.step(spot.y, dy)) {
            let next = Spot { x, y, ..spot };
            let window = Window::around(problem, next, 0);
            let inside = window.left >= 0 && window.bottom >= 0 && (dy <= 0 || window.top <= problem.rows);
            if !(inside && board.is_free(collider, copy, next)) {
                break;
            }
            (spot, blocked_in_a_row) = (next, 0);
        }
        blocked_in_a_row += 1;
        if blocked_in_a_row == directions.len() {
            break;
        }
    }
    spot
}
