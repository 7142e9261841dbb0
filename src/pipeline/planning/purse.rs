//! The budget of a planning, from which the planner and each nesting are paid: in seconds, or in millions of steps.

use std::time::{Duration, Instant};

use crate::model::{Cancel, Stop};
use crate::pipeline::{Budget, Settings};
use crate::plan::Effort;

/// The planner takes about as long over these as the refining search does over a million of its own.
const PLANNER_STEPS_A_MILLION: f64 = 1e7;

pub(super) struct Purse {
    settings: Settings,
    pub cancel: Cancel,
    started: Instant,
    work_spent: f64,
    /// Each use gets a seed of its own.
    uses: u64,
}

impl Purse {
    pub fn new(settings: &Settings, cancel: &Cancel, started: Instant) -> Self {
        Self { settings: settings.clone(), cancel: cancel.clone(), started, work_spent: 0.0, uses: 0 }
    }

    pub fn whole(&self) -> f64 {
        let (Budget::Seconds(amount) | Budget::Work(amount)) = self.settings.budget;
        amount
    }

    /// Nothing is left after a cancel.
    pub fn left(&self) -> f64 {
        let spent = match self.settings.budget {
            _ if self.cancel.is_cancelled() => f64::INFINITY,
            Budget::Seconds(_) => self.started.elapsed().as_secs_f64(),
            Budget::Work(_) => self.work_spent,
        };
        (self.whole() - spent).max(0.0)
    }

    /// What is paid for after a cancel is needed to finish, so the cancel does not end it.
    fn pay(&mut self, amount: f64) -> (u64, Cancel) {
        (self.work_spent, self.uses) = (self.work_spent + amount, self.uses + 1);
        let cancel = if self.cancel.is_cancelled() { Cancel::default() } else { self.cancel.clone() };
        (self.settings.seed.wrapping_mul(1_000_003).wrapping_add(self.uses), cancel)
    }

    pub fn for_planner(&mut self, amount: f64) -> Effort {
        let (seed, cancel) = self.pay(amount);
        let (deadline, steps) = match self.settings.budget {
            Budget::Seconds(_) => (Some(Instant::now() + Duration::from_secs_f64(amount)), u64::MAX),
            Budget::Work(_) => (None, (amount * PLANNER_STEPS_A_MILLION) as u64),
        };
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if self.settings.threads == 0 { cores() } else { self.settings.threads as usize };
        Effort { stop: Stop { cancel, deadline }, steps, threads, seed }
    }

    pub fn for_nesting(&mut self, amount: f64) -> (Settings, Cancel) {
        let (seed, cancel) = self.pay(amount);
        let budget = match self.settings.budget {
            Budget::Seconds(_) => Budget::Seconds(amount),
            Budget::Work(_) => Budget::Work(amount),
        };
        let Settings { threads, grid_cells, .. } = self.settings;
        (Settings { budget, seed, threads, grid_cells, ..Settings::default() }, cancel)
    }
}
