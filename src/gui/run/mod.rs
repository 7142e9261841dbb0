//! Runs as the window sees them: the one at work, what it has told so far, and those that have ended.

mod past;
mod record;
mod recording;
mod runs;
mod solver;

pub(super) use past::{Goal, PastRun};
pub(super) use record::{Record, Status, Values};
pub(super) use recording::Recording;
pub(super) use runs::{MOST_COPIES_RECORDED, Runs};
