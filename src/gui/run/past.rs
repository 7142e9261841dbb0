//! Runs that have ended, kept for comparing and going back to.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::gui::wording::percent;
use crate::model::{Breach, Unit};
use crate::project::{CheckedMarker, KeptRun, LayState, RunKind, State};

const MOST_RUNS_OF_A_LAY: usize = 24;
/// A large marker has fewer runs kept, since each is saved with the project.
const MOST_PLACEMENTS_OF_A_LAY: usize = 60_000;

pub(in crate::gui) struct PastRun {
    pub kept: KeptRun,
    pub checked: CheckedMarker,
    pub thumbnail: OnceCell<egui::TextureHandle>,
    /// What differed from the run before, worded when it is first shown in each unit.
    pub summary: [OnceCell<String>; Unit::ALL.len()],
}

impl PastRun {
    pub fn new(kept: KeptRun, checked: CheckedMarker) -> Self {
        Self { kept, checked, thumbnail: OnceCell::new(), summary: Default::default() }
    }

    /// Its efficiency, unless the pieces no longer fit where they lay.
    pub fn figure(&self) -> String {
        match self.checked.breach() {
            None | Some(Breach::TooLong { .. }) => percent(self.checked.efficiency()),
            Some(_) if self.is_partial() => format!("{} in the tray", self.checked.tray().len()),
            Some(_) => "Outdated".to_owned(),
        }
    }

    /// A run that was read from a file is judged on the pieces as they are now, which may have changed since.
    pub fn fault(&self) -> Option<&'static str> {
        self.checked.breach().map(|breach| match breach {
            Breach::TooLong { .. } => "Too long",
            _ if self.is_partial() => "Not all fits",
            _ => "The pieces have changed",
        })
    }

    fn is_partial(&self) -> bool {
        self.checked.job().fabric.is_in_sheets() && self.checked.breach_on_fabric().is_none()
    }
}

#[derive(Default)]
pub(in crate::gui) struct PastRuns {
    /// The oldest first.
    pub all: Vec<PastRun>,
    /// The numbers of the runs to compare, the latest choice last.
    chosen: Vec<usize>,
}

impl PastRuns {
    /// Verifies each run's marker.
    pub fn of(kept: Vec<KeptRun>) -> Self {
        let all = kept.into_iter().filter_map(|run| run.checked().map(|checked| PastRun::new(run, checked)));
        Self { all: all.collect(), chosen: Vec::new() }
    }

    pub fn to_save(&self) -> Vec<KeptRun> {
        self.all.iter().map(|run| run.kept.clone()).collect()
    }

    pub(super) fn add(&mut self, mut run: PastRun) {
        let lay = run.kept.lay;
        // A dragged threshold ends many runs, of which the last stands for all.
        let is_unrefined = |run: &PastRun| run.kept.lay == lay && run.kept.kind == RunKind::Unrefined;
        self.all.pop_if(|last| is_unrefined(last) && is_unrefined(&run));
        run.kept.number = self.all.iter().map(|run| run.kept.number).max().unwrap_or(0) + 1;
        let most = (MOST_PLACEMENTS_OF_A_LAY / run.checked.numbers().len().max(1)).clamp(3, MOST_RUNS_OF_A_LAY);
        self.all.push(run);
        let own: Vec<&PastRun> = self.all.iter().filter(|run| run.kept.lay == lay).collect();
        if own.len() > most {
            let oldest_is_best = own.iter().all(|run| run.checked.efficiency() <= own[0].checked.efficiency());
            let dropped = own[usize::from(oldest_is_best)].kept.number;
            self.all.retain(|run| run.kept.number != dropped);
        }
    }

    /// Keeps the lay's marker as a run, if it is valid and no run has it.
    pub fn keep_marker_of(&mut self, lay: &LayState, state: &State) {
        let Some(checked) = lay.marker.clone().filter(|it| it.breach().is_none() && self.on_lay(lay).is_none()) else {
            return;
        };
        let (project, settings, seconds) =
            (Arc::clone(state.project()), state.settings.clone(), checked.marker().search_seconds);
        let kept =
            KeptRun { number: 0, lay: lay.id, project, settings, kind: RunKind::Replaced, seconds, was_stopped: false };
        self.add(PastRun::new(kept, checked));
    }

    /// The newest run whose marker the lay has now.
    pub fn on_lay(&self, lay: &LayState) -> Option<&PastRun> {
        let placements = &lay.marker.as_ref()?.marker().placements;
        self.of_lay(lay).into_iter().rfind(|run| run.checked.marker().placements == *placements)
    }

    /// A run of the very same job whose marker is shorter than the lay's: the shortest, if there are several.
    pub fn shorter_than(&self, lay: &LayState) -> Option<&PastRun> {
        let (present, beats) =
            (lay.marker.as_ref()?.marker(), |run: &PastRun, other| run.checked.marker().beats(other, &lay.job));
        let is_shorter =
            |run: &&PastRun| run.fault().is_none() && run.checked.job().is_same_search(&lay.job) && beats(run, present);
        self.of_lay(lay)
            .into_iter()
            .filter(is_shorter)
            .reduce(|best, run| if beats(run, best.checked.marker()) { run } else { best })
    }

    pub fn numbered(&self, number: usize) -> Option<&PastRun> {
        self.all.iter().find(|run| run.kept.number == number)
    }

    /// The oldest first. The material counts too, since a new lay can get the id of one that was removed.
    pub fn of_lay(&self, lay: &LayState) -> Vec<&PastRun> {
        let is_own =
            |run: &&PastRun| run.kept.lay == lay.id && run.checked.job().fabric.material == lay.job.fabric.material;
        self.all.iter().filter(is_own).collect()
    }

    /// The lay's two last chosen, made up with its newest runs, in the order in which they ran.
    pub fn compared(&self, lay: &LayState) -> Option<[&PastRun; 2]> {
        let own = self.of_lay(lay);
        let chosen = self.chosen.iter().rev().filter_map(|&number| own.iter().find(|run| run.kept.number == number));
        let mut candidates = chosen.chain(own.iter().rev()).copied();
        let first = candidates.next()?;
        let second = candidates.find(|run| run.kept.number != first.kept.number)?;
        Some(if first.kept.number < second.kept.number { [first, second] } else { [second, first] })
    }

    pub fn choose(&mut self, number: usize) {
        self.chosen.retain(|&chosen| chosen != number);
        self.chosen.push(number);
    }
}
