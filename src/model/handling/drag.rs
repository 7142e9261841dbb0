//! Pieces in the user's hand.

use std::sync::Arc;

use super::body::Body;
use super::table::{Table, unlocked};
use super::{EFFORT_FOR_A_MOVE, fold_locks};
use crate::geometry::Point;
use crate::model::{Job, Marker};

/// In corners held against edges. Pieces that lag behind the pointer catch up in the next frames.
const EFFORT_FOR_A_FRAME: usize = 20_000;

/// The selected pieces follow the pointer as far as their neighbours let them, or are lifted over those.
pub(crate) struct Drag {
    job: Arc<Job>,
    /// As it was at first, so that snapping to a repeat does not add up.
    origin: Marker,
    selection: Vec<usize>,
    table: Table,
    held: Vec<Body>,
    /// How far the pointer has moved, and how far the pieces have.
    target: Point,
    offset: Point,
    marker: Marker,
    is_clear: bool,
}

impl Drag {
    pub fn new(job: Arc<Job>, marker: Marker, selection: Vec<usize>) -> Self {
        let mut table = Table::new(&job, &marker);
        let held = table.pick_up(&selection);
        let (is_clear, target, offset) = (table.is_clear(&held), Point::zero(), Point::zero());
        Self { job, origin: marker.clone(), selection, table, held, target, offset, marker, is_clear }
    }

    /// With the pieces where they are now.
    pub fn marker(&self) -> &Marker {
        &self.marker
    }

    /// The indices of the held pieces among the marker's placements.
    pub fn selection(&self) -> &[usize] {
        &self.selection
    }

    /// Whether the pieces could be left where they are.
    pub fn is_clear(&self) -> bool {
        self.is_clear
    }

    /// The way from the pieces to where the pointer would have them.
    pub fn lag(&self) -> Point {
        self.target - self.offset
    }

    /// Pieces that lie over others stay lifted until they have room.
    pub fn move_by(&mut self, by: Point, lifts: bool) {
        self.target = by;
        self.follow(lifts, EFFORT_FOR_A_FRAME);
    }

    /// Lets go. Lifted pieces settle into any room within `reach`, and otherwise stay over the others.
    pub fn release(mut self, reach: f64) -> Marker {
        if self.is_clear {
            self.follow(false, EFFORT_FOR_A_MOVE);
        } else {
            self.marker.settle_on(&self.table, &self.job, &self.selection, reach);
        }
        self.marker
    }

    fn follow(&mut self, lifts: bool, effort: usize) {
        // No piece can slide from one sheet to the next.
        let changes_sheet = self.table.changes_sheet(&self.held, self.offset, self.target);
        let (job, is_lifted) = (&*self.job, lifts || changes_sheet || !self.is_clear);
        let locks = fold_locks(job, &self.origin, &self.selection);
        let offset = if is_lifted {
            unlocked(self.target, locks)
        } else {
            self.table.pull(&self.held, self.offset, self.target, locks, effort)
        };
        if std::mem::replace(&mut self.offset, offset) == offset {
            return;
        }
        let mut moved = self.origin.clone();
        moved.shift(job, &self.selection, offset);
        // A matched piece jumps from line to line, and the nearest line may lie within a neighbour.
        let is_clear = self.table.is_clear(&Body::of_selection(job, &moved, &self.selection));
        if is_lifted || is_clear {
            (self.marker, self.is_clear) = (moved, is_clear);
        }
    }
}
