//! Measures the search against its limit of time or work, and says when a round or all of it is over.

use std::time::{Duration, Instant};

use crate::model::Stop;

/// Under a limit of work, this many steps on one thread count as a second.
const WORK_A_SECOND: f64 = 1e7;
/// How long the workers search before they compare their results.
const ROUND: Duration = Duration::from_millis(5);
/// A worker's round takes at most the limit of work over this, so that even a small limit leaves each track a round.
const FEWEST_ROUNDS: u64 = 64;

pub(crate) struct Terminator {
    stop: Stop,
    started: Instant,
    /// With this and no deadline, a run repeats exactly.
    work_limit: Option<u64>,
    /// The steps of work that all workers have done.
    pub(super) work: u64,
}

impl Terminator {
    pub fn new(stop: &Stop, work_limit: Option<u64>) -> Self {
        Self { stop: stop.clone(), started: Instant::now(), work_limit, work: 0 }
    }

    /// The seconds spent. Under a limit of work they are reckoned from the work, so that nothing depends on the clock.
    pub fn seconds(&self) -> f64 {
        if self.work_limit.is_some() { nominal_seconds(self.work) } else { self.started.elapsed().as_secs_f64() }
    }

    /// The share of the limit that is spent.
    pub fn progress(&self) -> f64 {
        (self.seconds() / self.total_seconds()).min(1.0)
    }

    pub(super) fn total_seconds(&self) -> f64 {
        let until = |deadline: Instant| deadline.saturating_duration_since(self.started).as_secs_f64();
        self.work_limit.map(nominal_seconds).or(self.stop.deadline.map(until)).unwrap_or(f64::INFINITY)
    }

    /// Whether this many seconds are spent, or the search has been stopped.
    pub(super) fn has_reached(&self, seconds: f64) -> bool {
        self.stop.is_due() || self.seconds() >= seconds
    }

    /// Counts work that one thread does while the others wait, and says whether the search may go on.
    pub(super) fn spend_alone(&mut self, work: u64) -> bool {
        self.work += work * rayon::current_num_threads() as u64;
        !self.has_reached(self.total_seconds())
    }

    /// Returns a function that takes a worker's work in the round, and says whether the round is over for it.
    pub(super) fn start_round(&self) -> impl Fn(u64) -> bool + Sync {
        let (ends, most_work) = (Instant::now() + ROUND, (ROUND.as_secs_f64() * WORK_A_SECOND) as u64);
        move |work| match self.work_limit {
            Some(limit) => work >= most_work.min(limit / FEWEST_ROUNDS) || self.stop.is_due(),
            None => Instant::now() >= ends,
        }
    }
}

pub(super) fn nominal_seconds(work: u64) -> f64 {
    work as f64 / WORK_A_SECOND / rayon::current_num_threads() as f64
}
