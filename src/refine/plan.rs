//! Divides the budget into phases, from coarse to fine.

use std::iter::successors;

use super::Terminator;
use super::tuning::{
    FINEST_TILT_DEG, FINISH_LENGTH, FINISH_LENGTH_AFTER_SECTIONS, FINISH_PARTS, MOST_TILTED_COPIES, PRESS_LENGTH,
    SECONDS_A_COPY_TO_LOOK_CLOSER, SECONDS_A_PAIR_OF_WAYS, TILTING_LENGTH,
};
use crate::kernel::Problem;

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
    /// While roaming, a shape that turns freely takes only multiples of this angle; with `None`, any of its turns.
    pub free_step_deg: Option<f64>,
    /// It begins by cutting each cell's side into this many, and by adding turns this far from those in use.
    pub parts: u32,
    pub tilt_deg: f64,
}

impl Phase {
    pub fn looks_closer(self) -> bool {
        self.parts > 1 || self.tilt_deg > 0.0
    }

    /// The variants that a copy of the shape may jump into.
    pub fn ways_of(self, problem: &Problem, shape: usize) -> Vec<u32> {
        let Some(step) = self.free_step_deg.filter(|_| problem.shapes[shape].rotates_freely) else {
            return problem.variants_of(shape).collect();
        };
        let is_on_step = |&variant: &u32| problem.variant(variant).orientation.rotation_deg % step == 0.0;
        let on_step: Vec<u32> = problem.variants_of(shape).filter(is_on_step).collect();
        if on_step.is_empty() { problem.variants_of(shape).collect() } else { on_step }
    }
}

/// With `in_sections`, the first phase is for the sections.
pub(super) fn plan(problem: &Problem, in_sections: bool, terminator: &Terminator) -> Vec<Phase> {
    let with_step =
        |free_step_deg| Phase { until: 1.0, aim: Aim::Explore, roams: true, free_step_deg, parts: 1, tilt_deg: 0.0 };
    let is_affordable = |phase: &Phase| {
        let ways: usize = (0..problem.shapes.len()).map(|shape| phase.ways_of(problem, shape).len()).sum();
        (ways * ways) as f64 * SECONDS_A_PAIR_OF_WAYS
            <= terminator.seconds_in_all() * rayon::current_num_threads() as f64
    };
    let explore = [None, Some(45.0)].map(with_step).into_iter().find(is_affordable).unwrap_or(with_step(Some(90.0)));
    let press = Phase { aim: Aim::Press, ..explore };
    let has_time_for_tables = terminator.seconds_in_all() > SECONDS_A_COPY_TO_LOOK_CLOSER * problem.copies() as f64;
    // Each phase with its length, relative to the first.
    let mut phases = vec![(explore, 1.0), (press, PRESS_LENGTH)];
    if has_time_for_tables {
        let press = Phase { roams: false, free_step_deg: None, ..press };
        let tilts = successors(free_step(problem, explore), |tilt| Some(tilt / 2.0)).skip(1);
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

/// The angle between the explored turns of the shapes that turn freely, if there are such and not too many copies.
fn free_step(problem: &Problem, explore: Phase) -> Option<f64> {
    let free = (0..problem.shapes.len()).filter(|&shape| problem.shapes[shape].rotates_freely);
    let ways = free.map(|shape| explore.ways_of(problem, shape).len()).max()?;
    (problem.copies() <= MOST_TILTED_COPIES).then(|| (360.0 / ways as f64).min(45.0))
}
