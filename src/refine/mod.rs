//! Shortens a layout by overlap minimisation: shrinks the strip, then separates the copies that collide.
//!
//! A layout is *feasible* if no copies collide. A collision's *loss* grows with its penetration depth, and its *cost*
//! is that loss times the pair's weight in the guided local search. docs/search.md tells the whole method.

mod descent;
mod disruption;
mod evaluator;
mod lattice;
mod local_search;
mod loss;
mod parallel;
mod phases;
mod pool;
mod sampler;
mod sections;
mod separator;
mod terminator;
mod tracker;
mod tuning;
mod worker;

use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::kernel::{Position, Problem, Snapshot};
use parallel::ParallelSearch;
use phases::{Phase, schedule};
use sections::Sections;
pub(crate) use terminator::Terminator;

/// The layout to refine. It may be infeasible, as after rounding a marker onto the grid.
pub(crate) struct InitialSolution<'a> {
    pub layout: &'a [Position],
    /// Whether a large order may be laid afresh in sections instead.
    pub may_be_replaced: bool,
}

/// What the search reports after each round, which lasts a few milliseconds.
pub(crate) struct Progress<'a> {
    /// Its grid and orientations change from phase to phase.
    pub problem: &'a Problem,
    pub terminator: &'a Terminator,
    /// The shortest feasible layout of this phase.
    pub best: Option<&'a [Position]>,
    pub ends_phase: bool,
    /// Gives the layout that is being separated just now.
    pub snapshot: &'a dyn Fn() -> Snapshot,
}

/// Searches on all threads of the current pool, until the terminator ends it or no shorter layout can exist.
pub(crate) fn refine(
    problem: &Problem,
    start: InitialSolution,
    seed: u64,
    mut terminator: Terminator,
    watch: &mut dyn FnMut(Progress),
) {
    let mut sections = if start.may_be_replaced { Sections::split(problem) } else { None };
    let (mut layout, mut finer) = (start.layout.to_vec(), None);
    for (index, phase) in schedule(problem, sections.is_some(), &terminator).into_iter().enumerate() {
        if terminator.has_reached(phase.until) {
            continue;
        }
        if phase.raises_resolution()
            && let Some((finer_problem, finer_layout)) =
                finer.as_ref().unwrap_or(problem).at_finer_resolution(&layout, phase.subdivision, phase.tilt_deg)
        {
            (finer, layout) = (Some(finer_problem), finer_layout);
        }
        let problem = finer.as_ref().unwrap_or(problem);
        let sections = sections.take().filter(|_| index == 0).unwrap_or_else(|| Sections::whole(layout.clone()));
        let seed = seed.wrapping_mul(1009).wrapping_add(index as u64);
        let Some(best) = run_phase(problem, &sections, phase, seed, &mut terminator, watch) else { continue };
        if problem.length(&best) <= problem.length_lower_bound(&problem.shape_of_copy) {
            return;
        }
        if sections.is_whole() || problem.length(&best) < problem.length(&layout) {
            layout = best;
        }
    }
}

/// The shortest feasible layout that the phase finds.
fn run_phase(
    problem: &Problem,
    sections: &Sections,
    phase: Phase,
    seed: u64,
    terminator: &mut Terminator,
    watch: &mut dyn FnMut(Progress),
) -> Option<Vec<Position>> {
    let (mut search, mut best) = (ParallelSearch::new(problem, sections.starts(), phase, seed), None);
    loop {
        if search.run_round(terminator) {
            best = search.best_layouts().map(|layouts| sections.joined(problem, &layouts));
        }
        let ends_phase = terminator.has_reached(phase.until) || search.is_at_lower_bound();
        let snapshot = || sections.joined_snapshot(problem, search.snapshots());
        watch(Progress { problem, terminator, best: best.as_deref(), ends_phase, snapshot: &snapshot });
        if ends_phase {
            return best;
        }
    }
}

#[cfg(test)]
mod tests;
