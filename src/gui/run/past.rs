//! Runs that have ended, kept for comparing and going back to.

use std::cell::OnceCell;

use super::Goal;
use crate::pipeline::Settings;
use crate::project::Judged;

const MOST_RUNS: usize = 24;

pub(in crate::gui) struct PastRun {
    /// Counted from 1.
    pub number: usize,
    pub judged: Judged,
    pub settings: Settings,
    pub goal: Goal,
    pub seconds: f64,
    pub was_stopped: bool,
    pub thumbnail: OnceCell<egui::TextureHandle>,
    /// What differed from the run before, worded when it is first shown.
    pub summary: OnceCell<String>,
}

#[derive(Default)]
pub(in crate::gui) struct PastRuns {
    /// The oldest first.
    pub all: Vec<PastRun>,
    /// The numbers of the runs to compare, the latest choice last.
    chosen: Vec<usize>,
}

impl PastRuns {
    pub(super) fn add(&mut self, mut run: PastRun) {
        // A dragged threshold ends many runs, of which the last stands for all.
        self.all.pop_if(|last| last.goal == Goal::OpusOnly && run.goal == Goal::OpusOnly);
        run.number = self.all.last().map_or(1, |last| last.number + 1);
        self.all.push(run);
        if self.all.len() > MOST_RUNS {
            let oldest = self.all[0].judged.efficiency();
            let oldest_is_best = self.all.iter().all(|run| run.judged.efficiency() <= oldest);
            self.all.remove(oldest_is_best.into());
        }
    }

    /// The two last chosen, made up with the newest runs, in the order in which they ran.
    pub fn compared(&self) -> Option<[&PastRun; 2]> {
        let chosen = self.chosen.iter().rev().filter_map(|&number| self.all.iter().find(|run| run.number == number));
        let mut candidates = chosen.chain(self.all.iter().rev());
        let first = candidates.next()?;
        let second = candidates.find(|run| run.number != first.number)?;
        Some(if first.number < second.number { [first, second] } else { [second, first] })
    }

    pub fn choose(&mut self, number: usize) {
        self.chosen.retain(|&chosen| chosen != number);
        self.chosen.push(number);
    }
}
