//! Disrupts a layout that the search is stuck in, by changes that no move of a single copy would make.

use rand::RngExt;

use super::Random;
use super::tuning::{DISRUPTION_CANDIDATES, MOST_DISRUPTION_DRAWS, REGION_SWAP_CHANCE};
use crate::geometry::angle_between;
use crate::kernel::{GridRect, Position, Problem};

/// Swaps two large copies of different shapes. The result is no longer, but copies may collide or leave the strip.
pub(super) fn disrupt(problem: &Problem, layout: &mut [Position], random: &mut Random) {
    let Some(first) = large_copy(problem, layout, None, random) else { return };
    let first_shape = problem.variant(layout[first].variant).shape;
    let Some(second) = large_copy(problem, layout, Some(first_shape), random) else { return };
    let (one, other, length) = (layout[first], layout[second], problem.length(layout));
    if random.random::<f32>() < REGION_SWAP_CHANCE {
        swap_regions(problem, layout, [one, other], random.random());
    } else {
        layout[first] = Position { variant: one.variant, ..other };
        layout[second] = Position { variant: other.variant, ..one };
    }
    for position in layout {
        position.x -= (problem.end_of(*position) - length).max(0);
    }
}

/// Turns one garment round, or two that point opposite ways. Their copies then share out the places that they had,
/// the largest first, each taking the one that it fills best.
pub(super) fn turn_garments(problem: &Problem, garments: &[Vec<usize>], layout: &mut [Position], random: &mut Random) {
    let [first, second] = [0; 2].map(|_| &garments[random.random_range(0..garments.len())]);
    let points_forward = |copies: &[usize]| problem.variant(layout[copies[0]].variant).orientation.points_forward();
    let mut copies = first.clone();
    if points_forward(first) != points_forward(second) {
        copies.extend(second);
    }
    let size = |&copy: &usize| problem.variant(layout[copy].variant).size;
    copies.sort_by(|a, b| size(b).total_cmp(&size(a)));
    let mut places: Vec<Position> = copies.iter().map(|&copy| layout[copy]).collect();
    let turned: Option<Vec<u32>> = places.iter().map(|place| problem.reversed(place.variant)).collect();
    let (Some(turned), length) = (turned, problem.length(layout)) else { return };
    for (copy, variant) in copies.into_iter().zip(turned) {
        let misfit = |&place: &usize| problem.variant(variant).dissimilarity(problem.variant(places[place].variant));
        let best = (0..places.len()).min_by(|a, b| misfit(a).total_cmp(&misfit(b))).unwrap_or_default();
        layout[copy] = problem.clamped(Position { variant, ..places.swap_remove(best) }, length);
    }
}

/// Tilts a random copy and all that lie parallel to it, where they may: in a tight stack none can tilt alone.
pub(super) fn tilt_together(problem: &Problem, layout: &mut [Position], random: &mut Random) {
    // Copies that lie a half turn apart are parallel too, and doubling makes their angles equal.
    let doubled_angle = |position: &Position| 2.0 * problem.variant(position.variant).orientation.rotation_deg;
    let chosen_angle = doubled_angle(&layout[random.random_range(0..layout.len())]);
    let counter_clockwise = random.random();
    for position in layout {
        if angle_between(doubled_angle(position), chosen_angle) < 1e-6
            && let Some(variant) = problem.tilted(position.variant, counter_clockwise)
        {
            *position = problem.rotated_in_place(*position, variant);
        }
    }
}

/// The largest of a few movable copies drawn at random.
fn large_copy(
    problem: &Problem,
    layout: &[Position],
    excluded_shape: Option<usize>,
    random: &mut Random,
) -> Option<usize> {
    let drawn = (0..MOST_DISRUPTION_DRAWS).map(|_| random.random_range(0..layout.len()));
    let drawn = drawn.map(|copy| (copy, problem.variant(layout[copy].variant)));
    let eligible = drawn.filter(|(_, variant)| Some(variant.shape) != excluded_shape && variant.is_movable());
    eligible.take(DISRUPTION_CANDIDATES).max_by(|a, b| a.1.size.total_cmp(&b.1.size)).map(|(copy, _)| copy)
}

/// Swaps the copies whose centres lie in two equal boxes around the positions, so that good fits move together.
fn swap_regions(problem: &Problem, layout: &mut [Position], around: [Position; 2], with_half_turn: bool) {
    let [one, other] = around.map(|position| GridRect::around(problem, position, 0));
    let (half_length, half_width) = (one.length().max(other.length()) / 2, one.width().max(other.width()) / 2);
    let (right, top) = (problem.length(layout) - half_length, problem.rows - half_width);
    let [one, other] = around.map(|centre| (centre.x.min(right).max(half_length), centre.y.min(top).max(half_width)));
    for position in layout {
        let is_within =
            |(x, y): (i32, i32)| (position.x - x).abs() < half_length && (position.y - y).abs() < half_width;
        let Some((from, to)) = [(one, other), (other, one)].into_iter().find(|&(from, _)| is_within(from)) else {
            continue;
        };
        let (dx, dy) = (position.x - from.0, position.y - from.1);
        *position = if with_half_turn {
            let opposite = problem.variant(position.variant).opposite;
            Position { variant: opposite.unwrap_or(position.variant), x: to.0 - dx, y: to.1 - dy }
        } else {
            Position { x: to.0 + dx, y: to.1 + dy, ..*position }
        };
    }
}
