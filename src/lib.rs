//! Incertum nests garment pieces on fabric.
// The pipeline yields every stage's values, many of which only the window reads.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod cli;
mod export;
mod geometry;
#[cfg(feature = "gui")]
mod gui;
mod import;
mod model;
mod opus;
mod pipeline;
mod project;
mod refine;
mod tsp;

pub use cli::run_command_line;
pub use export::{Format, export, export_file};
pub use import::{ImportOptions, load};
pub use model::{Breach, Cancel, Error, Job, Marker, Unit, verify};
pub use pipeline::{Settings, nest};

/// The internals that `benches/` measures.
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench {
    #[cfg(feature = "gui")]
    pub use crate::gui::bench::Window;
    pub use crate::pipeline::bench::{Kernel, stage_times};
}
