//! The search that shortens a layout: shrink the marker, then separate the pieces that collide.

mod crew;
mod kick;
mod links;
mod mover;
mod plan;
mod pool;
mod price;
mod probe;
mod sections;
mod separator;
mod terminator;
mod tuning;
mod worker;

use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::kernel::{Position, Problem, Snapshot};
use crew::Crew;
use plan::{Phase, plan};
use sections::Sections;
pub(crate) use terminator::Terminator;

/// The layout to refine. It may have collisions, such as those left by rounding a marker onto the grid.
pub(crate) struct InitialSolution<'a> {
    pub layout: &'a [Position],
    /// Whether a large order may be laid afresh in sections instead.
    pub may_be_replaced: bool,
}

/// The search between two of its turns, which last a few milliseconds.
pub(crate) struct Progress<'a> {
    /// The grid and the turns change from phase to phase.
    pub problem: &'a Problem,
    pub terminator: &'a Terminator,
    /// The shortest valid layout of this phase.
    pub best: Option<&'a [Position]>,
    pub ends_phase: bool,
    /// What is being tried just now.
    pub snapshot: &'a dyn Fn() -> Snapshot,
}

/// Searches on all threads of the current pool, until the budget is spent or no shorter layout can exist.
pub(crate) fn refine(
    problem: &Problem,
    start: InitialSolution,
    seed: u64,
    mut terminator: Terminator,
    watch: &mut dyn FnMut(Progress),
) {
    let mut sections = start.may_be_replaced.then(|| Sections::dealt(problem)).flatten();
    let (mut layout, mut closer) = (start.layout.to_vec(), None);
    for (index, phase) in plan(problem, sections.is_some(), &terminator).into_iter().enumerate() {
        if terminator.is_spent_to(phase.until) {
            continue;
        }
        if phase.looks_closer()
            && let Some(look) =
                closer.as_ref().unwrap_or(problem).at_finer_resolution(&layout, phase.parts, phase.tilt_deg)
        {
            (closer, layout) = (Some(look.0), look.1);
        }
        let problem = closer.as_ref().unwrap_or(problem);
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

fn run_phase(
    problem: &Problem,
    sections: &Sections,
    phase: Phase,
    seed: u64,
    terminator: &mut Terminator,
    watch: &mut dyn FnMut(Progress),
) -> Option<Vec<Position>> {
    let (mut crew, mut best) = (Crew::new(problem, sections.starts(), phase, seed), None);
    loop {
        if crew.take_turn(terminator) {
            best = crew.bests().map(|layouts| sections.joined(problem, &layouts));
        }
        let ends_phase = terminator.is_spent_to(phase.until) || crew.is_done();
        let snapshot = || sections.joined_scene(problem, crew.snapshots());
        watch(Progress { problem, terminator, best: best.as_deref(), ends_phase, snapshot: &snapshot });
        if ends_phase {
            return best;
        }
    }
}

#[cfg(test)]
mod tests;
