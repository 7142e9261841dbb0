//! One line of search: a layout in its sections, and the workers that shorten it.

use super::parallel::ParallelSearch;
use super::phase::Phase;
use super::runner_up::RunnerUp;
use super::sections::Sections;
use super::{Random, Terminator, View};
use crate::kernel::{Position, Restatement, Snapshot};

pub(super) struct Track<'a> {
    pub restatement: &'a Restatement<'a>,
    pub phase: Phase,
    pub sections: Sections,
    search: ParallelSearch<'a>,
    /// Its shortest layout so far. That is feasible unless the sections are a draft.
    pub layout: Option<Vec<Position>>,
    /// Counts the changes of that layout.
    pub version: u64,
    /// The versions that were last offered as they are, and compacted.
    pub offered: u64,
    pub compacted: u64,
    /// The least length, in the job's unit, that any of its layouts has come to.
    pub shortest: f64,
}

impl<'a> Track<'a> {
    pub fn new(restatement: &'a Restatement, sections: Sections, phase: Phase, seeds: &mut Random) -> Self {
        let search = ParallelSearch::new(restatement.problem(), &sections.distinct, phase, seeds);
        let shortest = f64::INFINITY;
        Self { restatement, phase, sections, search, layout: None, version: 0, offered: 0, compacted: 0, shortest }
    }

    /// A track that goes on from this one's sections in another phase. `None` until they are all feasible.
    pub fn branch(&self, phase: Phase, seeds: &mut Random) -> Option<Self> {
        let mut sections = self.sections.clone();
        for (section, best) in sections.distinct.iter_mut().zip(self.search.best_layouts()?) {
            section.layout = best.positions.into_iter().map(|(_, position)| position).collect();
            section.length = best.length?;
        }
        Some(Self::new(self.restatement, sections, phase, seeds))
    }

    /// Searches for a few milliseconds.
    pub fn run_round(&mut self, terminator: &mut Terminator) {
        if !self.search.run_round(terminator) {
            return;
        }
        let (problem, Some(layouts)) = (self.restatement.problem(), self.search.best_layouts()) else { return };
        let joined = self.joined(&layouts);
        if self.layout.as_ref().is_none_or(|layout| problem.length(&joined) < problem.length(layout)) {
            (self.layout, self.version) = (Some(joined), self.version + 1);
        }
    }

    /// Goes on with its layout cut into new sections, if that is long enough.
    pub fn cut_anew(&mut self, seeds: &mut Random) {
        let (problem, Some(layout)) = (self.restatement.problem(), &self.layout) else { return };
        if let Some(sections) = Sections::cut(problem, layout, seeds) {
            self.search = ParallelSearch::new(problem, &sections.distinct, self.phase, seeds);
            self.sections = sections;
        }
    }

    /// Only a whole layout can be compacted, so a track in several sections has none.
    pub fn take_runner_up(&mut self) -> Option<RunnerUp> {
        let runner_up = self.search.take_runner_up().filter(|_| self.sections.parts.len() == 1)?;
        let layout = self.joined(&[Snapshot::of_layout(&runner_up.layout, runner_up.strip_length)]);
        Some(RunnerUp { layout, ..runner_up })
    }

    /// Whether none of its sections can be any shorter.
    pub fn is_at_lower_bound(&self) -> bool {
        self.search.is_at_lower_bound()
    }

    /// Whether its length still falls in large steps, and so says little of where it will end.
    pub fn is_shrinking(&self) -> bool {
        self.search.is_shrinking()
    }

    pub fn view(&self) -> View {
        let problem = self.restatement.problem();
        let Snapshot { positions, colliding, length, .. } = self.sections.joined(problem, &self.search.snapshots());
        View {
            poses: positions
                .into_iter()
                .map(|(copy, position)| (copy, self.restatement.pose(copy, position)))
                .collect(),
            colliding,
            length: f64::from(length.unwrap_or(0)) * problem.cell,
        }
    }

    fn joined(&self, layouts: &[Snapshot]) -> Vec<Position> {
        let whole = self.sections.joined(self.restatement.problem(), layouts);
        whole.positions.into_iter().map(|(_, position)| position).collect()
    }
}
