//! The collision kernel: no-fit tables by scanline, for shapes whose centres lie on a grid.
//!
//! A table gives, for each row offset between two shapes, the column offsets at which they collide, and
//! the same by columns. It is computed from the outlines' edges, so it is exact at every grid position.

mod cache;
mod chain;
mod cost_map;
mod lines;
mod minkowski;
mod sample_batch;
mod table;

pub(crate) use cache::{Silhouette, TableCache, Tables};
pub(crate) use cost_map::{CostMap, CostMapTerm, PairCostMap};
pub(crate) use lines::{COARSEST_LEVEL, SIDE};
pub(crate) use sample_batch::{Neighbour, SampleBatch};
pub(crate) use table::NoFitPolygon;

/// The most cells that a shape may cover along an axis, so that offsets fit the tables' 16 bits.
pub(crate) const LARGEST_SHAPE_CELLS: f64 = 16_000.0;

/// An overlap of less than this, in cells, is rounding and counts as touching.
pub(crate) const TOUCH_CELLS: f64 = 1e-6;
