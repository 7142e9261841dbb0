//! The command line: a thin front on the pipeline.

mod choices;
mod corrections;
mod input;
mod inspect;
mod lays;
mod limits;
mod machine;
mod matches;
mod nest;
mod outputs;
mod piece_rules;
mod pins;
mod plan;
mod plan_outputs;
mod plan_report;
mod progress;
mod quantum;
mod questions;
mod rules;
mod running;
mod search;
mod setup;
mod solver;
mod stock;
mod table;
mod terminal;
mod values;
mod wording;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::diagnostics::{crash_folder, report_crashes_to, start_logging};
use crate::model::{Error, ErrorKind};

const EXAMPLES: &str = "\
Examples:
  incertum                       Open the window with a sample shirt
  incertum samples               Write shirt.dxf, an order and three puzzles into this folder
  incertum inspect shirt.dxf     List its pieces and sizes
  incertum nest shirt.dxf --sizes S=1,M=2 --width 150cm -o marker.svg
  incertum plan shirt.dxf --order shirt-order.csv --width 150cm -o plan.pdf

Exit status: 0 on success, 1 for bad input or an impossible job, 2 for bad usage.";

/// Nests garment pieces on fabric and writes the marker to cut from.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, max_term_width = 120)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    /// Patterns or a project to open in the window [default: a sample]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Print a log of what is done; twice for the details
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    /// Make a marker and write it for a plotter, a cutter or a printer
    Nest(Box<nest::Arguments>),
    /// Work out the markers and plies that cut an order, and write the papers for the cutting room
    Plan(Box<plan::Arguments>),
    /// List the pieces of a file, and all that was assumed in reading it
    Inspect(inspect::Arguments),
    /// List, add or change the named choices for cutters, plotters and projectors
    Machine(machine::Arguments),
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

/// Takes the files to show, and the folder for preferences, autosaves and crash reports.
type OpenWindow = fn(Vec<PathBuf>, Option<PathBuf>) -> Result<(), Error>;

/// `usual_home` is where this system keeps a program's own files.
pub(crate) fn run(open_window: OpenWindow, usual_home: Option<PathBuf>) -> ExitCode {
    let Arguments { command, files, verbose } = Arguments::parse();
    let home = std::env::var_os("INCERTUM_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from).or(usual_home);
    start_logging(verbose);
    report_crashes_to(home.as_deref().map_or_else(std::env::temp_dir, crash_folder));
    log::info!("Incertum {} on {}", env!("CARGO_PKG_VERSION"), std::env::consts::OS);
    let outcome = match command {
        None => check_not_a_slip(&files).and_then(|()| open_window(files, home)),
        Some(Command::Nest(arguments)) => nest::run(&arguments, home.as_deref()),
        Some(Command::Plan(arguments)) => plan::run(&arguments, home.as_deref()),
        Some(Command::Machine(arguments)) => machine::run(&arguments, home.as_deref()),
        Some(Command::Inspect(arguments)) => inspect::run(&arguments),
        Some(Command::Samples { folder }) => setup::write_samples(&folder),
        Some(Command::Desktop) => setup::add_to_desktop(),
        Some(Command::Completions { shell }) => setup::print_completions(shell, Arguments::command()),
        Some(Command::Quantum(command)) => quantum::run(&command),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            wording::report(&error);
            ExitCode::FAILURE
        }
    }
}

/// A mistyped command would otherwise open a window and keep a script waiting.
fn check_not_a_slip(files: &[PathBuf]) -> Result<(), Error> {
    match files.first().filter(|first| first.extension().is_none() && !first.exists()) {
        Some(word) => Err(ErrorKind::BadValue
            .error("it is neither a command nor a file", "See `incertum --help`")
            .in_file(word.display())),
        None => Ok(()),
    }
}
