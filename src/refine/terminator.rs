//! How much of its time or work the search has spent.

use std::time::{Duration, Instant};

use crate::model::Stop;

/// The rate for one core by which counted work stands in for time.
const WORK_A_SECOND: f64 = 1e7;
/// The workers compare their results this often.
const TURN: Duration = Duration::from_millis(5);

pub(crate) struct Terminator {
    stop: Stop,
    started: Instant,
    /// With this and no deadline, a run repeats exactly.
    work_limit: Option<u64>,
    pub(super) work: u64,
}

impl Terminator {
    pub fn new(stop: &Stop, work_limit: Option<u64>) -> Self {
        Self { stop: stop.clone(), started: Instant::now(), work_limit, work: 0 }
    }

    /// The seconds spent. Counted work is its own clock, so that nothing then depends on the real one.
    pub fn seconds(&self) -> f64 {
        if self.work_limit.is_some() { nominal_seconds(self.work) } else { self.started.elapsed().as_secs_f64() }
    }

    /// The share that is spent.
    pub fn progress(&self) -> f64 {
        (self.seconds() / self.seconds_in_all()).min(1.0)
    }

    pub(super) fn seconds_in_all(&self) -> f64 {
        let until = |deadline: Instant| deadline.saturating_duration_since(self.started).as_secs_f64();
        self.work_limit.map(nominal_seconds).or(self.stop.deadline.map(until)).unwrap_or(f64::INFINITY)
    }

    pub(super) fn is_spent_to(&self, share: f64) -> bool {
        self.stop.is_due() || self.progress() >= share
    }

    /// Starts a turn. What it returns is told a worker's work in that turn, and says whether the turn is over.
    pub(super) fn turn(&self) -> impl Fn(u64) -> bool + Sync {
        let (ends, most_work) = (Instant::now() + TURN, (TURN.as_secs_f64() * WORK_A_SECOND) as u64);
        move |work| match self.work_limit {
            // A small budget still needs a turn for each phase.
            Some(limit) => work >= most_work.min(limit / 64) || self.stop.is_due(),
            None => Instant::now() >= ends,
        }
    }
}

fn nominal_seconds(work: u64) -> f64 {
    work as f64 / WORK_A_SECOND / rayon::current_num_threads() as f64
}
