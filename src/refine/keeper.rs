//! Runs tracks against the clock, compacts what they find, and hands on each arrangement that is the shortest.

use super::compaction::{compact, estimated_work};
use super::runner_up::RunnerUp;
use super::terminator::nominal_seconds;
use super::track::Track;
use super::tuning::{
    LAST_COMPACTION_RESERVE, LEAST_TRUST, MOST_COMPACTION_SHARE, OFFER_SECONDS_A_COPY, QUICK_COMPACTION, Reliance,
    SLOW_COMPACTION,
};
use super::{Terminator, Watcher};
use crate::kernel::{Arrangement, Problem};

pub(super) struct Keeper<'a> {
    problem: &'a Problem,
    terminator: Terminator,
    watcher: &'a mut dyn Watcher,
    /// The length of the shortest arrangement that the watcher has accepted.
    shortest: f64,
    next_offer: f64,
    /// The seconds that all compactions have taken, and that the next is expected to.
    compaction_seconds: f64,
    expected_seconds: f64,
    /// What the outlines' corners alone would lead one to expect.
    estimated_seconds: f64,
    reliance: Reliance,
    /// The size of compaction's first steps, as a share of the largest copy's radius.
    trust: f64,
    /// The length of the last track's layout that was compacted, before and after.
    last_compacted: (f64, f64),
}

impl<'a> Keeper<'a> {
    pub fn new(problem: &'a Problem, terminator: Terminator, watcher: &'a mut dyn Watcher) -> Self {
        let expected_seconds = nominal_seconds(estimated_work(problem)) * rayon::current_num_threads() as f64;
        Self {
            problem,
            terminator,
            watcher,
            shortest: f64::INFINITY,
            next_offer: 0.0,
            compaction_seconds: 0.0,
            expected_seconds,
            estimated_seconds: expected_seconds,
            reliance: Reliance::of(problem),
            trust: LEAST_TRUST,
            last_compacted: (f64::INFINITY, f64::INFINITY),
        }
    }

    /// Runs the track until that second, or until it can get no shorter. Whenever it is stopped, all but its very
    /// latest layout have been dealt with.
    pub fn run(&mut self, track: &mut Track, until: f64) {
        let share = self.reliance.time_share;
        while !self.has_reached(until) && !track.is_at_lower_bound() {
            track.run_round(&mut self.terminator);
            self.watcher.show(self.terminator.progress(), &|| track.view());
            let now = self.terminator.seconds();
            if now >= self.next_offer {
                self.offer_layout(track);
            }
            if self.compaction_seconds + self.expected_seconds <= share * now {
                self.compact_layout(track);
            }
            // These leave enough of the share for the next incumbent.
            if self.compaction_seconds + 2.0 * self.expected_seconds <= share * now
                && let Some(RunnerUp { layout, depth, trust_needed, .. }) = track.take_runner_up()
                && trust_needed <= self.trust
            {
                // The tables' depths are whole cells, and can be an eighth too small.
                let depth = f64::from(1.3 * (depth + 2.0)) * track.restatement.problem().cell;
                let length = self.compact(&track.restatement.arrangement_of(&layout), depth);
                track.shortest = track.shortest.min(length.unwrap_or(f64::INFINITY));
            }
        }
        self.offer_layout(track);
        if track.is_at_lower_bound() || self.expected_seconds <= MOST_COMPACTION_SHARE * self.terminator.seconds() {
            self.compact_layout(track);
        }
    }

    /// Takes up an arrangement that is known to be valid.
    pub fn start_from(&mut self, arrangement: Arrangement) {
        self.shortest = arrangement.length;
        if self.expected_seconds <= MOST_COMPACTION_SHARE * self.terminator.total_seconds() {
            self.compact(&arrangement, 0.0);
        }
    }

    pub fn seconds(&self) -> f64 {
        self.terminator.seconds()
    }

    /// Whether that second has come, or the search is over.
    pub fn has_reached(&self, second: f64) -> bool {
        self.terminator.has_reached(second.min(self.last_second_of_search()))
    }

    /// The time after this is left for compacting.
    pub fn last_second_of_search(&self) -> f64 {
        let total = self.terminator.total_seconds();
        let reserve = LAST_COMPACTION_RESERVE * self.expected_seconds;
        if reserve <= MOST_COMPACTION_SHARE * total { total - reserve } else { total }
    }

    fn offer_layout(&mut self, track: &mut Track) {
        let Some(layout) = track.layout.as_ref().filter(|_| track.offered < track.version) else { return };
        let arrangement = track.restatement.arrangement_of(layout);
        (track.offered, track.shortest) = (track.version, track.shortest.min(arrangement.length));
        self.next_offer = self.terminator.seconds() + OFFER_SECONDS_A_COPY * layout.len() as f64;
        if !track.sections.is_draft {
            let is_valid = self.offer(arrangement);
            debug_assert!(is_valid, "a feasible layout is not valid");
        }
    }

    fn compact_layout(&mut self, track: &mut Track) {
        let is_due = track.compacted < track.version && !track.sections.is_draft;
        let Some(layout) = track.layout.as_ref().filter(|_| is_due) else { return };
        track.compacted = track.version;
        let arrangement = track.restatement.arrangement_of(layout);
        // A track often begins with the layout of the one before.
        if arrangement.length != self.last_compacted.0 {
            self.last_compacted = (arrangement.length, self.compact(&arrangement, 0.0).unwrap_or(f64::INFINITY));
        }
        track.shortest = track.shortest.min(self.last_compacted.1);
    }

    /// Returns the length that it comes to. Its copies may overlap by up to `depth`.
    fn compact(&mut self, arrangement: &Arrangement, depth: f64) -> Option<f64> {
        let began = self.terminator.seconds();
        let compacted =
            compact(self.problem, &arrangement.poses, depth, self.trust, &mut |work| self.terminator.spend_alone(work));
        self.expected_seconds = self.terminator.seconds() - began;
        self.compaction_seconds += self.expected_seconds;
        if self.expected_seconds < QUICK_COMPACTION * self.estimated_seconds {
            self.trust = (2.0 * self.trust).min(self.reliance.most_trust);
        } else if self.expected_seconds > SLOW_COMPACTION * self.estimated_seconds {
            self.trust = (self.trust / 2.0).max(LEAST_TRUST);
        }
        let compacted = self.problem.arrangement(compacted?);
        let length = compacted.length;
        log::trace!("compaction took {:.3} s, from {:.1} to {length:.1}", self.expected_seconds, arrangement.length);
        // Compaction lets copies overlap on its way, and now and then loses sight of that.
        self.offer(compacted).then_some(length)
    }

    /// False if the watcher finds it invalid.
    fn offer(&mut self, arrangement: Arrangement) -> bool {
        if self.shortest <= arrangement.length {
            return true;
        }
        let is_valid = self.watcher.accepts(&arrangement);
        if is_valid {
            self.shortest = arrangement.length;
        }
        is_valid
    }
}
