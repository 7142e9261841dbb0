//! No-fit polygons, stored as tables of scanlines, for shapes whose centres lie on a grid.
//!
//! The no-fit polygon of two shapes is the set of offsets at which they collide. Its table gives the colliding spans
//! on each row of the grid, and on each column. It is computed from the outlines' edges, and not from rasters, so it
//! is exact at every grid position.

mod cache;
mod cost_map;
mod minkowski;
mod monotone;
mod sample_batch;
mod scanlines;
mod table;

pub(crate) use cache::{TableCache, Tables};
pub(crate) use cost_map::{CostMap, CostMapTerm, PairCostMap};
pub(crate) use monotone::Decomposition;
pub(crate) use sample_batch::{Neighbour, SampleBatch};
pub(crate) use scanlines::{BATCH_SIDE, COARSEST_LEVEL};
pub(crate) use table::{DEPTH_PER_CELL, NoFitPolygon};

/// The most cells that a shape may cover along an axis, so that offsets fit the tables' 16 bits.
pub(crate) const LARGEST_SHAPE_CELLS: f64 = 16_000.0;

/// An overlap of less than this, in cells, is rounding and counts as touching.
pub(crate) const TOUCH_CELLS: f64 = 1e-6;
