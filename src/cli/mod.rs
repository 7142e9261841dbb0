//! The command line: a thin front on the pipeline.

mod input;
mod inspect;
mod nest;
mod piece_rules;
mod progress;
mod quantum;
mod rules;
mod search;
mod solver;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[cfg(feature = "gui")]
use crate::gui::open as open_window;

/// Nests garment pieces on fabric and writes the marker to cut from.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    /// Patterns or a project to open in the window [default: a sample]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Make a marker and write it for a plotter, a cutter or a printer
    Nest(Box<nest::Arguments>),
    /// List the pieces of a file, and all that was assumed in reading it
    Inspect(inspect::Arguments),
    /// Run the path solvers on their own, and the paper's experiments with them
    #[command(subcommand)]
    Quantum(quantum::Command),
}

/// The whole `incertum` program. Exits 0 on success, 1 for bad input or an impossible job, 2 for bad usage.
pub fn run_command_line() -> ExitCode {
    let Arguments { command, files } = Arguments::parse();
    let outcome = match command {
        None => open_window(files),
        Some(Command::Nest(arguments)) => nest::run(&arguments),
        Some(Command::Inspect(arguments)) => inspect::run(&arguments),
        Some(Command::Quantum(command)) => quantum::run(&command),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            progress::say(&format!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}

#[cfg(not(feature = "gui"))]
fn open_window(_: Vec<PathBuf>) -> Result<(), crate::Error> {
    let remedy = "Use `incertum nest FILE -o marker.svg`, or build with the `gui` feature";
    Err(crate::Error::new("this build has no window", remedy))
}
