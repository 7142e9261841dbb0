//! One way to search the order, which competes with others for the time.

use std::fmt;

use super::Random;
use super::keeper::Keeper;
use super::phase::{Phase, PhaseKind};
use super::sections::Sections;
use super::track::Track;
use super::tuning::{CUT_THREAD_SECONDS_A_COPY, DRAFT_JOINTS_SHARE, JOINTS_SHARE};

pub(super) struct Contender<'a> {
    pub track: Track<'a>,
    /// Where the order was dealt out: the track that compresses the sections joined, and the version that it is from.
    joined: Option<(Track<'a>, u64)>,
    /// Whether it has had a feasible layout of the whole order. Only a draft may fail to.
    pub gives_markers: bool,
    is_dealt: bool,
}

impl<'a> Contender<'a> {
    pub fn new(track: Track<'a>) -> Self {
        Self { gives_markers: !track.sections.is_draft, is_dealt: !track.sections.is_whole(), track, joined: None }
    }

    /// In the job's unit.
    pub fn shortest(&self) -> f64 {
        self.joined.iter().map(|(joined, _)| joined.shortest).fold(self.track.shortest, f64::min)
    }

    /// Whether no layout of the order can be shorter than its own.
    pub fn is_at_lower_bound(&self) -> bool {
        let whole = self.joined.as_ref().map_or(&self.track, |(joined, _)| joined);
        whole.sections.is_whole() && whole.is_at_lower_bound()
    }

    /// Begins where the last of the `stricter` contenders of its form has got to, which spares it the first shrinking.
    pub fn follow(&mut self, stricter: &[Self], seeds: &mut Random) {
        let is_alike = |other: &&Self| other.track.sections.are_symmetric() == self.track.sections.are_symmetric();
        if let Some(track) = stricter.iter().rfind(is_alike).and_then(|it| it.track.branch(self.track.phase, seeds)) {
            self.track = track;
        }
    }

    pub fn run(&mut self, keeper: &mut Keeper, seeds: &mut Random, until: f64) {
        if self.is_dealt {
            self.explore_and_join(keeper, seeds, until);
        } else if Sections::can_cut(self.track.restatement.problem()) {
            self.explore_cut(keeper, seeds, until);
        } else {
            keeper.run(&mut self.track, until);
        }
    }

    /// A layout that is long enough, as a large marker that is continued, is cut into new sections time and again.
    fn explore_cut(&mut self, keeper: &mut Keeper, seeds: &mut Random, until: f64) {
        let copies = self.track.restatement.problem().copies();
        let period = CUT_THREAD_SECONDS_A_COPY * copies as f64 / rayon::current_num_threads() as f64;
        while !keeper.has_reached(until) && !self.track.is_at_lower_bound() {
            // The first cut needs only a feasible layout, which does not take long.
            let seconds = if self.track.layout.is_some() { period } else { period / 10.0 };
            self.track.cut_anew(seeds);
            keeper.run(&mut self.track, until.min(keeper.seconds() + seconds));
        }
    }

    /// Ends by compressing the sections joined. That closes the joints, frees each copy from its image, and makes
    /// way for pins and flaws.
    fn explore_and_join(&mut self, keeper: &mut Keeper, seeds: &mut Random, until: f64) {
        let track = &mut self.track;
        let share = if track.sections.is_draft { DRAFT_JOINTS_SHARE } else { JOINTS_SHARE };
        keeper.run(track, until - share * (until - keeper.seconds()));
        let is_stale = self.joined.as_ref().is_none_or(|&(_, version)| version < track.version);
        if let Some(layout) = track.layout.as_ref().filter(|_| is_stale) {
            let sections = Sections::whole(track.restatement.problem(), layout);
            let phase = Phase { kind: PhaseKind::Compression, ..track.phase };
            let mut joined = Track::new(track.restatement, sections, phase, seeds);
            joined.shortest = self.joined.as_ref().map_or(f64::INFINITY, |(earlier, _)| earlier.shortest);
            self.joined = Some((joined, track.version));
        }
        if let Some((joined, _)) = &mut self.joined {
            keeper.run(joined, until);
            self.gives_markers |= joined.layout.is_some();
        }
    }
}

impl fmt::Display for Contender<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Track { sections, phase, .. } = &self.track;
        let form = if sections.are_symmetric() { "symmetric" } else { "plain" };
        write!(formatter, "the {form} search with {:?} has a length of {:.1}", phase.freedom, self.shortest())
    }
}
