//! The command line: a thin front on the pipeline.

mod input;
mod inspect;
mod nest;
mod progress;
mod quantum;
mod search;
mod solver;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Nests garment pieces on fabric and writes the marker to cut from.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Make a marker and write it as SVG or JSON
    Nest(Box<nest::Arguments>),
    /// List the pieces of a file, and all that was assumed in reading it
    Inspect(inspect::Arguments),
    /// Run the path solvers on their own, and the paper's experiments with them
    #[command(subcommand)]
    Quantum(quantum::Command),
}

/// The whole `incertum` program. Exits 0 on success, 1 for bad input or an impossible job, 2 for bad usage.
pub fn run_command_line() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Nest(arguments) => nest::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Quantum(command) => quantum::run(&command),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            progress::say(&format!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}
