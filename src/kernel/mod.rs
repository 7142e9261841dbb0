//! The strip packing problem on a grid, and the no-fit tables with which the searches detect collisions.

mod columns;
mod constraint;
mod detector;
mod grid;
mod indexed_layout;
mod no_fit;
mod problem;
mod rect;
mod resolution;
mod shape;
mod snapshot;
mod variant;

pub(crate) use columns::in_columns;
pub(crate) use constraint::AxisConstraint;
pub(crate) use detector::CollisionDetector;
pub(crate) use grid::Strip;
pub(crate) use indexed_layout::IndexedLayout;
pub(crate) use no_fit::{COARSEST_LEVEL, CostMap, CostMapTerm, Neighbour, SIDE, SampleBatch};
pub(crate) use problem::{Position, Problem};
pub(crate) use rect::GridRect;
pub(crate) use shape::{PositionConstraints, Shape};
pub(crate) use snapshot::Snapshot;
pub(crate) use variant::Variant;

#[cfg(test)]
mod tests;
