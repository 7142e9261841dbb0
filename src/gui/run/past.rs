//! Runs that have ended, kept for comparing and going back to.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::model::{LayId, Project};
use crate::pipeline::Settings;
use crate::project::{CheckedMarker, LayState};

const MOST_RUNS_OF_A_LAY: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::gui) enum Goal {
    Afresh,
    /// Refines the present marker, with what waits in its tray.
    Continue,
    /// An automatic run, which is undone together with the edit that caused it.
    AfterEdit,
    /// Follows an edit too, and ends with Opus Incertum's marker.
    OpusOnly,
}

pub(in crate::gui) struct PastRun {
    /// Counted from 1 over all lays.
    pub number: usize,
    pub lay: LayId,
    /// As it was when the run ended.
    pub project: Arc<Project>,
    pub checked: CheckedMarker,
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
        let lay = run.lay;
        // A dragged threshold ends many runs, of which the last stands for all.
        self.all.pop_if(|last| last.lay == lay && last.goal == Goal::OpusOnly && run.goal == Goal::OpusOnly);
        run.number = self.all.last().map_or(1, |last| last.number + 1);
        self.all.push(run);
        let own: Vec<&PastRun> = self.all.iter().filter(|run| run.lay == lay).collect();
        if own.len() > MOST_RUNS_OF_A_LAY {
            let oldest_is_best = own.iter().all(|run| run.checked.efficiency() <= own[0].checked.efficiency());
            let dropped = own[usize::from(oldest_is_best)].number;
            self.all.retain(|run| run.number != dropped);
        }
    }

    pub fn numbered(&self, number: usize) -> Option<&PastRun> {
        self.all.iter().find(|run| run.number == number)
    }

    /// The oldest first. The material counts too, since a new lay can get the id of one that was removed.
    pub fn of_lay(&self, lay: &LayState) -> Vec<&PastRun> {
        let is_own = |run: &&PastRun| run.lay == lay.id && run.checked.job().fabric.material == lay.job.fabric.material;
        self.all.iter().filter(is_own).collect()
    }

    /// The lay's two last chosen, made up with its newest runs, in the order in which they ran.
    pub fn compared(&self, lay: &LayState) -> Option<[&PastRun; 2]> {
        let own = self.of_lay(lay);
        let chosen = self.chosen.iter().rev().filter_map(|&number| own.iter().find(|run| run.number == number));
        let mut candidates = chosen.chain(own.iter().rev()).copied();
        let first = candidates.next()?;
        let second = candidates.find(|run| run.number != first.number)?;
        Some(if first.number < second.number { [first, second] } else { [second, first] })
    }

    pub fn choose(&mut self, number: usize) {
        self.chosen.retain(|&chosen| chosen != number);
        self.chosen.push(number);
    }
}
