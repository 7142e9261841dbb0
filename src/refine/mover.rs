//! Finds a better spot for one copy: samples, then descents from the best of them.

use std::ops::ControlFlow;

use multiversion::multiversion;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::tuning::{
    COARSE_STEP, CONTACT, DESCENTS, FAR_SAMPLES, FIRST_STEP, NEAR_SAMPLES, STEP_GROWTH, STEP_SHRINKING, TWIN_DISTANCE,
};
use crate::geometry::{Board, Collider, Pair, Spot, Variant, Window};

const AXES: [(i32, i32); 4] = [(1, 0), (0, 1), (1, 1), (1, -1)];

/// What a collision between two copies costs: `scale * (depth + contact)`.
#[derive(Clone, Copy)]
pub(super) struct Price {
    scale: f32,
    contact: f32,
}

impl Price {
    /// The sizes are the square roots of the hulls' areas, in cells.
    #[inline(always)]
    pub fn between(size: f32, other_size: f32, weight: f32) -> Self {
        Self { scale: weight * size.min(other_size), contact: CONTACT / 2.0 * (size + other_size) }
    }

    #[inline(always)]
    pub fn of(self, depth: f32) -> f32 {
        self.scale * (depth + self.contact)
    }
}

/// All that stays fixed while one copy looks for a spot.
pub(super) struct Move<'a> {
    pub board: &'a Board<'a>,
    pub collider: &'a Collider<'a>,
    pub copy: usize,
    pub length: i32,
    pub sizes: &'a [f32],
    /// Of this copy's collisions with each other copy.
    pub weights: &'a [f32],
}

#[derive(Clone, Copy)]
struct Judged {
    spot: Spot,
    cost: f32,
}

/// The copies around a spot with their tables looked up, so that spots close by are cheap to judge.
struct Neighbourhood<'a> {
    centre: Spot,
    margin: i32,
    neighbours: Vec<(Pair<'a>, i32, i32, Price)>,
}

/// The cheapest spot found, which costs no more than the present one. Adds the positions judged to `work`.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn best_spot(mover: &Move, present_cost: f32, random: &mut Xoshiro256PlusPlus, work: &mut u64) -> Spot {
    let present = mover.board.spots()[mover.copy];
    let own = mover.collider.problem.variant(present.variant);
    let thickness = 2.0 * own.half_length.min(own.half_width) as f32;
    let starts =
        mover.best_samples(Judged { spot: present, cost: present_cost }, (thickness * TWIN_DISTANCE) as i32, random);
    *work += u64::from(NEAR_SAMPLES + FAR_SAMPLES);

    let mut around = Neighbourhood { centre: present, margin: -1, neighbours: Vec::with_capacity(32) };
    let (first_step, coarse_step) = (thickness * FIRST_STEP, thickness * COARSE_STEP);
    let mut best = starts[0];
    for &start in starts.iter().filter(|start| start.cost.is_finite()) {
        let reached = mover.descend(&mut around, start, (first_step, coarse_step), random, work);
        if reached.cost < best.cost {
            best = reached;
        }
        if best.cost == 0.0 {
            break;
        }
    }
    mover.descend(&mut around, best, (coarse_step, 0.0), random, work).spot
}

impl<'a> Move<'a> {
    #[inline(always)]
    fn price(&self, other: usize) -> Price {
        Price::between(self.sizes[self.copy], self.sizes[other], self.weights[other])
    }

    /// The cheapest of the present spot and some random ones, cheapest first, no two within `apart` cells.
    #[inline(always)]
    fn best_samples(&self, present: Judged, apart: i32, random: &mut Xoshiro256PlusPlus) -> [Judged; DESCENTS] {
        let problem = self.collider.problem;
        let (here, own) = (present.spot, problem.variant(present.spot.variant));
        let variants = problem.variants_of(own.shape);
        let mut best = [Judged { cost: f32::INFINITY, ..present }; DESCENTS];
        best[0] = present;
        for sample in 0..NEAR_SAMPLES + FAR_SAMPLES {
            let variant = random.random_range(variants.clone());
            let Variant { half_length, half_width, least_end, .. } = *problem.variant(variant);
            if least_end > self.length {
                continue;
            }
            let (along, across) = if sample < NEAR_SAMPLES {
                (here.x - own.half_length..=here.x + own.half_length, here.y - own.half_width..=here.y + own.half_width)
            } else {
                (half_length..=self.length - half_length, half_width..=problem.rows - half_width)
            };
            let spot = problem
                .clamped(Spot { variant, x: random.random_range(along), y: random.random_range(across) }, self.length);
            let Some(cost) = self.cost_below(spot, best[DESCENTS - 1].cost) else { continue };
            let is_twin = |kept: &Judged| {
                kept.spot.variant == variant && (kept.spot.x - spot.x).abs().max((kept.spot.y - spot.y).abs()) <= apart
            };
            let replaced = best.iter().position(is_twin).unwrap_or(DESCENTS - 1);
            if cost < best[replaced].cost {
                best[replaced] = Judged { spot, cost };
                best.sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost));
            }
        }
        best
    }

    /// The spot's cost, unless it reaches `limit`.
    #[inline(always)]
    fn cost_below(&self, spot: Spot, limit: f32) -> Option<f32> {
        let mut cost = 0.0;
        let search = self.board.visit_near(
            Window::around(self.collider.problem, spot, 0),
            #[inline(always)]
            |other| {
                let fixed = self.board.spots()[other];
                if other != self.copy
                    && let Some(depth) =
                        self.collider.pair(fixed.variant, spot.variant).depth(spot.x - fixed.x, spot.y - fixed.y)
                {
                    cost += self.price(other).of(depth);
                    if cost >= limit {
                        return ControlFlow::Break(());
                    }
                }
                ControlFlow::Continue(())
            },
        );
        search.is_continue().then_some(cost)
    }

    /// Compass search along the axes and diagonals, with a step that shrinks from the first size to the last.
    #[inline(always)]
    fn descend(
        &self,
        around: &mut Neighbourhood<'a>,
        mut best: Judged,
        (first_step, last_step): (f32, f32),
        random: &mut Xoshiro256PlusPlus,
        work: &mut u64,
    ) -> Judged {
        let problem = self.collider.problem;
        let mut step = first_step.max(1.0);
        let mut axis = random.random_range(0..AXES.len());
        let mut failures_at_one_cell = 0;
        while best.cost > 0.0 && step >= last_step && failures_at_one_cell < AXES.len() {
            let (from, cells) = (best.spot, (step as i32).max(1));
            // Settling on a track can double a step.
            let reach = cells << u32::from(problem.variant(from.variant).is_tied);
            if !around.covers(from, reach + 1) {
                self.gather(around, from, reach + reach / 2 + 8);
            }
            let (dx, dy) = (AXES[axis].0 * cells, AXES[axis].1 * cells);
            for sign in [1, -1] {
                let spot = problem.clamped(Spot { x: from.x + sign * dx, y: from.y + sign * dy, ..from }, self.length);
                *work += 1;
                if spot != from
                    && let Some(cost) = around.cost_below(spot, best.cost)
                {
                    best = Judged { spot, cost };
                    break;
                }
            }
            if best.spot == from {
                failures_at_one_cell += usize::from(cells == 1);
                step *= STEP_SHRINKING;
                axis = (axis + 1) % AXES.len();
            } else {
                failures_at_one_cell = 0;
                step = (step * STEP_GROWTH).min(first_step.max(1.0));
            }
        }
        best
    }

    #[inline(always)]
    fn gather(&self, around: &mut Neighbourhood<'a>, centre: Spot, margin: i32) {
        (around.centre, around.margin) = (centre, margin);
        around.neighbours.clear();
        self.board.for_each_near(
            Window::around(self.collider.problem, centre, margin),
            #[inline(always)]
            |other| {
                let fixed = self.board.spots()[other];
                if other != self.copy {
                    around.neighbours.push((
                        self.collider.pair(fixed.variant, centre.variant),
                        fixed.x,
                        fixed.y,
                        self.price(other),
                    ));
                }
            },
        );
    }
}

impl Neighbourhood<'_> {
    /// Whether it holds every copy that matters within `reach` of the spot.
    #[inline(always)]
    fn covers(&self, spot: Spot, reach: i32) -> bool {
        let distance = (spot.x - self.centre.x).abs().max((spot.y - self.centre.y).abs());
        spot.variant == self.centre.variant && distance + reach <= self.margin
    }

    #[inline(always)]
    fn cost_below(&mut self, spot: Spot, limit: f32) -> Option<f32> {
        let mut cost = 0.0;
        for index in 0..self.neighbours.len() {
            let (pair, x, y, price) = self.neighbours[index];
            if let Some(depth) = pair.depth(spot.x - x, spot.y - y) {
                cost += price.of(depth);
                if cost >= limit {
                    // The neighbour that ruled this spot out is likely to rule out the next one too.
                    self.neighbours.swap(index / 2, index);
                    return None;
                }
            }
        }
        Some(cost)
    }
}
