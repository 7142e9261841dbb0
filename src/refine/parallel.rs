//! Runs the workers of one phase in rounds. They search independently, and share their incumbents between rounds.

use rand::SeedableRng;
use rayon::prelude::*;

use super::phase::Phase;
use super::runner_up::RunnerUp;
use super::sections::Section;
use super::worker::{Incumbent, Worker};
use super::{Random, Terminator};
use crate::kernel::{Problem, Snapshot};

pub(super) struct ParallelSearch<'a> {
    /// One for each section or for each thread, whichever are more. Worker `k` has section `k` modulo their number.
    workers: Vec<Worker<'a>>,
    /// For each section, the best of all its workers.
    incumbents: Vec<Option<Incumbent>>,
    /// The first worker of the next round: with more workers than threads, they take it in turns.
    next: usize,
}

impl<'a> ParallelSearch<'a> {
    pub fn new(problem: &'a Problem, sections: &[Section], phase: Phase, seeds: &mut Random) -> Self {
        let workers = sections.iter().cycle().take(sections.len().max(rayon::current_num_threads()));
        let workers = workers.map(|section| Worker::new(problem, section, phase, Random::from_rng(seeds))).collect();
        Self { workers, incumbents: vec![None; sections.len()], next: 0 }
    }

    /// Searches for a few milliseconds, and says whether a section has become shorter.
    pub fn run_round(&mut self, terminator: &mut Terminator) -> bool {
        terminator.work += self.run_workers(terminator.start_round());
        let (sections, mut has_improved) = (self.incumbents.len(), false);
        for (index, worker) in self.workers.iter().enumerate() {
            let incumbent = &mut self.incumbents[index % sections];
            if let Some(found) = worker.incumbent()
                && found.beats(incumbent.as_ref())
            {
                *incumbent = Some(found.clone());
                has_improved = true;
            }
        }
        has_improved
    }

    /// Each section's shortest feasible layout, once all have one.
    pub fn best_layouts(&self) -> Option<Vec<Snapshot>> {
        let snapshot = |incumbent: &Incumbent| Snapshot::of_layout(&incumbent.layout, incumbent.length);
        self.incumbents.iter().map(|incumbent| incumbent.as_ref().map(snapshot)).collect()
    }

    pub fn take_runner_up(&mut self) -> Option<RunnerUp> {
        self.workers.iter_mut().find_map(|worker| worker.runner_up.take())
    }

    /// Whether no section can be any shorter.
    pub fn is_at_lower_bound(&self) -> bool {
        self.workers.iter().zip(&self.incumbents).all(|(worker, incumbent)| worker.cannot_beat(incumbent.as_ref()))
    }

    pub fn is_shrinking(&self) -> bool {
        self.workers.iter().all(Worker::is_shrinking)
    }

    /// The layout that is being separated in each section.
    pub fn snapshots(&self) -> Vec<Snapshot> {
        self.workers[..self.incumbents.len()].iter().map(Worker::snapshot).collect()
    }

    /// Runs a worker on each thread until `is_over`, and returns the work of them all.
    fn run_workers(&mut self, is_over: impl Fn(u64) -> bool + Sync) -> u64 {
        let (count, threads, first) = (self.workers.len(), rayon::current_num_threads(), self.next);
        self.next = (first + threads) % count;
        let is_due = |index: usize| (index + count - first) % count < threads;
        let due: Vec<_> = self.workers.iter_mut().enumerate().filter(|&(index, _)| is_due(index)).collect();
        let incumbents = &self.incumbents;
        let search = |(index, worker): (usize, &mut Worker)| {
            worker.search(incumbents[index % incumbents.len()].as_ref(), &is_over)
        };
        due.into_par_iter().with_max_len(1).map(search).sum()
    }
}
