//! Divides the search into phases: exploration, then compression at ever finer resolution.

use std::iter::successors;

use super::Terminator;
use super::tuning::{
    COMPRESSION_DURATION, FINE_GRID_DURATION, FINE_GRID_DURATION_AFTER_SECTIONS, FINE_GRID_SUBDIVISION,
    FINEST_TILT_DEG, MOST_TILTED_COPIES, SECONDS_A_COPY_FOR_FINER_PHASES, SECONDS_A_PAIR_OF_VARIANTS, TILT_DURATION,
};
use crate::kernel::Problem;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PhaseKind {
    /// Looks for a better arrangement.
    Exploration,
    /// Tightens the best arrangement.
    Compression,
}

#[derive(Clone, Copy)]
pub(super) struct Phase {
    /// The share of the terminator's limit at which it ends.
    pub until: f64,
    pub kind: PhaseKind,
    /// Whether copies may jump and swap across the strip, which needs no-fit tables for all pairs of shapes.
    pub has_global_moves: bool,
    /// A shape that rotates freely takes only multiples of this angle; with `None`, any of its orientations.
    pub rotation_step_deg: Option<f64>,
    /// The phase begins by cutting each cell's side into this many parts.
    pub subdivision: u32,
    /// The phase begins by adding orientations this far to either side of those in use.
    pub tilt_deg: f64,
}

impl Phase {
    pub fn raises_resolution(self) -> bool {
        self.subdivision > 1 || self.tilt_deg > 0.0
    }

    /// The variants that a copy of the shape may take in a global move.
    pub fn variants_of(self, problem: &Problem, shape: usize) -> Vec<u32> {
        let Some(step) = self.rotation_step_deg.filter(|_| problem.shapes[shape].rotates_freely) else {
            return problem.variants_of(shape).collect();
        };
        let is_on_step = |&variant: &u32| problem.variant(variant).orientation.rotation_deg % step == 0.0;
        let on_step: Vec<u32> = problem.variants_of(shape).filter(is_on_step).collect();
        if on_step.is_empty() { problem.variants_of(shape).collect() } else { on_step }
    }
}

/// The phases in their order. With `in_sections`, exploration is of the separate sections.
pub(super) fn schedule(problem: &Problem, in_sections: bool, terminator: &Terminator) -> Vec<Phase> {
    let exploration = affordable_exploration(problem, terminator);
    let compression = Phase { kind: PhaseKind::Compression, ..exploration };
    // Each phase with its duration, relative to that of exploration.
    let mut phases = vec![(exploration, 1.0), (compression, COMPRESSION_DURATION)];
    if terminator.total_seconds() > SECONDS_A_COPY_FOR_FINER_PHASES * problem.copies() as f64 {
        let local = Phase { has_global_moves: false, rotation_step_deg: None, ..compression };
        let tilts = successors(explored_step_deg(problem, exploration), |tilt| Some(tilt / 2.0)).skip(1);
        let tilts = tilts.take_while(|&tilt| tilt >= FINEST_TILT_DEG);
        phases.extend(tilts.map(|tilt_deg| (Phase { tilt_deg, ..local }, TILT_DURATION)));
        let duration = if in_sections { FINE_GRID_DURATION_AFTER_SECTIONS } else { FINE_GRID_DURATION };
        phases.push((Phase { subdivision: FINE_GRID_SUBDIVISION, ..local }, duration));
    }

    let total: f64 = phases.iter().map(|(_, duration)| duration).sum();
    let mut elapsed = 0.0;
    let with_end = |(phase, duration)| {
        elapsed += duration;
        Phase { until: elapsed / total, ..phase }
    };
    phases.into_iter().map(with_end).collect()
}

/// Exploration with the finest step of free rotation for whose no-fit tables there is time.
fn affordable_exploration(problem: &Problem, terminator: &Terminator) -> Phase {
    let with_step = |rotation_step_deg| Phase {
        until: 1.0,
        kind: PhaseKind::Exploration,
        has_global_moves: true,
        rotation_step_deg,
        subdivision: 1,
        tilt_deg: 0.0,
    };
    let thread_seconds = terminator.total_seconds() * rayon::current_num_threads() as f64;
    let is_affordable = |phase: &Phase| {
        let variants: usize = (0..problem.shapes.len()).map(|shape| phase.variants_of(problem, shape).len()).sum();
        (variants * variants) as f64 * SECONDS_A_PAIR_OF_VARIANTS <= thread_seconds
    };
    [None, Some(45.0)].map(with_step).into_iter().find(is_affordable).unwrap_or(with_step(Some(90.0)))
}

/// The angle between the explored orientations of the shapes that rotate freely, or 45 degrees if that is less.
/// `None` if there are no such shapes, or too many copies to tilt.
fn explored_step_deg(problem: &Problem, exploration: Phase) -> Option<f64> {
    let free = (0..problem.shapes.len()).filter(|&shape| problem.shapes[shape].rotates_freely);
    let orientations = free.map(|shape| exploration.variants_of(problem, shape).len()).max()?;
    (problem.copies() <= MOST_TILTED_COPIES).then(|| (360.0 / orientations as f64).min(45.0))
}
