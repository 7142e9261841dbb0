//! Shares one budget among several lays, which are nested one after another.

use std::collections::VecDeque;
use std::time::Instant;

use super::{Budget, Settings, Task};
use crate::model::{Job, MOST_COPIES};

/// However late the others end, a lay gets this much of its fair time, or its marker would be only boxes in columns.
const LEAST_OF_FAIR_TIME: f64 = 0.5;

/// `Key` is whatever the front knows a lay by.
pub(crate) struct Schedule<Key> {
    /// Each with its number of copies, by which the budget is shared.
    waiting: VecDeque<(Key, f64)>,
    all_copies: f64,
    budget: Budget,
    started: Instant,
    has_begun: bool,
}

/// One lay's part of the budget.
pub(crate) struct Slot<Key> {
    pub lay: Key,
    budget: Budget,
    started: Instant,
}

impl<Key> Slot<Key> {
    /// The task, held to this slot.
    pub fn task(&self, task: Task) -> Task {
        Task { settings: Settings { budget: self.budget, ..task.settings }, started: self.started, ..task }
    }
}

impl<Key> Schedule<Key> {
    /// The time from `started` until the first slot is taken, such as for reading files, is part of that slot.
    pub fn new<'a>(lays: impl IntoIterator<Item = (Key, &'a Job)>, budget: Budget, started: Instant) -> Self {
        let counted = |(key, job): (Key, &Job)| (key, job.copy_count().clamp(1, MOST_COPIES) as f64);
        let waiting: VecDeque<_> = lays.into_iter().map(counted).collect();
        Self { all_copies: waiting.iter().map(|(_, copies)| copies).sum(), waiting, budget, started, has_begun: false }
    }

    pub fn is_done(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Time that earlier lays left over, or overran, is shared among the rest.
    fn next_at(&mut self, now: Instant) -> Option<Slot<Key>> {
        let waiting_copies: f64 = self.waiting.iter().map(|(_, copies)| copies).sum();
        let (lay, copies) = self.waiting.pop_front()?;
        let started = if self.has_begun { now } else { self.started };
        self.has_begun = true;
        let fair_share = copies / self.all_copies;
        let budget = match self.budget {
            Budget::Work(millions) => Budget::Work(millions * fair_share),
            Budget::Seconds(seconds) => {
                let left = seconds - (started - self.started).as_secs_f64();
                Budget::Seconds((left * (copies / waiting_copies)).max(LEAST_OF_FAIR_TIME * seconds * fair_share))
            }
        };
        Some(Slot { lay, budget, started })
    }
}

/// Take each slot only when the run before it has ended.
impl<Key> Iterator for Schedule<Key> {
    type Item = Slot<Key>;

    fn next(&mut self) -> Option<Slot<Key>> {
        self.next_at(Instant::now())
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::model::testing::{job_of, rectangle};

    #[test]
    fn the_budget_is_shared_by_copies_and_spare_time_goes_to_the_later_lays() {
        let jobs = [2, 1, 1].map(|copies| job_of(vec![rectangle("a", 1.0, 1.0); copies], 9.0));
        let budgets = |budget, taken_at: [u64; 3]| {
            let started = Instant::now();
            let mut schedule = Schedule::new(jobs.iter().enumerate(), budget, started);
            taken_at.map(|seconds| schedule.next_at(started + Duration::from_secs(seconds)).unwrap().budget)
        };
        assert_eq!(budgets(Budget::Work(8.0), [1, 2, 3]), [4.0, 2.0, 2.0].map(Budget::Work));
        assert_eq!(budgets(Budget::Seconds(8.0), [1, 4, 6]), [4.0, 2.0, 2.0].map(Budget::Seconds));
        assert_eq!(budgets(Budget::Seconds(8.0), [0, 2, 3]), [4.0, 3.0, 5.0].map(Budget::Seconds));
        assert_eq!(budgets(Budget::Seconds(8.0), [0, 5, 20]), [4.0, 1.5, 1.0].map(Budget::Seconds));
    }
}
