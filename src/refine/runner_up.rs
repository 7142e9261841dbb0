//! A layout that did not beat the incumbent, but may once it is compacted.

use super::separator::Separator;
use super::tuning::DEPTH_IN_TRUSTS;
use crate::kernel::Position;

pub(super) struct RunnerUp {
    pub layout: Vec<Position>,
    /// Of its deepest collision, in cells.
    pub depth: f32,
    pub trust_needed: f64,
    /// In cells.
    pub strip_length: i32,
}

impl RunnerUp {
    /// The separator's best layout.
    pub fn of(separator: &Separator) -> Self {
        Self {
            layout: separator.best.layout.clone(),
            depth: separator.best.depth,
            trust_needed: trust_needed(separator),
            strip_length: separator.strip_length(),
        }
    }

    /// About what it would take without its collisions, in cells.
    pub fn separated_length(&self) -> f32 {
        self.strip_length as f32 + self.depth
    }
}

/// The trust with which compaction could clear the collisions of the separator's best layout.
pub(super) fn trust_needed(separator: &Separator) -> f64 {
    f64::from(separator.best.depth / separator.largest_size()) / DEPTH_IN_TRUSTS
}
