//! One thread's search: which length to try next, and from which layout.

use rand::RngExt;

use super::Random;
use super::kick::{kick, tilt_together};
use super::plan::{Aim, Phase};
use super::pool::Pool;
use super::separator::{Separator, Status};
use super::tuning::{
    FIRST_SHRINK, LEAST_SHRINK, PRESS_EASING, PRESS_GROWTH, PRESS_SHRINK, REACH, RELEASE, RELEASED_RANKS, SQUEEZE,
    SQUEEZES_AGAIN, TILTS_TOGETHER,
};
use crate::kernel::{Position, Problem, Snapshot};

/// A valid layout and the cells of fabric that it uses.
#[derive(Clone)]
pub(super) struct Best {
    pub layout: Vec<Position>,
    length: i32,
}

impl Best {
    pub fn beats(&self, other: Option<&Self>) -> bool {
        other.is_none_or(|other| self.length < other.length)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    /// Cuts off the best layout as much as it easily gives.
    Dive,
    /// Lowers the overlap on a marker that is a little too short.
    Squeeze,
    /// Gives a squeezed layout just less room than the best needs.
    Release,
    /// Cuts slivers off the best layout.
    Press,
}

pub(super) struct Worker<'a> {
    problem: &'a Problem,
    task: Task,
    separator: Separator<'a>,
    /// The shortest valid layout that it knows of, its own or another worker's.
    best: Option<Best>,
    /// Whether that layout has yet to be squeezed.
    best_is_new: bool,
    length_lower_bound: i32,
    /// The stretch of marker, in cells, over which one cut makes itself felt.
    reach: i32,
    /// The share of that stretch that it tries to cut off while it dives or presses.
    shrink: f32,
    /// How often in a row the dive's least cut has failed.
    refusals: i32,
    pool: Pool,
}

impl<'a> Worker<'a> {
    pub fn new(problem: &'a Problem, start: &[Position], phase: Phase, random: Random) -> Self {
        let shapes: Vec<usize> = start.iter().map(|position| problem.variant(position.variant).shape).collect();
        Self {
            problem,
            task: if phase.aim == Aim::Explore { Task::Dive } else { Task::Press },
            separator: Separator::new(problem, start, phase, random),
            best: None,
            best_is_new: false,
            length_lower_bound: problem.length_lower_bound(&shapes),
            reach: problem.longest(start).saturating_mul(REACH),
            shrink: if phase.aim == Aim::Explore { FIRST_SHRINK } else { PRESS_SHRINK },
            refusals: 0,
            pool: Pool::default(),
        }
    }

    pub fn best(&self) -> Option<&Best> {
        self.best.as_ref()
    }

    pub fn cannot_beat(&self, best: Option<&Best>) -> bool {
        best.is_some_and(|best| best.length <= self.length_lower_bound)
    }

    pub fn snapshot(&self) -> Snapshot {
        self.separator.snapshot()
    }

    /// Searches until `is_over`, which is told the work done so far, and returns that work.
    pub fn search(&mut self, shared: Option<&Best>, is_over: impl Fn(u64) -> bool) -> u64 {
        let (detector, work_before) = (&self.problem.detector(), self.separator.work());
        if let Some(shared) = shared.filter(|shared| shared.beats(self.best())) {
            self.take_best(shared.clone());
            if shared.length <= self.separator.length() {
                if self.task == Task::Release { self.squeeze_another() } else { self.shrink_best() }
            }
        }
        while !self.cannot_beat(self.best()) {
            match self.separator.step(detector) {
                Status::Searching => {}
                Status::Separated => self.take_success(),
                Status::GaveUp => self.try_otherwise(),
            }
            if is_over(self.separator.work() - work_before) {
                break;
            }
        }
        self.separator.work() - work_before
    }

    fn take_success(&mut self) {
        let layout = self.separator.least.layout.clone();
        self.take_best(Best { length: self.problem.length(&layout), layout });
        if self.task == Task::Press {
            self.shrink = (self.shrink * PRESS_GROWTH).min(FIRST_SHRINK);
        }
        self.shrink_best();
    }

    fn take_best(&mut self, best: Best) {
        // The pool's overlaps were measured on a longer marker than the next ones will be.
        let gain = self.best.as_ref().map_or(0.0, |old| 1.0 - best.length as f32 / old.length as f32);
        self.pool.mark_down(1.0 + gain / SQUEEZE);
        (self.best, self.best_is_new, self.refusals) = (Some(best), true, 0);
    }

    fn try_otherwise(&mut self) {
        let (failure, length) = (self.separator.least.clone(), self.separator.length());
        let Some(best_length) = self.best.as_ref().map(|best| best.length) else {
            // The start itself had collisions and needs a little room.
            return self.separator.start(failure.layout, length + length.min(self.reach) / 200 + 1);
        };
        match self.task {
            Task::Dive => {
                self.refusals += i32::from(self.shrink <= LEAST_SHRINK);
                self.shrink = (self.shrink / 2.0).max(LEAST_SHRINK);
                // A long marker may yet give way at another cut.
                if self.refusals > 4 * (best_length / self.reach) {
                    self.task = Task::Squeeze;
                }
                self.shrink_best();
            }
            Task::Squeeze if self.pool.admit(&failure) < RELEASED_RANKS => self.attempt(Task::Release, failure.layout),
            Task::Release if !self.best_is_new && self.separator.random().random::<f32>() < SQUEEZES_AGAIN => {
                self.attempt(Task::Squeeze, failure.layout);
            }
            Task::Squeeze | Task::Release => self.squeeze_another(),
            Task::Press => {
                let was_one_cell = best_length - length <= 1;
                self.shrink = if was_one_cell { PRESS_SHRINK } else { self.shrink * PRESS_EASING };
                self.shrink_best();
            }
        }
    }

    fn squeeze_another(&mut self) {
        self.task = Task::Squeeze;
        match self.pool.draw(self.separator.random()).filter(|_| !self.best_is_new) {
            Some(mut layout) => {
                kick(self.problem, &mut layout, self.separator.random());
                self.attempt(Task::Squeeze, layout);
            }
            None => self.shrink_best(),
        }
    }

    fn shrink_best(&mut self) {
        self.best_is_new &= self.task != Task::Squeeze;
        let Some(mut layout) = self.best.as_ref().map(|best| best.layout.clone()) else { return };
        if self.task == Task::Press && self.separator.random().random::<f32>() < TILTS_TOGETHER {
            tilt_together(self.problem, &mut layout, self.separator.random());
        }
        self.attempt(self.task, layout);
    }

    /// Starts the task on a layout, which is brought to length by shifting all that lies past a random cut.
    fn attempt(&mut self, task: Task, mut layout: Vec<Position>) {
        let share = match task {
            Task::Dive | Task::Press => self.shrink,
            Task::Squeeze => SQUEEZE,
            Task::Release => RELEASE,
        };
        let best_length = self.best.as_ref().map_or(0, |best| best.length);
        let length =
            (best_length - ((best_length.min(self.reach) as f32 * share) as i32).max(1)).max(self.length_lower_bound);
        let from = self.problem.length(&layout);
        let cut = self.separator.random().random_range(0..=from);
        layout.iter_mut().filter(|position| position.x > cut).for_each(|position| position.x += length - from);
        self.task = task;
        self.separator.start(layout, length);
    }
}
