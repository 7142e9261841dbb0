//! The solver's flags, and those for experiments with how a circuit is trained.

use clap::Args;

use crate::cli::solver::SolverArguments;
use crate::cli::values::{set, yes_or_no};
use crate::tsp::{CircuitKind, Settings, Solver, Start};

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Training")]
pub(super) struct TrainingArguments {
    /// The most energies computed from each start [default: 300]
    #[arg(long, value_name = "N")]
    evaluations: Option<usize>,

    /// The angles that training starts from [default: random]
    #[arg(long, value_name = "ANGLES")]
    start: Option<Start>,

    /// Train this many times and keep the lowest energy [default: 1]
    #[arg(long, value_name = "N")]
    starts: Option<usize>,

    /// Train on the mean cost of this share of the outcomes, the cheapest [default: 1]
    #[arg(long, value_name = "SHARE")]
    cvar: Option<f64>,

    /// Map the distances onto 0 to 1 before training
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    scale_distances: Option<bool>,

    /// QAOA's penalty A, as a multiple of the longest distance [default: 1.1]
    #[arg(long, value_name = "FACTOR")]
    penalty: Option<f64>,

    /// Start the ansatz from all paths at once instead of from one
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    superpose: Option<bool>,

    #[command(flatten)]
    pub solver: SolverArguments,
}

impl TrainingArguments {
    /// The defaults with the flags applied.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        self.solver.apply(&mut settings);
        set(&mut settings.evaluations, self.evaluations);
        set(&mut settings.start, self.start);
        set(&mut settings.starts, self.starts);
        set(&mut settings.cvar, self.cvar);
        set(&mut settings.scale_distances, self.scale_distances);
        set(&mut settings.penalty, self.penalty);
        set(&mut settings.superpose, self.superpose);
        settings
    }

    /// As [`Self::settings`], had these been given for `--tsp` and `--circuit`.
    pub fn settings_for(&self, solver: Solver, circuit: Option<CircuitKind>) -> Settings {
        let mut flags = self.clone();
        (flags.solver.tsp, flags.solver.circuit) = (Some(solver), circuit);
        flags.settings()
    }
}
