//! Upsets a layout that the search is stuck in, by changes that no move of a single copy would make.

use rand::RngExt;

use super::Random;
use super::tuning::{KICK_CANDIDATES, KICKS_WITH_SURROUNDINGS};
use crate::geometry::{Pose, angle_between};
use crate::kernel::{GridRect, Position, Problem, Variant};

/// Makes two large copies change places. The result collides, but keeps its length where the copies allow.
pub(super) fn kick(problem: &Problem, layout: &mut [Position], random: &mut Random) {
    let Some(first) = large_copy(problem, layout, None, random) else { return };
    let unlike = problem.variant(layout[first].variant).shape;
    let Some(second) = large_copy(problem, layout, Some(unlike), random) else { return };
    let (one, other, length) = (layout[first], layout[second], problem.length(layout));
    if random.random::<f32>() < KICKS_WITH_SURROUNDINGS {
        exchange_surroundings(problem, layout, [one, other], random.random());
    } else {
        (layout[first], layout[second]) =
            (Position { variant: one.variant, ..other }, Position { variant: other.variant, ..one });
    }
    layout.iter_mut().for_each(|position| *position = problem.clamped(*position, length));
}

/// Tilts a copy and all that lie parallel to it the same way, if they may: in a stack none can tilt alone.
pub(super) fn tilt_together(problem: &Problem, layout: &mut [Position], random: &mut Random) {
    let doubled_angle = |position: &Position| 2.0 * problem.variant(position.variant).orientation.rotation_deg;
    let (model, onward) = (doubled_angle(&layout[random.random_range(0..layout.len())]), random.random());
    for position in layout.iter_mut().filter(|position| angle_between(doubled_angle(position), model) < 1e-6) {
        *position = problem
            .tilted(position.variant, onward)
            .map_or(*position, |variant| problem.turned_in_place(*position, variant));
    }
}

/// The largest of a few loose copies drawn at random.
fn large_copy(problem: &Problem, layout: &[Position], unlike: Option<usize>, random: &mut Random) -> Option<usize> {
    let drawn =
        (0..64).map(|_| random.random_range(0..layout.len())).map(|copy| (copy, problem.variant(layout[copy].variant)));
    let eligible = drawn.filter(|(_, variant)| Some(variant.shape) != unlike && variant.pinned_cell().is_none());
    eligible.take(KICK_CANDIDATES).max_by(|a, b| a.1.size.total_cmp(&b.1.size)).map(|(copy, _)| copy)
}

/// Exchanges all that lies in two boxes of one size around the spots, so that good fits travel together.
fn exchange_surroundings(problem: &Problem, layout: &mut [Position], positions: [Position; 2], half_turn: bool) {
    let [one, other] = positions.map(|position| GridRect::around(problem, position, 0));
    let (half_length, half_width) = (one.length().max(other.length()) / 2, one.width().max(other.width()) / 2);
    let (right, top) = (problem.length(layout) - half_length, problem.rows - half_width);
    let [one, other] =
        positions.map(|position| (position.x.min(right).max(half_length), position.y.min(top).max(half_width)));
    for position in layout {
        let holds =
            |((x, y), _): &((i32, i32), _)| (position.x - x).abs() < half_length && (position.y - y).abs() < half_width;
        let Some((from, to)) = [(one, other), (other, one)].into_iter().find(holds) else { continue };
        let (dx, dy) = (position.x - from.0, position.y - from.1);
        *position = if half_turn {
            let Variant { shape, orientation, .. } = *problem.variant(position.variant);
            let variant =
                problem.variant_with(shape, orientation.then(Pose::turned(false, 180.0))).unwrap_or(position.variant);
            Position { variant, x: to.0 - dx, y: to.1 - dy }
        } else {
            Position { x: to.0 + dx, y: to.1 + dy, ..*position }
        };
    }
}
