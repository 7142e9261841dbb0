//! A layout on a strip of fixed length, whose copies may collide, and the moves that lower one copy's cost.

use rand::RngExt;

use super::Random;
use super::descent::descend;
use super::evaluator::{EvaluatorState, Sample, SampleEvaluator};
use super::loss::collision_loss;
use super::phase::Phase;
use super::sampler::Sampler;
use super::scene::Scene;
use super::sections::Section;
use super::tracker::CollisionTracker;
use super::tuning::{
    ALWAYS_JUMPING_SIZE, DESCENT_COST_LIMIT, JUMP_COST_SMOOTHING, JUMP_THRESHOLD, MOST_SWAP_DISSIMILARITY,
    PHASE_SHIFTS_A_MOVE, SIDEWAYS_COST_RATIO, SWAP_CANDIDATES, SWAP_COST_RATIO, SWAP_THRESHOLD, VARIANTS_A_JUMP,
};
use crate::kernel::{AxisConstraint, CollisionDetector, DEPTH_PER_CELL, GridRect, Position, Problem, Variant};

pub(super) struct LocalSearch<'a> {
    problem: &'a Problem,
    pub scene: Scene<'a>,
    pub tracker: CollisionTracker,
    pub sampler: Sampler,
    pub evaluator_state: EvaluatorState,
    phase: Phase,
    /// For each shape, the variants that its copies may take in a jump or a swap.
    variants_of_shape: Vec<Vec<u32>>,
    /// The tracker has yet to learn the collisions of this many copies, the first ones.
    untracked: usize,
    /// For each copy, a moving average of what its best place elsewhere on the strip has cost.
    jump_costs: Vec<f32>,
    /// A buffer for one copy's collisions.
    collisions: Vec<(usize, f32)>,
}

impl<'a> LocalSearch<'a> {
    /// It begins with the section's own layout. [`Self::track_next`] must follow.
    pub fn new(problem: &'a Problem, section: &Section, phase: Phase, random: Random) -> Self {
        let copies = section.layout.len();
        let with_obstacles = copies + section.sides.len() + section.borders.on_strip_of(0).count();
        Self {
            problem,
            scene: Scene::new(problem, section, section.layout.clone(), section.length),
            tracker: CollisionTracker::new(with_obstacles),
            sampler: Sampler::new(problem, random),
            evaluator_state: EvaluatorState::new(with_obstacles),
            phase,
            variants_of_shape: phase.freedom.variants_of_shapes(problem),
            untracked: copies,
            jump_costs: vec![0.0; copies],
            collisions: Vec::new(),
        }
    }

    /// Takes up another layout of the section, and forgets all weights. [`Self::track_next`] must follow.
    pub fn load(&mut self, scene: Scene<'a>) {
        self.untracked = scene.copies().len();
        self.scene = scene;
        self.tracker.clear();
    }

    /// Finds the collisions of one more copy, and returns false if all were known already.
    /// It takes one copy at a time because that may build tables, and a round must be able to end in between.
    pub fn track_next(&mut self, detector: &CollisionDetector) -> bool {
        let Some(copy) = self.untracked.checked_sub(1) else { return false };
        self.untracked = copy;
        self.evaluator_state.work += 1;
        // Pinned copies do not collide with each other: the verifier has checked that on the true outlines.
        if self.is_movable(copy) {
            self.update_tracker(detector, copy);
        }
        true
    }

    /// Those of the layout, without its obstacles.
    fn copies(&self) -> usize {
        self.scene.copies().len()
    }

    pub fn is_movable(&self, copy: usize) -> bool {
        copy < self.copies() && self.variant_of(copy).is_movable()
    }

    /// The greatest penetration depth among the collisions, in cells.
    pub fn deepest_collision(&self, detector: &CollisionDetector) -> f32 {
        let mut deepest = 0;
        for copy in self.tracker.colliding().filter(|&copy| self.is_movable(copy)) {
            let moving = self.scene.copies()[copy];
            self.scene.for_each_near(copy, GridRect::around(self.problem, moving, 0), |_, fixed| {
                let polygon = detector.no_fit_polygon(fixed.variant, moving.variant);
                deepest = deepest.max(polygon.penetration_depth(moving.x - fixed.x, moving.y - fixed.y));
            });
        }
        deepest as f32 / DEPTH_PER_CELL
    }

    /// Moves a colliding copy to the best position found, and tries to swap it with another if it still costs much.
    pub fn move_copy(&mut self, detector: &CollisionDetector, copy: usize) {
        let best = self.search_position(detector, copy);
        if best.position != self.scene.copies()[copy] {
            self.scene.place(copy, best.position);
            self.update_tracker(detector, copy);
        }
        if best.cost > SWAP_THRESHOLD * self.jump_costs[copy]
            && let Some(other) = self.swap_partner(copy)
        {
            self.try_swap(detector, copy, other);
        }
        for axis in [0, 1] {
            if let Some(group) = self.scene.phases.group_of(copy, axis)
                && let AxisConstraint::Every { period, .. } = self.variant_of(copy).constraints[axis]
            {
                for _ in 0..PHASE_SHIFTS_A_MOVE {
                    if self.tracker.collides(copy) {
                        self.try_phase_shift(detector, group, period);
                    }
                }
            }
        }
    }

    /// Moves a group of mates together if that costs less. Short and long moves are equally likely, up to half a period.
    fn try_phase_shift(&mut self, detector: &CollisionDetector, group: usize, period: f64) {
        let (problem, random) = (self.problem, &mut self.sampler.random);
        let by = (period / 2.0).powf(random.random()).ceil() as i32 * if random.random() { 1 } else { -1 };
        let moved = self.scene.phases.moved(problem, group, self.scene.copies(), by);
        let strip = GridRect { left: 0, bottom: 0, right: self.scene.strip_length, top: problem.rows };
        if !moved.iter().all(|&(_, position)| strip.contains(GridRect::around(problem, position, 0))) {
            return;
        }
        let before = Vec::from_iter(moved.iter().map(|&(copy, _)| (copy, self.scene.copies()[copy])));
        let mut gain: f32 = before.iter().map(|&(copy, _)| self.tracker.cost_of(copy, None)).sum();
        for &(copy, position) in &moved {
            self.scene.place(copy, position);
        }
        self.evaluator_state.work += moved.len() as u64;
        for &(copy, position) in &moved {
            self.scene.for_each_near(copy, GridRect::around(problem, position, 0), |other, fixed| {
                gain -= collision_loss(detector, fixed, position)
                    .map_or(0.0, |loss| loss * self.tracker.weight_between(copy, other));
            });
        }
        if gain > 0.0 {
            self.scene.phases.shift(group, by);
            for (copy, _) in moved {
                self.update_tracker(detector, copy);
            }
        } else {
            for (copy, position) in before {
                self.scene.place(copy, position);
            }
        }
    }

    /// The best of a descent from where the copy lies, one at the next angle, and a jump across the strip.
    fn search_position(&mut self, detector: &CollisionDetector, copy: usize) -> Sample {
        let (problem, own, scene) = (self.problem, self.variant_of(copy), &self.scene);
        let fits = |&variant: &u32| scene.has_place_for(variant, scene.room_at(scene.copies()[copy].x));
        let (sampler, pairs) = (&mut self.sampler, self.tracker.pairs_of(copy));
        let evaluator = &mut SampleEvaluator::new(&mut self.evaluator_state, &self.scene, detector, pairs, [copy; 2]);
        let mut best = Sample { position: self.scene.copies()[copy], cost: self.tracker.cost_of(copy, None) };

        if let Some(near) = descend(evaluator, sampler, best.position, best.cost, f32::INFINITY)
            && near.cost <= SIDEWAYS_COST_RATIO * best.cost
        {
            best = near;
        }

        if best.cost > 0.0
            && self.phase.freedom.tilts(&problem.shapes[own.shape])
            && sampler.random.random()
            && let Some(variant) = problem.tilted(best.position.variant, sampler.random.random()).filter(fits)
            && let start = problem.rotated_in_place(best.position, variant)
            && let Some(tilted) = descend(evaluator, sampler, start, best.cost, DESCENT_COST_LIMIT * best.cost)
            && tilted.cost < best.cost
        {
            best = tilted;
        }

        let jump_cost = &mut self.jump_costs[copy];
        let is_held_back = sampler.random.random::<f32>() * ALWAYS_JUMPING_SIZE * sampler.largest_size > own.size;
        if is_held_back || best.cost <= JUMP_THRESHOLD * *jump_cost {
            return best;
        }
        let variants = &self.variants_of_shape[own.shape];
        let (count, mut least_estimate) = (variants.len(), f32::INFINITY);
        let (first, tried) = (sampler.random.random_range(0..count), count.min(VARIANTS_A_JUMP));
        for variant in (0..tried).map(|k| variants[(first + k * count / tried) % count]) {
            let room = scene.draw_room(scene.copies()[copy].x, &mut sampler.random);
            if !scene.has_place_for(variant, room) {
                continue;
            }
            let Some(start) = sampler.best_elsewhere(evaluator, variant, best.position, room) else { continue };
            least_estimate = least_estimate.min(start.cost);
            if start.cost < best.cost {
                // Heavy weights can make the present cost so high that, scaled to it, all costs there would look alike.
                let stride = sampler.stride(problem.variant(variant)) as f32;
                let cost_to_beat = best.cost.min(2.0 * start.cost + 6.0 * own.size * stride);
                if let Some(far) =
                    descend(evaluator, sampler, start.position, cost_to_beat, DESCENT_COST_LIMIT * best.cost)
                    && far.cost < best.cost
                {
                    best = far;
                }
            }
        }
        // The estimate is capped, since it is infinite where no position was found.
        *jump_cost += JUMP_COST_SMOOTHING * (least_estimate.min(2.0 * *jump_cost + own.size) - *jump_cost);
        best
    }

    /// Of a few copies drawn at random, the most similar that has another shape.
    fn swap_partner(&mut self, copy: usize) -> Option<usize> {
        let (own, copies) = (self.variant_of(copy), self.copies());
        let (mut partner, mut least_dissimilarity) = (None, f32::INFINITY);
        for _ in 0..SWAP_CANDIDATES {
            let other = self.sampler.random.random_range(0..copies);
            let shape = self.variant_of(other).shape;
            if shape != own.shape
                && self.is_movable(other)
                && self.scene.may_swap(copy, other)
                && let Some((_, dissimilarity)) = self.most_similar(shape, copy)
                && dissimilarity < least_dissimilarity
            {
                (partner, least_dissimilarity) = (Some(other), dissimilarity);
            }
        }
        partner.filter(|_| least_dissimilarity < MOST_SWAP_DISSIMILARITY * own.size)
    }

    /// Lets two copies change places if that costs less. The weights stay with the places: if they went with the
    /// copies, near twins would swap for ever to be rid of them.
    fn try_swap(&mut self, detector: &CollisionDetector, copy: usize, other: usize) {
        let limit = SWAP_COST_RATIO * (self.tracker.cost_of(copy, None) + self.tracker.cost_of(other, Some(copy)));
        if limit == 0.0 {
            return;
        }
        let (Some(other_start), Some(own_start)) = (self.in_place_of(other, copy), self.in_place_of(copy, other))
        else {
            return;
        };
        let Some(other_end) = self.settle(detector, other, [copy, other], other_start, limit) else { return };
        // Until the swap is decided, `copy` stands for its place, not its shape, so its weights apply as they are.
        let before = self.scene.copies()[copy];
        self.scene.place(copy, other_end.position);
        let Some(own_end) = self.settle(detector, copy, [other; 2], own_start, limit - other_end.cost) else {
            self.scene.place(copy, before);
            return;
        };
        self.scene.place(copy, own_end.position);
        self.scene.place(other, other_end.position);
        self.tracker.swap(copy, other);
        self.update_tracker(detector, copy);
        self.update_tracker(detector, other);
    }

    /// The position in which `copy` best fills the place of `replaced`.
    fn in_place_of(&self, copy: usize, replaced: usize) -> Option<Position> {
        let (variant, _) = self.most_similar(self.variant_of(copy).shape, replaced)?;
        Some(Position { variant, ..self.scene.copies()[replaced] })
    }

    /// A position for `moving` near `start` that costs less than `limit` under the weights of the first `ignored` copy.
    fn settle(
        &mut self,
        detector: &CollisionDetector,
        moving: usize,
        ignored: [usize; 2],
        start: Position,
        limit: f32,
    ) -> Option<Sample> {
        let (state, pairs) = (&mut self.evaluator_state, self.tracker.pairs_of(ignored[0]));
        let mut evaluator = SampleEvaluator::new(state, &self.scene, detector, pairs, ignored);
        evaluator.moving = moving;
        descend(&mut evaluator, &mut self.sampler, start, limit, limit).filter(|settled| settled.cost < limit)
    }

    /// The shape's variant that best stands in for a copy where that lies, and their dissimilarity.
    fn most_similar(&self, shape: usize, replaced: usize) -> Option<(u32, f32)> {
        let (model, room) = (self.variant_of(replaced), self.scene.room_at(self.scene.copies()[replaced].x));
        let variants = self.variants_of_shape[shape].iter().map(|&index| (index, self.problem.variant(index)));
        let fitting = variants.filter(|&(index, _)| self.scene.has_place_for(index, room));
        fitting.map(|(index, variant)| (index, variant.dissimilarity(model))).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn variant_of(&self, copy: usize) -> &'a Variant {
        self.problem.variant(self.scene.copies()[copy].variant)
    }

    fn update_tracker(&mut self, detector: &CollisionDetector, copy: usize) {
        let position = self.scene.copies()[copy];
        self.collisions.clear();
        self.scene.for_each_near(copy, GridRect::around(self.problem, position, 0), |other, fixed| {
            let Some(loss) = collision_loss(detector, fixed, position) else { return };
            // It may hit both a copy and that copy's image.
            match self.collisions.iter_mut().find(|(known, _)| *known == other) {
                Some((_, total)) => *total += loss,
                None => self.collisions.push((other, loss)),
            }
        });
        self.tracker.set_collisions(copy, &self.collisions);
    }
}
