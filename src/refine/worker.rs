//! One thread's search: which length to try next, and from which layout.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Best;
use super::separator::{Overlapping, Separator, Status};
use super::tuning::{FINISH_FROM, FINISH_SHRINK, FIRST_SHRINK, LEAST_SHRINK, MOST_FAILURES};
use crate::geometry::{Collider, Problem, Scene, Spot};

pub(super) struct Worker<'a> {
    problem: &'a Problem,
    separator: Separator<'a>,
    random: Xoshiro256PlusPlus,
    /// The shortest valid layout that it knows of, its own or another worker's.
    best: Option<Best>,
    least_length: i32,
    /// The share of the best length that it tries to cut off while exploring.
    shrink: f64,
    /// Layouts that it could not separate at the present length, the least overlapping first.
    failures: Vec<Overlapping>,
    finishing: bool,
}

impl<'a> Worker<'a> {
    pub fn new(problem: &'a Problem, start: &[Spot], least_length: i32, seed: u64) -> Self {
        Self {
            problem,
            separator: Separator::new(&problem.collider(), start),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            best: None,
            least_length,
            shrink: FIRST_SHRINK,
            failures: Vec::new(),
            finishing: false,
        }
    }

    pub fn best(&self) -> Option<&Best> {
        self.best.as_ref()
    }

    pub fn work(&self) -> u64 {
        self.separator.work
    }

    pub fn scene(&self) -> Scene {
        self.separator.scene()
    }

    /// Searches until `is_over`, which is told the work done so far. `progress` is the share of the budget spent.
    pub fn search(&mut self, shared: Option<&Best>, progress: f64, is_over: impl Fn(u64) -> bool) {
        let collider = &self.problem.collider();
        if let Some(shared) = shared.filter(|shared| self.best.as_ref().is_none_or(|own| shared.length < own.length)) {
            self.best = Some(shared.clone());
            if shared.length <= self.separator.length {
                self.shrink_best(collider, progress);
            }
        }
        if !self.finishing && progress >= FINISH_FROM {
            self.finishing = true;
            self.shrink_best(collider, progress);
        }
        while self.best.as_ref().is_none_or(|best| best.length > self.least_length) {
            match self.separator.step(collider, &mut self.random) {
                Status::Searching => {}
                Status::Separated => {
                    self.best = Some(Best::new(self.problem, self.separator.least.layout.clone()));
                    self.shrink_best(collider, progress);
                }
                Status::GaveUp => self.try_otherwise(collider, progress),
            }
            if is_over(self.work()) {
                break;
            }
        }
    }

    /// Shortens the best layout by shifting all that lies past a random cut.
    fn shrink_best(&mut self, collider: &Collider, progress: f64) {
        let Some(best) = &self.best else { return };
        let share = if self.finishing { FINISH_SHRINK * (1.0 - progress) / (1.0 - FINISH_FROM) } else { self.shrink };
        let length = (best.length - ((f64::from(best.length) * share) as i32).max(1)).max(self.least_length);
        let cut = self.random.random_range(0..=best.length);
        let shift =
            |&spot: &Spot| if spot.x > cut { Spot { x: spot.x - (best.length - length), ..spot } } else { spot };
        self.separator.start(collider, best.layout.iter().map(shift).collect(), length);
        self.failures.clear();
    }

    fn try_otherwise(&mut self, collider: &Collider, progress: f64) {
        let (failure, length) = (self.separator.least.clone(), self.separator.length);
        if self.best.is_none() {
            // The start itself had collisions and needs a little room.
            return self.separator.start(collider, failure.layout, length + length / 100 + 1);
        }
        if self.finishing || self.shrink > LEAST_SHRINK {
            self.shrink = (self.shrink * 0.5).max(LEAST_SHRINK);
            return self.shrink_best(collider, progress);
        }
        let rank = self.failures.partition_point(|other| other.overlap < failure.overlap);
        self.failures.insert(rank, failure);
        self.failures.truncate(MOST_FAILURES);
        let rank = (self.random.random::<f64>().powi(3) * self.failures.len() as f64) as usize;
        let mut layout = self.failures[rank].layout.clone();
        self.swap_large_copies(&mut layout);
        self.separator.start(collider, layout, length);
    }

    /// Exchanges the places of two copies of unlike shape, each the largest of a few drawn at random.
    fn swap_large_copies(&mut self, layout: &mut [Spot]) {
        let problem = self.problem;
        let area = |&copy: &usize| problem.shapes[problem.shape_of_copy[copy]].area;
        let mut large = |unlike: Option<usize>| {
            let drawn = (0..64).map(|_| self.random.random_range(0..layout.len()));
            let unlike = drawn.filter(|&copy| Some(problem.shape_of_copy[copy]) != unlike);
            unlike.take(3).max_by(|a, b| area(a).total_cmp(&area(b)))
        };
        let Some(first) = large(None) else { return };
        let Some(second) = large(Some(problem.shape_of_copy[first])) else { return };
        let (one, other) = (layout[first], layout[second]);
        (layout[first], layout[second]) =
            (Spot { variant: one.variant, ..other }, Spot { variant: other.variant, ..one });
    }
}
