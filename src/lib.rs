#![doc = include_str!("../docs/library.md")]
#![cfg_attr(not(feature = "bench"), warn(missing_docs))]
// The rooms yield many values that only the window reads. The default build finds what is dead.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod cli;
mod diagnostics;
mod export;
mod geometry;
#[cfg(feature = "gui")]
mod gui;
mod import;
mod kernel;
mod library;
mod model;
mod opus;
mod pipeline;
mod plan;
mod project;
mod refine;
mod tsp;

pub use export::Format;
pub use library::{
    Job, Marker, Piece, Placement, Progress, Settings, export, export_file, load, nest, nest_all, nest_with_progress,
    verify,
};
pub use model::{
    Cancel, Direction, Error, ErrorKind, FabricRule, ImportOptions, Price, Repeat, Rotations, Sheet, Spreading, Tiles,
    Unit,
};

/// The whole `incertum` program. Exits 0 on success, 1 for bad input or an impossible job, 2 for bad usage.
pub fn run_command_line() -> std::process::ExitCode {
    #[cfg(feature = "gui")]
    let (open_window, usual_home) = (gui::open, gui::usual_home());
    #[cfg(not(feature = "gui"))]
    let (open_window, usual_home) = (lack_window, None);
    cli::run(open_window, usual_home)
}

#[cfg(not(feature = "gui"))]
fn lack_window(_files: Vec<std::path::PathBuf>, _home: Option<std::path::PathBuf>) -> Result<(), Error> {
    let remedy = "Use `incertum nest FILE -o marker.svg`, or build with the `gui` feature";
    Err(ErrorKind::System.error("this build has no window", remedy))
}

/// The internals that `benches/` measures. Any release may change them.
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench {
    #[cfg(feature = "gui")]
    pub use crate::gui::bench::Window;
    pub use crate::model::Job;
    pub use crate::pipeline::bench::{Kernel, stage_times};
    pub use crate::pipeline::{Settings, nest};

    /// The job that the pipeline sees.
    pub fn job_of(job: &crate::Job) -> Result<Job, crate::Error> {
        job.job()
    }
}
