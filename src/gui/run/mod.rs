//! Runs as the window sees them: the one at work, what it has told so far, and those that have ended.

mod goal;
mod past;
mod picture;
mod record;
mod recording;
mod runs;
mod solver;

pub(super) use goal::Goal;
pub(super) use past::{PastRun, PastRuns};
pub(super) use picture::Picture;
pub(super) use record::{Record, Status, Values};
pub(super) use recording::Recording;
pub(super) use runs::{MOST_COPIES_RECORDED, Runs};
pub(super) use solver::{Report, Solver};
