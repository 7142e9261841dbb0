//! The strip packing problem on a grid, and the no-fit polygons with which the searches detect collisions.
//!
//! A *shape* is the form that equal *copies* share, and a *variant* is a shape in one orientation. A *layout* gives
//! each copy a position: a variant and a cell. The strip's length runs along x, and its fixed width along y.

mod arrangement;
mod bands;
mod columns;
mod constraint;
mod demand;
mod detector;
mod first_fit;
mod grid;
mod indexed_layout;
mod no_fit;
mod position;
mod problem;
mod rect;
mod restatement;
mod shape;
mod sheet;
mod sheet_layout;
mod snapshot;
mod twins;
mod variant;

pub(crate) use arrangement::Arrangement;
pub(crate) use columns::{in_bare_columns, in_columns, in_columns_from};
pub(crate) use constraint::{AxisConstraint, PhaseGroup};
pub(crate) use demand::{Demand, Garment};
pub(crate) use detector::CollisionDetector;
pub(crate) use first_fit::FirstFit;
pub(crate) use grid::{SheetOutline, Strip};
pub(crate) use indexed_layout::IndexedLayout;
pub(crate) use no_fit::{BATCH_SIDE, COARSEST_LEVEL, CostMap, CostMapTerm, DEPTH_PER_CELL, Neighbour, SampleBatch};
pub(crate) use position::Position;
pub(crate) use problem::Problem;
pub(crate) use rect::GridRect;
pub(crate) use restatement::Restatement;
pub(crate) use shape::{PositionConstraints, Shape};
pub(crate) use sheet::GridSheet;
pub(crate) use sheet_layout::SheetLayout;
pub(crate) use snapshot::Snapshot;
pub(crate) use variant::Variant;

#[cfg(test)]
mod tests;
