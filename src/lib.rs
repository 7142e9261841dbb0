//! Incertum nests garment pieces on fabric.

mod export;
mod geometry;
mod model;
mod tsp;

pub use export::{Format, export, export_file};
pub use model::{Breach, Cancel, Error, Job, Marker, Unit, verify};
