//! The search that shortens a valid layout: shrink the marker, then separate the pieces that collide.

mod links;
mod mover;
mod separator;
mod tuning;
mod worker;

use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::geometry::{Problem, Scene, Spot};
use crate::model::Stop;
use worker::Worker;

/// The workers compare their results this often.
const TURN_TIME: Duration = Duration::from_millis(5);
/// The same, in positions judged, for a budget that is counted in work.
const TURN_WORK: u64 = 60_000;

/// A valid layout and the cells of fabric that it uses.
#[derive(Clone)]
struct Best {
    layout: Vec<Spot>,
    length: i32,
}

impl Best {
    fn new(problem: &Problem, layout: Vec<Spot>) -> Self {
        Self { length: problem.length(&layout), layout }
    }
}

pub(crate) struct Refiner<'a> {
    workers: Vec<Worker<'a>>,
    best: Option<Best>,
    least_length: i32,
    stop: Stop,
    started: Instant,
    /// Positions to judge in all. With this and no deadline, a run repeats exactly.
    work_limit: Option<u64>,
}

impl<'a> Refiner<'a> {
    /// One worker for each thread of the current pool. `start` may have collisions, such as those left by
    /// rounding a marker onto the grid.
    pub fn new(problem: &'a Problem, start: &[Spot], seed: u64, work_limit: Option<u64>, stop: &Stop) -> Self {
        let least_length = problem.least_length();
        let worker = |index: usize| {
            Worker::new(problem, start, least_length, seed.wrapping_mul(1009).wrapping_add(index as u64))
        };
        let workers = (0..rayon::current_num_threads()).into_par_iter().map(worker).collect();
        Self { workers, best: None, least_length, stop: stop.clone(), started: Instant::now(), work_limit }
    }

    /// Searches for a few milliseconds. Returns false once the budget is spent or no shorter layout can exist.
    pub fn advance(&mut self) -> bool {
        let progress = self.progress();
        let is_optimal = self.best.as_ref().is_some_and(|best| best.length <= self.least_length);
        if progress >= 1.0 || is_optimal || self.stop.is_due() {
            return false;
        }
        let counts_work = self.work_limit.is_some();
        let turn_ends = Instant::now() + TURN_TIME;
        let (best, stop) = (&self.best, &self.stop);
        self.workers.par_iter_mut().with_max_len(1).for_each(|worker| {
            let work_ends = worker.work() + TURN_WORK;
            worker.search(best.as_ref(), progress, |work| {
                if counts_work { work >= work_ends || stop.is_due() } else { Instant::now() >= turn_ends }
            });
        });
        let shortest = self.workers.iter().filter_map(Worker::best).min_by_key(|found| found.length);
        if let Some(found) = shortest.filter(|found| best.as_ref().is_none_or(|best| found.length < best.length)) {
            self.best = Some(found.clone());
        }
        true
    }

    /// The shortest valid layout so far.
    pub fn best(&self) -> Option<&[Spot]> {
        self.best.as_ref().map(|best| &best.layout[..])
    }

    /// The share of the budget that is spent.
    pub fn progress(&self) -> f64 {
        match (self.work_limit, self.stop.deadline) {
            (Some(limit), _) => self.work() as f64 / limit.max(1) as f64,
            (None, Some(deadline)) => self.started.elapsed().div_duration_f64(deadline.duration_since(self.started)),
            (None, None) => 0.0,
        }
    }

    /// Positions judged so far.
    pub fn work(&self) -> u64 {
        self.workers.iter().map(Worker::work).sum()
    }

    /// What the first worker is trying just now.
    pub fn scene(&self) -> Scene {
        self.workers[0].scene()
    }
}
