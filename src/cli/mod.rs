//! The command line: a thin front on the pipeline.

mod input;
mod inspect;
mod nest;
mod outputs;
mod piece_rules;
mod progress;
mod quantum;
mod rules;
mod search;
mod setup;
mod solver;
mod terminal;
mod values;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::model::Error;

const EXAMPLES: &str = "\
Examples:
  incertum                       Open the window with a sample shirt
  incertum samples               Write shirt.dxf and three puzzles into this folder
  incertum inspect shirt.dxf     List its pieces and sizes
  incertum nest shirt.dxf --sizes S=1,M=2 --width 150cm -o marker.svg

Exit status: 0 on success, 1 for bad input or an impossible job, 2 for bad usage.";

/// Nests garment pieces on fabric and writes the marker to cut from.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXAMPLES, max_term_width = 120)]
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
    /// Write the built-in sample patterns into a folder
    Samples {
        #[arg(default_value = ".", value_hint = clap::ValueHint::DirPath)]
        folder: PathBuf,
    },
    /// Add Incertum and its icon to this user's applications menu (Linux)
    Desktop,
    /// Print the script that completes commands and flags in a shell
    #[command(
        after_help = "Example:\n  incertum completions bash > ~/.local/share/bash-completion/completions/incertum"
    )]
    Completions { shell: Shell },
    /// Run the path solvers on their own, and the paper's experiments with them
    #[command(subcommand)]
    Quantum(quantum::Command),
}

pub(crate) fn run(open_window: fn(Vec<PathBuf>) -> Result<(), Error>) -> ExitCode {
    let Arguments { command, files } = Arguments::parse();
    let outcome = match command {
        None => check_not_a_slip(&files).and_then(|()| open_window(files)),
        Some(Command::Nest(arguments)) => nest::run(&arguments),
        Some(Command::Inspect(arguments)) => inspect::run(&arguments),
        Some(Command::Samples { folder }) => setup::write_samples(&folder),
        Some(Command::Desktop) => setup::add_to_desktop(),
        Some(Command::Completions { shell }) => setup::print_completions(shell, Arguments::command()),
        Some(Command::Quantum(command)) => quantum::run(&command),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::say(&format!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}

/// A mistyped command would otherwise open a window and keep a script waiting.
fn check_not_a_slip(files: &[PathBuf]) -> Result<(), Error> {
    match files.first().filter(|first| first.extension().is_none() && !first.exists()) {
        Some(word) => {
            Err(Error::new("it is neither a command nor a file", "See `incertum --help`").in_file(word.display()))
        }
        None => Ok(()),
    }
}
