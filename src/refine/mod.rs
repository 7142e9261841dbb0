//! Shortens a layout by overlap minimisation: shrinks the strip, then separates the copies that collide.
//!
//! A layout is *feasible* if no copies collide. A collision's *loss* grows with its penetration depth, and its *cost*
//! is that loss times the pair's weight in the guided local search. docs/search.md tells the whole method.

mod compaction;
mod contender;
mod dealing;
mod descent;
mod disruption;
mod evaluator;
mod fillers;
mod keeper;
mod lattice;
mod local_search;
mod loss;
mod mates;
mod parallel;
mod phase;
mod pool;
mod rooms;
mod runner_up;
mod sampler;
mod scene;
mod schedule;
mod sections;
mod separator;
mod sheets;
mod symmetry;
mod terminator;
mod track;
mod tracker;
mod tuning;
mod worker;

use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::geometry::Pose;
use crate::kernel::Arrangement;
pub(crate) use schedule::refine;
pub(crate) use sheets::{SheetWatcher, refine_on_sheets};
pub(crate) use terminator::Terminator;

/// Where the copies lie at first.
pub(crate) struct InitialSolution {
    pub poses: Vec<Pose>,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// This run laid them, so a large order may be laid afresh in sections instead.
    Fresh,
    ValidMarker,
    /// They may overlap, but each has an allowed orientation.
    InvalidMarker,
}

/// Takes the search's results.
pub(crate) trait Watcher {
    /// Is offered each arrangement that is the shortest so far, and says whether it is valid.
    fn accepts(&mut self, arrangement: &Arrangement) -> bool;

    /// Is told the share of the limit that is spent after each round, which lasts a few milliseconds.
    fn show(&mut self, progress: f64, view: &dyn Fn() -> View);
}

/// The layout that is being separated just now.
pub(crate) struct View {
    /// Each with its copy. The smallest copies may be missing.
    pub poses: Vec<(usize, Pose)>,
    pub colliding: Vec<usize>,
    /// In the job's unit.
    pub length: f64,
}

#[cfg(test)]
mod tests;
