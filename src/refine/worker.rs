//! One thread's exploration or compression: which strip length to try next, and from which layout.

use rand::RngExt;

use super::Random;
use super::disruption::{disrupt, tilt_together};
use super::phases::{Phase, PhaseKind};
use super::pool::InfeasiblePool;
use super::separator::{Separator, Status};
use super::tuning::{
    COMPRESSION_SHRINK_DECAY, COMPRESSION_SHRINK_GROWTH, EXPANDED_RANKS, EXPANDED_SHRINK, FAILURES_A_REACH,
    FIRST_COMPRESSION_SHRINK, LEAST_EXPLORATION_SHRINK, MOST_SHRINK, OVERLAP_SHRINK, REACH_IN_COPIES,
    RETRY_AFTER_EXPANDING_CHANCE, TILT_TOGETHER_CHANCE,
};
use crate::kernel::{Position, Problem, Snapshot};

/// The shortest feasible layout so far.
#[derive(Clone)]
pub(super) struct Incumbent {
    pub layout: Vec<Position>,
    /// In cells.
    length: i32,
}

impl Incumbent {
    pub fn beats(&self, other: Option<&Self>) -> bool {
        other.is_none_or(|other| self.length < other.length)
    }
}

/// What a run of the separator is for. Exploration has the first three, and compression the last.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Attempt {
    /// Shortens the incumbent in large steps, for as long as that is easy.
    Shrink,
    /// Lowers the loss on a strip that is almost surely too short. What remains tells good arrangements from bad.
    MinimiseOverlap,
    /// Gives a layout with little loss a strip that is only just shorter than the incumbent.
    Expand,
    /// Shortens the incumbent in very small steps.
    Compress,
}

pub(super) struct Worker<'a> {
    problem: &'a Problem,
    attempt: Attempt,
    separator: Separator<'a>,
    /// Its own, or that of another worker in its section.
    incumbent: Option<Incumbent>,
    /// Whether overlap minimisation has yet to start from the incumbent.
    incumbent_is_new: bool,
    length_lower_bound: i32,
    /// The length of strip, in cells, over which the copies can make up for one cut.
    reach: i32,
    /// The shrink ratio of the next attempt to shrink or compress.
    shrink: f32,
    /// How often in a row shrinking has failed at its least ratio.
    failures: i32,
    pool: InfeasiblePool,
}

impl<'a> Worker<'a> {
    pub fn new(problem: &'a Problem, start: &[Position], phase: Phase, random: Random) -> Self {
        let shapes: Vec<usize> = start.iter().map(|position| problem.variant(position.variant).shape).collect();
        let (attempt, shrink) = match phase.kind {
            PhaseKind::Exploration => (Attempt::Shrink, MOST_SHRINK),
            PhaseKind::Compression => (Attempt::Compress, FIRST_COMPRESSION_SHRINK),
        };
        Self {
            problem,
            attempt,
            separator: Separator::new(problem, start, phase, random),
            incumbent: None,
            incumbent_is_new: false,
            length_lower_bound: problem.length_lower_bound(&shapes),
            reach: problem.longest_copy(start).saturating_mul(REACH_IN_COPIES),
            shrink,
            failures: 0,
            pool: InfeasiblePool::default(),
        }
    }

    pub fn incumbent(&self) -> Option<&Incumbent> {
        self.incumbent.as_ref()
    }

    pub fn cannot_beat(&self, incumbent: Option<&Incumbent>) -> bool {
        incumbent.is_some_and(|incumbent| incumbent.length <= self.length_lower_bound)
    }

    pub fn snapshot(&self) -> Snapshot {
        self.separator.snapshot()
    }

    /// Adopts the `shared` incumbent if it is better, searches until `is_over`, and returns the work done.
    /// `is_over` is told the work so far.
    pub fn search(&mut self, shared: Option<&Incumbent>, is_over: impl Fn(u64) -> bool) -> u64 {
        let (detector, work_before) = (&self.problem.detector(), self.separator.work());
        if let Some(shared) = shared
            && shared.beats(self.incumbent())
        {
            self.set_incumbent(shared.clone());
            // The present attempt could no longer improve on it.
            if shared.length <= self.separator.strip_length() {
                if self.attempt == Attempt::Expand { self.start_from_pool() } else { self.start_from_incumbent() }
            }
        }
        while !self.cannot_beat(self.incumbent()) {
            match self.separator.step(detector) {
                Status::Searching => {}
                Status::Separated => self.after_success(),
                Status::GaveUp => self.after_failure(),
            }
            if is_over(self.separator.work() - work_before) {
                break;
            }
        }
        self.separator.work() - work_before
    }

    fn set_incumbent(&mut self, new: Incumbent) {
        // The pool's losses were measured on a longer strip than the next ones will be, so they flatter its members.
        let gain = self.incumbent.as_ref().map_or(0.0, |old| 1.0 - new.length as f32 / old.length as f32);
        self.pool.scale_losses(1.0 + gain / OVERLAP_SHRINK);
        self.incumbent = Some(new);
        self.incumbent_is_new = true;
        self.failures = 0;
    }

    fn after_success(&mut self) {
        let layout = self.separator.best.layout.clone();
        self.set_incumbent(Incumbent { length: self.problem.length(&layout), layout });
        if self.attempt == Attempt::Compress {
            self.shrink = (self.shrink * COMPRESSION_SHRINK_GROWTH).min(MOST_SHRINK);
        }
        self.start_from_incumbent();
    }

    fn after_failure(&mut self) {
        let (infeasible, strip_length) = (self.separator.best.clone(), self.separator.strip_length());
        let Some(best_length) = self.incumbent.as_ref().map(|incumbent| incumbent.length) else {
            // The initial layout itself was infeasible, so it gets half a percent more length.
            return self.separator.start(infeasible.layout, strip_length + strip_length.min(self.reach) / 200 + 1);
        };
        match self.attempt {
            Attempt::Shrink => {
                self.failures += i32::from(self.shrink <= LEAST_EXPLORATION_SHRINK);
                self.shrink = (self.shrink / 2.0).max(LEAST_EXPLORATION_SHRINK);
                if self.failures > FAILURES_A_REACH * (best_length / self.reach) {
                    self.attempt = Attempt::MinimiseOverlap;
                }
                self.start_from_incumbent();
            }
            Attempt::MinimiseOverlap => {
                if self.pool.admit(&infeasible) < EXPANDED_RANKS {
                    self.start(Attempt::Expand, infeasible.layout);
                } else {
                    self.start_from_pool();
                }
            }
            Attempt::Expand => {
                if !self.incumbent_is_new && self.separator.random().random::<f32>() < RETRY_AFTER_EXPANDING_CHANCE {
                    self.start(Attempt::MinimiseOverlap, infeasible.layout);
                } else {
                    self.start_from_pool();
                }
            }
            Attempt::Compress => {
                // No step is smaller than a cell, so the ratios then start over.
                let was_one_cell = best_length - strip_length <= 1;
                self.shrink =
                    if was_one_cell { FIRST_COMPRESSION_SHRINK } else { self.shrink * COMPRESSION_SHRINK_DECAY };
                self.start_from_incumbent();
            }
        }
    }

    /// Minimises the overlap of a disrupted member of the pool, unless a new incumbent is waiting for that.
    fn start_from_pool(&mut self) {
        self.attempt = Attempt::MinimiseOverlap;
        match self.pool.draw(self.separator.random()) {
            Some(mut layout) if !self.incumbent_is_new => {
                disrupt(self.problem, &mut layout, self.separator.random());
                self.start(Attempt::MinimiseOverlap, layout);
            }
            _ => self.start_from_incumbent(),
        }
    }

    fn start_from_incumbent(&mut self) {
        if self.attempt == Attempt::MinimiseOverlap {
            self.incumbent_is_new = false;
        }
        let Some(mut layout) = self.incumbent.as_ref().map(|incumbent| incumbent.layout.clone()) else { return };
        if self.attempt == Attempt::Compress && self.separator.random().random::<f32>() < TILT_TOGETHER_CHANCE {
            tilt_together(self.problem, &mut layout, self.separator.random());
        }
        self.start(self.attempt, layout);
    }

    /// Brings the layout to the attempt's length by shifting all that lies past a random cut, and starts separating.
    fn start(&mut self, attempt: Attempt, mut layout: Vec<Position>) {
        let shrink = match attempt {
            Attempt::Shrink | Attempt::Compress => self.shrink,
            Attempt::MinimiseOverlap => OVERLAP_SHRINK,
            Attempt::Expand => EXPANDED_SHRINK,
        };
        let best_length = self.incumbent.as_ref().map_or(0, |incumbent| incumbent.length);
        let saved_cells = ((best_length.min(self.reach) as f32 * shrink) as i32).max(1);
        let strip_length = (best_length - saved_cells).max(self.length_lower_bound);
        let old_length = self.problem.length(&layout);
        let cut = self.separator.random().random_range(0..=old_length);
        for position in &mut layout {
            if position.x > cut {
                position.x += strip_length - old_length;
            }
        }
        self.attempt = attempt;
        self.separator.start(layout, strip_length);
    }
}
