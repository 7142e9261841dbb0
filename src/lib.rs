//! Incertum nests garment pieces on fabric.

mod geometry;
mod model;
mod tsp;

pub use model::{Breach, Cancel, Error, Job, Marker, Unit, verify};
