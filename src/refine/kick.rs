//! Upsets a layout that the search is stuck in, by changes that no move of a single copy would make.

use rand::RngExt;

use super::Random;
use super::tuning::{KICK_CANDIDATES, KICKS_WITH_SURROUNDINGS};
use crate::geometry::{Pose, Problem, Spot, Variant, Window, angle_between};

/// Makes two large copies change places. The result collides, but keeps its length where the copies allow.
pub(super) fn kick(problem: &Problem, layout: &mut [Spot], random: &mut Random) {
    let Some(first) = large_copy(problem, layout, None, random) else { return };
    let unlike = problem.variant(layout[first].variant).shape;
    let Some(second) = large_copy(problem, layout, Some(unlike), random) else { return };
    let (one, other, length) = (layout[first], layout[second], problem.length(layout));
    if random.random::<f32>() < KICKS_WITH_SURROUNDINGS {
        exchange_surroundings(problem, layout, [one, other], random.random());
    } else {
        (layout[first], layout[second]) =
            (Spot { variant: one.variant, ..other }, Spot { variant: other.variant, ..one });
    }
    layout.iter_mut().for_each(|spot| *spot = problem.clamped(*spot, length));
}

/// Tilts a copy and all that lie parallel to it the same way, if they may: in a stack none can tilt alone.
pub(super) fn tilt_together(problem: &Problem, layout: &mut [Spot], random: &mut Random) {
    let doubled_angle = |spot: &Spot| 2.0 * problem.variant(spot.variant).turn.rotation_deg;
    let (model, onward) = (doubled_angle(&layout[random.random_range(0..layout.len())]), random.random());
    for spot in layout.iter_mut().filter(|spot| angle_between(doubled_angle(spot), model) < 1e-6) {
        *spot = problem.tilted(spot.variant, onward).map_or(*spot, |variant| problem.turned_in_place(*spot, variant));
    }
}

/// The largest of a few loose copies drawn at random.
fn large_copy(problem: &Problem, layout: &[Spot], unlike: Option<usize>, random: &mut Random) -> Option<usize> {
    let drawn =
        (0..64).map(|_| random.random_range(0..layout.len())).map(|copy| (copy, problem.variant(layout[copy].variant)));
    let eligible = drawn.filter(|(_, variant)| Some(variant.shape) != unlike && variant.pinned_cell().is_none());
    eligible.take(KICK_CANDIDATES).max_by(|a, b| a.1.size.total_cmp(&b.1.size)).map(|(copy, _)| copy)
}

/// Exchanges all that lies in two boxes of one size around the spots, so that good fits travel together.
fn exchange_surroundings(problem: &Problem, layout: &mut [Spot], spots: [Spot; 2], half_turn: bool) {
    let [one, other] = spots.map(|spot| Window::around(problem, spot, 0));
    let (half_length, half_width) = (one.length().max(other.length()) / 2, one.width().max(other.width()) / 2);
    let (right, top) = (problem.length(layout) - half_length, problem.rows - half_width);
    let [one, other] = spots.map(|spot| (spot.x.min(right).max(half_length), spot.y.min(top).max(half_width)));
    for spot in layout {
        let holds = |((x, y), _): &((i32, i32), _)| (spot.x - x).abs() < half_length && (spot.y - y).abs() < half_width;
        let Some((from, to)) = [(one, other), (other, one)].into_iter().find(holds) else { continue };
        let (dx, dy) = (spot.x - from.0, spot.y - from.1);
        *spot = if half_turn {
            let Variant { shape, turn, .. } = *problem.variant(spot.variant);
            let variant = problem.variant_with(shape, turn.then(Pose::turned(false, 180.0))).unwrap_or(spot.variant);
            Spot { variant, x: to.0 - dx, y: to.1 - dy }
        } else {
            Spot { x: to.0 + dx, y: to.1 + dy, ..*spot }
        };
    }
}
