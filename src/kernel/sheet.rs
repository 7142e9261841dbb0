//! Sheets: bounded containers that a problem may have in place of its strip's open length.
//!
//! Each sheet has its own coordinates, in which its repeats' lines and any pins lie as they do on the strip.

use std::sync::OnceLock;

use super::bands::Bands;
use super::grid::whole_cells;
use super::{GridRect, Position, SheetOutline};
use crate::geometry::Bounds;

/// One kind of sheet on the grid.
pub(crate) struct GridSheet {
    pub rect: GridRect,
    pub obstacles: Vec<Position>,
    pub(super) bands: OnceLock<Bands>,
    /// In the job's unit.
    pub area: f64,
    pub cost: f64,
    pub count: usize,
}

impl GridSheet {
    /// No side of it lies beyond the cell `farthest`.
    pub(super) fn new(outline: &SheetOutline, cell: f64, farthest: i32, obstacles: Vec<Position>) -> Self {
        let below = |length: f64| whole_cells(length, cell).min(farthest);
        let &SheetOutline { usable: Bounds { min, max }, area, cost, count, .. } = outline;
        let rect = GridRect { left: -below(-min.x), bottom: -below(-min.y), right: below(max.x), top: below(max.y) };
        Self { rect, obstacles, bands: OnceLock::new(), area, cost, count }
    }
}
