#![doc = include_str!("../docs/library.md")]
#![cfg_attr(not(feature = "bench"), warn(missing_docs))]
// The rooms yield many values that only the window reads. The default build finds what is dead.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod cli;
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
mod project;
mod refine;
mod tsp;

pub use export::Format;
pub use import::ImportOptions;
pub use library::{Job, Marker, Settings, export, export_file, load, nest, verify};
pub use model::{Cancel, Error, Unit};

/// The whole `incertum` program. Exits 0 on success, 1 for bad input or an impossible job, 2 for bad usage.
pub fn run_command_line() -> std::process::ExitCode {
    #[cfg(feature = "gui")]
    let open_window = gui::open;
    #[cfg(not(feature = "gui"))]
    let open_window = |_| {
        let remedy = "Use `incertum nest FILE -o marker.svg`, or build with the `gui` feature";
        Err(Error::new("this build has no window", remedy))
    };
    cli::run(open_window)
}

/// The internals that `benches/` measures. Any release may change them.
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench {
    #[cfg(feature = "gui")]
    pub use crate::gui::bench::Window;
    pub use crate::import::load;
    pub use crate::model::Job;
    pub use crate::pipeline::bench::{Kernel, stage_times};
    pub use crate::pipeline::{Settings, nest};
}
