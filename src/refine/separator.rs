//! Separates the copies on a strip of fixed length by guided local search (Egeblad, Nielsen and Odgaard 2007).

use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::Random;
use super::local_search::LocalSearch;
use super::loss::collision_loss;
use super::phase::Phase;
use super::scene::Scene;
use super::sections::Section;
use super::tuning::{
    DAMPING_EXPONENT, IMPROVEMENT_RATIO, LEAST_GROWTH_SCALE, MOST_HOPELESS_SWEEPS, MOST_SWEEPS_WITHOUT_IMPROVEMENT,
    PUSH_ON_CHANCE, UNDAMPED_LOSS_RATIO,
};
use crate::kernel::{CollisionDetector, GridRect, Position, Problem, Snapshot};

pub(super) enum Status {
    Searching,
    /// The best layout is feasible.
    Separated,
    /// The best layout is infeasible, and its loss has stopped falling.
    GaveUp,
}

/// A layout with its total loss, which is zero if it is feasible.
#[derive(Clone)]
pub(super) struct ScoredLayout {
    pub layout: Vec<Position>,
    pub loss: f32,
    /// Of its deepest collision, in cells.
    pub depth: f32,
}

impl ScoredLayout {
    const NONE: Self = Self { layout: Vec::new(), loss: f32::INFINITY, depth: f32::INFINITY };
}

pub(super) struct Separator<'a> {
    problem: &'a Problem,
    section: Section,
    search: LocalSearch<'a>,
    /// The layout with the least loss since the last start.
    pub best: ScoredLayout,
    /// The copies that this sweep has yet to move, the next one last.
    waiting: Vec<usize>,
    sweeps_without_improvement: u32,
    /// It gives up sooner while its least loss is above this.
    hopeless_loss: f32,
}

impl<'a> Separator<'a> {
    pub fn new(problem: &'a Problem, section: &Section, phase: Phase, random: Random) -> Self {
        Self {
            problem,
            section: section.clone(),
            search: LocalSearch::new(problem, section, phase, random),
            best: ScoredLayout::NONE,
            waiting: Vec::new(),
            hopeless_loss: f32::INFINITY,
            sweeps_without_improvement: 0,
        }
    }

    pub fn strip_length(&self) -> i32 {
        self.search.scene.strip_length - self.search.scene.seam
    }

    /// The length of strip that the best layout uses.
    pub fn used_length(&self) -> i32 {
        self.section.used_length(self.problem, &self.best.layout, self.strip_length())
    }

    /// Where along the strip the first copy lies that collides and can move.
    pub fn first_collision(&self) -> Option<i32> {
        let is_stuck = |copy: usize| self.search.tracker.collides(copy) && self.search.is_movable(copy);
        self.search.scene.layout().enumerate().filter(|&(copy, _)| is_stuck(copy)).map(|(_, at)| at.x).min()
    }

    /// The size of the largest movable copy.
    pub fn largest_size(&self) -> f32 {
        self.search.sampler.largest_size
    }

    /// The steps of work done on all layouts so far.
    pub fn work(&self) -> u64 {
        self.search.evaluator_state.work
    }

    pub fn random(&mut self) -> &mut Random {
        &mut self.search.sampler.random
    }

    /// Begins afresh.
    pub fn start(&mut self, layout: Vec<Position>, strip_length: i32, hopeless_loss: f32) {
        self.hopeless_loss = hopeless_loss;
        self.search.load(Scene::new(self.problem, &self.section, layout, strip_length));
        self.best = ScoredLayout::NONE;
        self.waiting.clear();
        self.sweeps_without_improvement = 0;
    }

    /// Moves one colliding copy, or ends a sweep over them all.
    pub fn step(&mut self, detector: &CollisionDetector) -> Status {
        if self.search.track_next(detector) {
            return Status::Searching;
        }
        while let Some(copy) = self.waiting.pop() {
            if self.search.tracker.collides(copy) {
                self.search.move_copy(detector, copy);
                if self.random().random::<f32>() < PUSH_ON_CHANCE {
                    let mut hit = self.search.tracker.colliding_with(copy);
                    let next = hit.find(|&other| self.search.is_movable(other) && !self.waiting.contains(&other));
                    self.waiting.extend(next);
                }
                return Status::Searching;
            }
        }
        let status = self.end_sweep(detector);
        // These take quadratic time, so they run only once in an attempt.
        if !matches!(status, Status::Searching) {
            debug_assert!(self.tracker_matches_layout(detector), "a tracked loss is out of date");
            debug_assert!(self.search.tracker.is_symmetric(), "the two copies of a tracked pair disagree");
            debug_assert!(self.search.scene.index_matches_positions(), "the index of boxes is out of date");
            debug_assert!(self.search.evaluator_state.is_reset(), "an evaluator has left a weight behind");
        }
        status
    }

    pub fn snapshot(&self) -> Snapshot {
        let layout = self.search.scene.layout().collect::<Vec<_>>();
        let colliding = self.search.tracker.colliding().filter(|&copy| copy < layout.len()).collect();
        Snapshot { colliding, ..Snapshot::of_layout(&layout, self.strip_length()) }
    }

    /// Scores the layout. If the search goes on, updates the weights and lines up the next sweep.
    fn end_sweep(&mut self, detector: &CollisionDetector) -> Status {
        let search = &mut self.search;
        search.evaluator_state.work += 1;
        let loss = search.tracker.total_loss();
        if loss < IMPROVEMENT_RATIO * self.best.loss {
            self.sweeps_without_improvement = 0;
        } else {
            self.sweeps_without_improvement += 1;
        }
        if loss < self.best.loss {
            let (layout, depth) = (search.scene.layout().collect(), search.deepest_collision(detector));
            self.best = ScoredLayout { layout, loss, depth };
        }
        if loss == 0.0 {
            return Status::Separated;
        }
        let is_hopeless = self.best.loss > self.hopeless_loss;
        let patience = if is_hopeless { MOST_HOPELESS_SWEEPS } else { MOST_SWEEPS_WITHOUT_IMPROVEMENT };
        if self.sweeps_without_improvement >= patience {
            return Status::GaveUp;
        }
        // The further the loss has risen above its least, the slower the weights grow, so that the layout can settle.
        let growth_scale = (UNDAMPED_LOSS_RATIO * self.best.loss / loss).powf(DAMPING_EXPONENT);
        search.tracker.update_weights(growth_scale.clamp(LEAST_GROWTH_SCALE, 1.0));
        self.waiting.extend(search.tracker.colliding().filter(|&copy| search.is_movable(copy)));
        self.waiting.shuffle(&mut search.sampler.random);
        // Large copies go first, so that the small ones can then make way.
        let size = |copy: usize| self.problem.variant(search.scene.copies()[copy].variant).size;
        self.waiting.sort_by_key(|&copy| (size(copy) as u32 + 1).ilog2());
        Status::Searching
    }

    /// Computes every pair's loss afresh, without the index of boxes, and compares it with the tracker's.
    fn tracker_matches_layout(&self, detector: &CollisionDetector) -> bool {
        let (scene, tracker) = (&self.search.scene, &self.search.tracker);
        (0..scene.copies().len()).filter(|&copy| self.search.is_movable(copy)).all(|copy| {
            let own = scene.copies()[copy];
            let reach = GridRect::around(self.problem, own, self.problem.spacing);
            let is_near = |&(_, other): &(usize, Position)| reach.meets(GridRect::around(self.problem, other, 0));
            // The tracker holds the loss as the copy that moved last saw it, and rounding may make the views differ.
            let mut views = BTreeMap::<usize, [f32; 2]>::new();
            for (other, position) in scene.others(copy).filter(is_near) {
                let [own_view, other_view] = views.entry(other).or_default();
                *own_view += collision_loss(detector, position, own).unwrap_or_default();
                *other_view += collision_loss(detector, own, position).unwrap_or_default();
            }
            views.iter().all(|(&other, views)| views.contains(&tracker.loss_between(copy, other)))
                && tracker.colliding_with(copy).all(|other| views.contains_key(&other))
        })
    }
}
