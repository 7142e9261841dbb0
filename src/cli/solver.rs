//! The flags that choose the TSP solver and set it up.

use clap::Args;

use crate::tsp::{CircuitKind, Optimiser, Settings, Solver, Start};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Path solver")]
pub(super) struct SolverArguments {
    /// How the pieces of each cluster are put in order [default: exact]
    #[arg(long, value_name = "SOLVER")]
    pub tsp: Option<Solver>,

    /// Train with the options that gave the best paths instead of the paper's; other flags still override
    #[arg(long)]
    tuned: bool,

    /// The circuit's number of layers, p [default: 5 for qaoa, 4 for ansatz]
    #[arg(long, value_name = "P")]
    pub depth: Option<usize>,

    /// Measurements of the trained circuit [default: 1000]
    #[arg(long, value_name = "N")]
    shots: Option<usize>,

    /// The method that tunes the circuit's angles [default: cobyla]
    #[arg(long, alias = "optimizer")]
    pub optimiser: Option<Optimiser>,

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
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    scale_distances: Option<bool>,

    /// QAOA's penalty A, as a multiple of the longest distance [default: 1.1]
    #[arg(long, value_name = "FACTOR")]
    penalty: Option<f64>,

    /// Start the ansatz from all paths at once instead of from one
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    superpose: Option<bool>,

    /// For --tsp external: the command that reads OpenQASM 3 and prints counts (see `incertum quantum sampler`)
    #[arg(long, value_name = "COMMAND")]
    sampler: Option<String>,

    /// For --tsp external: the circuit to run [default: qaoa]
    #[arg(long, value_name = "KIND")]
    pub circuit: Option<CircuitKind>,

    /// For --tsp external: how long to wait for each circuit [default: 600]
    #[arg(long, value_name = "SECONDS")]
    sampler_timeout: Option<f64>,
}

impl SolverArguments {
    /// Changes only the settings whose flags were given.
    pub fn apply(&self, settings: &mut Settings) {
        fn set<T: Clone>(setting: &mut T, flag: &Option<T>) {
            if let Some(value) = flag {
                setting.clone_from(value);
            }
        }
        set(&mut settings.solver, &self.tsp);
        set(&mut settings.external_circuit, &self.circuit);
        if self.tuned {
            settings.tune();
        }
        settings.layers = self.depth.or(settings.layers);
        set(&mut settings.shots, &self.shots);
        set(&mut settings.optimiser, &self.optimiser);
        set(&mut settings.evaluations, &self.evaluations);
        set(&mut settings.start, &self.start);
        set(&mut settings.starts, &self.starts);
        set(&mut settings.cvar, &self.cvar);
        set(&mut settings.scale_distances, &self.scale_distances);
        set(&mut settings.penalty, &self.penalty);
        set(&mut settings.superpose, &self.superpose);
        set(&mut settings.sampler, &self.sampler);
        set(&mut settings.sampler_timeout, &self.sampler_timeout);
    }

    /// The defaults with the flags applied.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        self.apply(&mut settings);
        settings
    }

    /// As [`Self::settings`], had these been given for `--tsp` and `--circuit`.
    pub fn settings_for(&self, solver: Solver, circuit: Option<CircuitKind>) -> Settings {
        Self { tsp: Some(solver), circuit, ..self.clone() }.settings()
    }
}
