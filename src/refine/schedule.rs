//! Shares the time among tracks. Little in that depends on the deadline, so a run that is stopped early is nearly as
//! good as one that was planned so short.

use rand::SeedableRng;

use super::keeper::Keeper;
use super::phase::{Freedom, Phase, PhaseKind};
use super::sections::Sections;
use super::track::Track;
use super::tuning::{
    CUT_THREAD_SECONDS_A_COPY, CYCLE_GROWTH, DRAFT_JOINTS_SHARE, FIRST_CYCLE_SECONDS_A_COPY, JOINTS_SHARE,
    MOST_RACE_SHARE, RACE_SECONDS_A_COPY,
};
use super::{InitialSolution, Origin, Random, Terminator, Watcher};
use crate::kernel::{Problem, Restatement};

/// Searches on all threads of the current pool, until the terminator ends it or no shorter layout can exist.
pub(crate) fn refine(
    problem: &Problem,
    start: InitialSolution,
    seed: u64,
    terminator: Terminator,
    watcher: &mut dyn Watcher,
) {
    let (restatement, total_seconds) = (&Restatement::new(problem), terminator.total_seconds());
    let mut keeper = Keeper::new(problem, terminator, watcher);
    if start.origin == Origin::ValidMarker {
        keeper.start_from(problem.arrangement(start.poses.clone()));
    }
    let mut schedule = Schedule { restatement, start, keeper, total_seconds, seeds: Random::seed_from_u64(seed) };
    match schedule.race() {
        Some(track) if track.sections.is_whole() => schedule.explore_whole(track),
        Some(track) => schedule.explore_dealt(track),
        None => {}
    }
}

struct Schedule<'a, 'k> {
    restatement: &'a Restatement<'a>,
    start: InitialSolution,
    keeper: Keeper<'k>,
    total_seconds: f64,
    seeds: Random,
}

impl<'a> Schedule<'a, '_> {
    /// Gives a track of each freedom a short time, and returns the one that gets shortest.
    fn race(&mut self) -> Option<Track<'a>> {
        let ladder = Freedom::ladder(self.restatement.problem(), self.total_seconds * threads());
        if let [only] = ladder[..] {
            return Some(self.new_track(only));
        }
        let each =
            (RACE_SECONDS_A_COPY * self.copies()).min(MOST_RACE_SHARE * self.total_seconds / ladder.len() as f64);
        let run = |freedom| {
            let mut track = self.new_track(freedom);
            self.keeper.run(&mut track, self.keeper.seconds() + each);
            log::debug!("with {freedom:?}, the race ends at a length of {}", track.shortest);
            track
        };
        // Of equals the freest wins, as when the time was too short for any of them to find a layout.
        ladder
            .into_iter()
            .map(run)
            .reduce(|stricter, freer| if stricter.shortest < freer.shortest { stricter } else { freer })
    }

    fn new_track(&mut self, freedom: Freedom) -> Track<'a> {
        let problem = self.restatement.problem();
        let is_fresh = self.start.origin == Origin::Fresh;
        match is_fresh.then(|| Sections::dealt(problem, &freedom.variants_of_shapes(problem))).flatten() {
            Some(dealt) => Track::new(self.restatement, dealt, Phase::exploring(freedom), &mut self.seeds),
            None => self.whole_track(freedom),
        }
    }

    fn whole_track(&mut self, freedom: Freedom) -> Track<'a> {
        let problem = self.restatement.problem();
        let layout = self.restatement.layout_near(&self.start.poses, &freedom.variants_of_shapes(problem));
        Track::new(self.restatement, Sections::whole(problem, &layout), Phase::exploring(freedom), &mut self.seeds)
    }

    /// A layout that is long enough, as a large marker that is continued, is cut into new sections time and again.
    fn explore_whole(&mut self, mut track: Track<'a>) {
        if !Sections::can_cut(self.restatement.problem()) {
            return self.keeper.run(&mut track, f64::INFINITY);
        }
        let period = CUT_THREAD_SECONDS_A_COPY * self.copies() / threads();
        while !self.keeper.is_over() && !track.is_at_lower_bound() {
            // The first cut needs only a feasible layout, which does not take long.
            let seconds = if track.layout.is_some() { period } else { period / 10.0 };
            track.cut_anew(&mut self.seeds);
            self.keeper.run(&mut track, self.keeper.seconds() + seconds);
        }
    }

    /// Explores the track's sections in cycles of growing length. Each ends by compressing them joined, which closes
    /// the joints and makes way for pins and flaws.
    fn explore_dealt(&mut self, mut track: Track<'a>) {
        let first_end = (FIRST_CYCLE_SECONDS_A_COPY * self.copies()).max(self.keeper.seconds());
        let mut cycles_left = (self.total_seconds / first_end).log(CYCLE_GROWTH).clamp(0.0, 64.0) as i32;
        let joints_share = if track.sections.is_draft { DRAFT_JOINTS_SHARE } else { JOINTS_SHARE };
        let (mut joined, mut joined_version) = (None::<Track>, 0);
        let mut has_been_feasible = !track.sections.is_draft;
        while cycles_left >= 0 && !self.keeper.is_over() {
            if cycles_left == 0 && !has_been_feasible {
                // Making way may not be done in time now either, and until it is the sections give no marker.
                let whole = self.whole_track(track.phase.freedom);
                return self.explore_whole(whole);
            }
            let end = (self.total_seconds / CYCLE_GROWTH.powi(cycles_left)).min(self.keeper.last_second_of_search());
            self.keeper.run(&mut track, end - joints_share * (end - self.keeper.seconds()));
            if let Some(layout) = track.layout.as_ref().filter(|_| joined_version < track.version) {
                let sections = Sections::whole(self.restatement.problem(), layout);
                let phase = Phase { kind: PhaseKind::Compression, ..track.phase };
                joined = Some(Track::new(self.restatement, sections, phase, &mut self.seeds));
                joined_version = track.version;
            }
            if let Some(joined) = &mut joined {
                self.keeper.run(joined, end);
                has_been_feasible |= joined.layout.is_some();
                if joined.is_at_lower_bound() {
                    return;
                }
            }
            cycles_left -= 1;
        }
    }

    fn copies(&self) -> f64 {
        self.restatement.problem().copies() as f64
    }
}

fn threads() -> f64 {
    rayon::current_num_threads() as f64
}
