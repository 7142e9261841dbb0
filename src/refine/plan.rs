//! Divides the budget into phases, from coarse to fine.

use std::iter::successors;

use super::Budget;
use super::tuning::{
    FINEST_TILT_DEG, FINISH_LENGTH, FINISH_LENGTH_AFTER_SECTIONS, FINISH_PARTS, MOST_TILTED_COPIES, PRESS_LENGTH,
    SECONDS_A_COPY_TO_LOOK_CLOSER, TILTING_LENGTH,
};
use crate::geometry::Problem;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// Looks for a better arrangement.
    Explore,
    /// Presses the best one together.
    Press,
}

#[derive(Clone, Copy)]
pub(super) struct Phase {
    /// The share of the budget at which it ends.
    pub until: f64,
    pub aim: Aim,
    /// Whether copies may leave their neighbourhood, which needs tables for all pairs of shapes.
    pub roams: bool,
    /// It begins by cutting each cell's side into this many, and by adding turns this far from those in use.
    pub parts: u32,
    pub tilt_deg: f64,
}

impl Phase {
    pub fn looks_closer(self) -> bool {
        self.parts > 1 || self.tilt_deg > 0.0
    }
}

/// With `in_sections`, the first phase is for the sections.
pub(super) fn plan(problem: &Problem, in_sections: bool, budget: &Budget) -> Vec<Phase> {
    let explore = Phase { until: 1.0, aim: Aim::Explore, roams: true, parts: 1, tilt_deg: 0.0 };
    let press = Phase { aim: Aim::Press, ..explore };
    let has_time_for_tables = budget.seconds_in_all() > SECONDS_A_COPY_TO_LOOK_CLOSER * problem.copies() as f64;
    // Each phase with its length, relative to the first.
    let mut phases = vec![(explore, 1.0), (press, PRESS_LENGTH)];
    if has_time_for_tables {
        let press = Phase { roams: false, ..press };
        let tilts = successors(widest_free_step(problem), |tilt| Some(tilt / 2.0)).skip(1);
        let tilts = tilts.take_while(|&tilt| tilt >= FINEST_TILT_DEG);
        phases.extend(tilts.map(|tilt_deg| (Phase { tilt_deg, ..press }, TILTING_LENGTH)));
        let length = if in_sections { FINISH_LENGTH_AFTER_SECTIONS } else { FINISH_LENGTH };
        phases.push((Phase { parts: FINISH_PARTS, ..press }, length));
    }

    let (in_all, mut so_far) = (phases.iter().map(|(_, length)| length).sum::<f64>(), 0.0);
    let ending = |(phase, length)| {
        so_far += length;
        Phase { until: so_far / in_all, ..phase }
    };
    phases.into_iter().map(ending).collect()
}

/// The angle between the turns of the shapes that turn freely, if there are such and not too many copies.
fn widest_free_step(problem: &Problem) -> Option<f64> {
    let turns = problem.shapes.iter().filter(|shape| shape.turns_freely).map(|shape| shape.turns.len()).max()?;
    (problem.copies() <= MOST_TILTED_COPIES).then(|| (360.0 / turns as f64).min(45.0))
}
