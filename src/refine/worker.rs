//! One thread's exploration or compression: which strip length to try next, and from which layout.

use rand::RngExt;

use super::Random;
use super::disruption::{disrupt, tilt_together, turn_garments};
use super::fillers::filled;
use super::phase::{Phase, PhaseKind};
use super::pool::InfeasiblePool;
use super::rooms::Rooms;
use super::runner_up::{RunnerUp, trust_needed};
use super::sections::Section;
use super::separator::{Separator, Status};
use super::tuning::{
    COMPRESSION_SHRINK_DECAY, COMPRESSION_SHRINK_GROWTH, EXPANDED_RANKS, EXPANDED_SHRINK_STEP, FAILURES_A_REACH,
    FIRST_COMPRESSION_SHRINK, FIRST_ROOM, GARMENT_TURN_CHANCE, HOPELESS_LOSS_RATIO, LEAST_EXPLORATION_SHRINK,
    MOST_ROOM, MOST_SHRINK, OVERLAP_SHRINK, REACH_IN_COPIES, RETRY_AFTER_EXPANDING_CHANCE, ROOM_GROWTH, Reliance,
    TILT_TOGETHER_CHANCE,
};
use crate::kernel::{Position, Problem, Snapshot};

/// The shortest feasible layout so far.
#[derive(Clone)]
pub(super) struct Incumbent {
    pub layout: Vec<Position>,
    /// In cells.
    pub length: i32,
}

impl Incumbent {
    pub fn beats(&self, other: Option<&Self>) -> bool {
        other.is_none_or(|other| self.length < other.length)
    }
}

/// What a run of the separator is for.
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
    rooms: Rooms,
    /// The length of strip, in cells, over which the copies can make up for one cut.
    reach: i32,
    /// The shrink ratio of the next attempt to shrink or compress.
    shrink: f32,
    /// Where along the strip the initial layout was last lengthened, and by what share.
    last_room: (i32, f32),
    /// How often in a row shrinking has failed at its least ratio.
    failures: i32,
    pool: InfeasiblePool,
    pub runner_up: Option<RunnerUp>,
    /// The shrink ratio of the next attempt to expand.
    expanded_shrink: f32,
    reliance: Reliance,
    /// The garments that it may turn round.
    garments: Vec<Vec<usize>>,
    /// Attempts begin with this many of the copies. The others are fillers.
    explored_copies: usize,
    /// Whether the attempt goes on with the fillers added to a feasible layout.
    fills_feasible: bool,
}

impl<'a> Worker<'a> {
    pub fn new(problem: &'a Problem, section: &Section, phase: Phase, random: Random) -> Self {
        let (attempt, shrink) = match phase.kind {
            PhaseKind::Exploration => (Attempt::Shrink, MOST_SHRINK),
            PhaseKind::Compression => (Attempt::Compress, FIRST_COMPRESSION_SHRINK),
        };
        let reliance = Reliance::of(problem);
        Self {
            problem,
            attempt,
            separator: Separator::new(problem, section, phase, random),
            incumbent: None,
            incumbent_is_new: false,
            length_lower_bound: section.length_lower_bound,
            rooms: section.rooms.clone(),
            reach: problem.longest_copy(&section.layout).saturating_mul(REACH_IN_COPIES),
            shrink,
            last_room: (-Problem::ANY_LENGTH, FIRST_ROOM),
            runner_up: None,
            expanded_shrink: reliance.first_expanded_shrink,
            reliance,
            failures: 0,
            pool: InfeasiblePool::default(),
            garments: section.garments.clone(),
            explored_copies: section.layout.len() - section.fillers,
            fills_feasible: false,
        }
    }

    pub fn incumbent(&self) -> Option<&Incumbent> {
        self.incumbent.as_ref()
    }

    pub fn cannot_beat(&self, incumbent: Option<&Incumbent>) -> bool {
        incumbent.is_some_and(|incumbent| incumbent.length <= self.length_lower_bound)
    }

    /// Whether it has yet to take the large steps that come easily.
    pub fn is_shrinking(&self) -> bool {
        self.attempt == Attempt::Shrink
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
            let status = self.separator.step(detector);
            match status {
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
        self.expanded_shrink = self.reliance.first_expanded_shrink;
    }

    fn after_success(&mut self) {
        if self.fill() {
            self.fills_feasible = true;
            return;
        }
        let layout = self.separator.best.layout.clone();
        let found = Incumbent { length: self.separator.used_length(), layout };
        if !found.beats(self.incumbent()) {
            self.keep_runner_up();
            self.expanded_shrink = self.reliance.first_expanded_shrink;
            return self.start(Attempt::Expand, found.layout);
        }
        self.set_incumbent(found);
        if self.attempt == Attempt::Compress {
            self.shrink = (self.shrink * COMPRESSION_SHRINK_GROWTH).min(MOST_SHRINK);
        }
        self.start_from_incumbent();
    }

    fn after_failure(&mut self) {
        let (infeasible, strip_length) = (self.separator.best.clone(), self.separator.strip_length());
        let Some(best_length) = self.incumbent.as_ref().map(|incumbent| incumbent.length) else {
            return self.make_room(infeasible.layout);
        };
        if self.fills_feasible {
            // The waste has no room for them all, so the larger half are explored from now on.
            self.explored_copies = (self.explored_copies + infeasible.layout.len()).div_ceil(2);
            (self.pool, self.incumbent_is_new) = (InfeasiblePool::default(), true);
        }
        match self.attempt {
            Attempt::Shrink => {
                self.failures += i32::from(self.shrink <= LEAST_EXPLORATION_SHRINK);
                self.shrink = (self.shrink / 2.0).max(LEAST_EXPLORATION_SHRINK);
                if self.failures > FAILURES_A_REACH * (self.rooms.cloth_within(best_length) / self.reach) {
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
                if trust_needed(&self.separator) < self.reliance.most_trust {
                    if self.fill() {
                        return;
                    }
                    self.keep_runner_up();
                }
                self.expanded_shrink =
                    (self.expanded_shrink - EXPANDED_SHRINK_STEP).max(self.reliance.least_expanded_shrink);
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

    /// Goes on with the fillers added to the separator's best layout. False if that has them already.
    fn fill(&mut self) -> bool {
        let (layout, strip_length) = (&self.separator.best.layout, self.separator.strip_length());
        let Some(full) = self.incumbent.as_ref().filter(|full| full.layout.len() > layout.len()) else { return false };
        self.separator.start(filled(layout.clone(), &full.layout), strip_length, f32::INFINITY);
        true
    }

    /// Keeps the separator's best layout unless a more promising one is waiting.
    fn keep_runner_up(&mut self) {
        let found = RunnerUp::of(&self.separator);
        if self.runner_up.as_ref().is_none_or(|waiting| found.separated_length() < waiting.separated_length()) {
            self.runner_up = Some(found);
        }
    }

    /// Lengthens an initial layout that would not separate. Shifting pieces onto a flaw or a pin makes new collisions,
    /// so the room goes to the first collision along the strip.
    fn make_room(&mut self, mut layout: Vec<Position>) {
        let strip_length = self.separator.strip_length();
        let cut = self.separator.first_collision().unwrap_or(strip_length);
        let is_new_place = cut - self.last_room.0 > self.problem.longest_copy(&layout);
        let share = if is_new_place { FIRST_ROOM } else { (self.last_room.1 * ROOM_GROWTH).min(MOST_ROOM) };
        self.last_room = (cut, share);
        let room = (strip_length.min(self.reach) as f32 * share) as i32 + 1;
        for position in layout.iter_mut().filter(|position| position.x >= cut) {
            position.x += room;
        }
        self.separator.start(layout, strip_length + room, 0.0);
    }

    /// Minimises the overlap of a disrupted member of the pool, unless a new incumbent is waiting for that.
    fn start_from_pool(&mut self) {
        self.attempt = Attempt::MinimiseOverlap;
        match self.pool.draw(self.separator.random()) {
            Some(mut layout) if !self.incumbent_is_new => {
                let random = self.separator.random();
                if !self.garments.is_empty() && random.random::<f32>() < GARMENT_TURN_CHANCE {
                    turn_garments(self.problem, &self.garments, &mut layout, random);
                } else {
                    disrupt(self.problem, &mut layout, random);
                }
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

    /// Brings the layout to the attempt's length, and starts separating.
    fn start(&mut self, attempt: Attempt, mut layout: Vec<Position>) {
        let shrink = match attempt {
            Attempt::Shrink | Attempt::Compress => self.shrink,
            Attempt::MinimiseOverlap => OVERLAP_SHRINK,
            Attempt::Expand => self.expanded_shrink,
        };
        let best_length = self.incumbent.as_ref().map_or(0, |incumbent| incumbent.length);
        let saved_cells = (self.rooms.cloth_within(best_length).min(self.reach) as f32 * shrink).ceil() as i32;
        let strip_length = self.rooms.shortened(best_length, saved_cells).max(self.length_lower_bound);
        layout.truncate(self.explored_copies);
        if self.rooms.is_roll() {
            resize(self.problem, &mut layout, strip_length, self.separator.random());
        } else {
            self.rooms.squeeze(self.problem, &mut layout, strip_length, self.separator.random());
        }
        (self.attempt, self.fills_feasible) = (attempt, false);
        let hopeless_loss = match attempt {
            Attempt::MinimiseOverlap => HOPELESS_LOSS_RATIO * self.pool.loss_at(EXPANDED_RANKS - 1),
            _ => f32::INFINITY,
        };
        self.separator.start(layout, strip_length, hopeless_loss);
    }
}

/// Room that is added is spread evenly. Room that is taken comes out of one cut, which leaves most copies free.
fn resize(problem: &Problem, layout: &mut [Position], length: i32, random: &mut Random) {
    let old_length = problem.length(layout).max(1);
    let (change, cut) = (length - old_length, random.random_range(0..=old_length));
    for position in layout {
        if change > 0 {
            position.x += (i64::from(change) * i64::from(position.x) / i64::from(old_length)) as i32;
        } else if position.x > cut {
            position.x += change;
        }
    }
}
