//! The search's settings, which formats 1 and 2 write alike. One that is absent takes its default.

use super::stored::{Stored, stored_enum, stored_struct};
use crate::{opus, pipeline, tsp};

stored_struct!(#[serde(default)] Settings for pipeline::Settings {
    budget: Budget,
    seed: u64,
    threads: u32,
    refine: bool,
    opus_share: f64,
    grid_cells: u32,
    opus: Opus,
    tsp: Tsp,
});

stored_struct!(#[serde(default)] Opus for opus::Parameters {
    orbit_angles: u32,
    step_share: f64,
    cluster_size: u32,
    oversize: Oversize,
    partitions: u32,
    chosen_partition: Option<PartitionChoice>,
    bins: u32,
    bin_relaxation: f64,
    relocation_grid: u32,
    finalists: u32,
});

// The sampler's command is never stored, so that opening a project cannot choose which program is run.
stored_struct!(#[serde(default)] Tsp for tsp::Settings {
    solver: Solver,
    layers: Option<usize>,
    shots: usize,
    optimiser: Optimiser,
    evaluations: usize,
    start: Start,
    starts: usize,
    cvar: f64,
    scale_distances: bool,
    penalty: f64,
    superpose: bool,
    external_circuit: CircuitKind,
    sampler_timeout: f64,
} without sampler);

stored_struct!(PartitionChoice for opus::PartitionChoice { threshold: f64, size_limit: u32 });
stored_enum!(Budget for pipeline::Budget { Seconds(seconds: f64), Work(millions: f64) });
stored_enum!(Oversize for opus::Oversize { Stop, Skip });
stored_enum!(Solver for tsp::Solver { Exact, Heuristic, Qaoa, Ansatz, External });
stored_enum!(CircuitKind for tsp::CircuitKind { Qaoa, Ansatz });
stored_enum!(Optimiser for tsp::Optimiser { Cobyla, Bfgs, LBfgsB, Slsqp, Spsa });
stored_enum!(Start for tsp::Start { Random, Ramp });

impl Default for Settings {
    fn default() -> Self {
        Self::store(&pipeline::Settings::default())
    }
}

impl Default for Opus {
    fn default() -> Self {
        Self::store(&opus::Parameters::default())
    }
}

impl Default for Tsp {
    fn default() -> Self {
        Self::store(&tsp::Settings::default())
    }
}
