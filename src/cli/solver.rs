//! The flags that choose the TSP solver and set it up.

use clap::Args;

use super::values::set;
use crate::tsp::{CircuitKind, Optimiser, Settings, Solver};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Path solver")]
pub(super) struct SolverArguments {
    /// How the pieces of each cluster are put in order [default: exact]
    #[arg(long, value_name = "SOLVER")]
    pub tsp: Option<Solver>,

    /// Train with the options that gave the best paths instead of the paper's; other flags still override
    #[arg(long, hide_short_help = true)]
    tuned: bool,

    /// The circuit's number of layers, p [default: 5 for qaoa, 4 for ansatz]
    #[arg(long, hide_short_help = true, value_name = "P")]
    pub depth: Option<usize>,

    /// Measurements of the trained circuit [default: 1000]
    #[arg(long, hide_short_help = true, value_name = "N")]
    shots: Option<usize>,

    /// The method that tunes the circuit's angles [default: cobyla]
    #[arg(long, hide_short_help = true, alias = "optimizer")]
    pub optimiser: Option<Optimiser>,

    /// For --tsp external: the command that reads OpenQASM 3 and prints counts (see `incertum quantum sampler`)
    #[arg(long, hide_short_help = true, value_name = "COMMAND")]
    sampler: Option<String>,

    /// For --tsp external: the circuit to run [default: qaoa]
    #[arg(long, hide_short_help = true, value_name = "KIND")]
    pub circuit: Option<CircuitKind>,

    /// For --tsp external: how long to wait for each circuit [default: 600]
    #[arg(long, hide_short_help = true, value_name = "SECONDS")]
    sampler_timeout: Option<f64>,
}

impl SolverArguments {
    /// Changes only the settings whose flags were given.
    pub fn apply(&self, settings: &mut Settings) {
        set(&mut settings.solver, self.tsp);
        set(&mut settings.external_circuit, self.circuit);
        if self.tuned {
            settings.tune();
        }
        settings.layers = self.depth.or(settings.layers);
        set(&mut settings.shots, self.shots);
        set(&mut settings.optimiser, self.optimiser);
        set(&mut settings.sampler, self.sampler.clone());
        set(&mut settings.sampler_timeout, self.sampler_timeout);
    }
}
