//! `incertum quantum`: the path solvers on their own, and the paper's experiments with them.

mod figures;
mod output;
mod solve;
mod tables;
mod training;

use clap::Subcommand;

use crate::model::Error;
use crate::tsp::Failure;
use output::print;

#[derive(Subcommand)]
pub(super) enum Command {
    /// Find a short path through a distance matrix, and export the circuit that found it
    Solve(solve::Arguments),
    /// Reproduce the paper's Tables 1 and 2: optimality by optimiser and depth
    Tables(tables::Arguments),
    /// Reproduce the paper's Figures 5 and 6: waste by instance and solver
    Figures(figures::Arguments),
    /// Print a Qiskit script for use with --sampler
    Sampler,
}

pub(super) fn run(command: &Command) -> Result<(), Error> {
    let outcome = match command {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Tables(arguments) => tables::run(arguments),
        Command::Figures(arguments) => figures::run(arguments),
        Command::Sampler => print(include_str!("../../../assets/qiskit_sampler.py").trim_end()),
    };
    match outcome {
        Ok(()) | Err(Failure::Stopped) => Ok(()),
        Err(Failure::Failed(error)) => Err(error),
    }
}
