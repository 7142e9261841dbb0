//! The workers of one phase, which search apart and share each section's best layout between turns.

use rand::SeedableRng;
use rayon::prelude::*;

use super::plan::Phase;
use super::worker::{Best, Worker};
use super::{Random, Terminator};
use crate::kernel::{Position, Problem, Snapshot};

pub(super) struct Crew<'a> {
    /// Worker `k` has section `k`, and round again until every thread has a worker.
    workers: Vec<Worker<'a>>,
    bests: Vec<Option<Best>>,
    /// The first of those whose turn is next, if there are more workers than threads.
    next: usize,
}

impl<'a> Crew<'a> {
    pub fn new(problem: &'a Problem, starts: &[Vec<Position>], phase: Phase, seed: u64) -> Self {
        let mut seeds = Random::seed_from_u64(seed);
        let workers = starts.iter().cycle().take(starts.len().max(rayon::current_num_threads()));
        let workers = workers.map(|start| Worker::new(problem, start, phase, Random::from_rng(&mut seeds))).collect();
        Self { workers, bests: vec![None; starts.len()], next: 0 }
    }

    /// Searches for a few milliseconds, and says whether a section has become shorter.
    pub fn take_turn(&mut self, terminator: &mut Terminator) -> bool {
        let (count, threads, first) = (self.workers.len(), rayon::current_num_threads(), self.next);
        self.next = (first + threads) % count;
        let on_turn =
            self.workers.iter_mut().enumerate().filter(|(index, _)| (index + count - first) % count < threads);
        let (on_turn, is_over, bests) = (on_turn.collect::<Vec<_>>(), terminator.turn(), &self.bests);
        let search =
            |(index, worker): (usize, &mut Worker)| worker.search(bests[index % bests.len()].as_ref(), &is_over);
        let work: u64 = on_turn.into_par_iter().with_max_len(1).map(search).sum();
        drop(is_over);
        terminator.work += work;

        let mut has_gained = false;
        for (index, worker) in self.workers.iter().enumerate() {
            let sections = self.bests.len();
            let best = &mut self.bests[index % sections];
            if let Some(found) = worker.best().filter(|found| found.beats(best.as_ref())) {
                (*best, has_gained) = (Some(found.clone()), true);
            }
        }
        has_gained
    }

    /// Each section's shortest valid layout, once all have one.
    pub fn bests(&self) -> Option<Vec<&[Position]>> {
        self.bests.iter().map(|best| best.as_ref().map(|best| &best.layout[..])).collect()
    }

    /// Whether no section can be any shorter.
    pub fn is_done(&self) -> bool {
        self.workers.iter().zip(&self.bests).all(|(worker, best)| worker.cannot_beat(best.as_ref()))
    }

    /// What is being tried in each section.
    pub fn snapshots(&self) -> Vec<Snapshot> {
        self.workers[..self.bests.len()].iter().map(Worker::snapshot).collect()
    }
}
