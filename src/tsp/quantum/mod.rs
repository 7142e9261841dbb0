//! The variational solvers: train a circuit on the simulator, sample it, and repair the most frequent results.

mod circuit;
mod encoding;
mod external;
mod hypercube;
mod optimise;
mod permutations;
mod sampling;
mod simulator;
mod state;
mod training;

use rand::RngExt;

use super::{CircuitKind, Failure, Matrix, Random, Settings, Solver};
use crate::model::Stop;
use circuit::Circuit;
use external::Sampler;
pub(super) use external::split_command;
use sampling::Sample;
pub(crate) use sampling::coin_toss_path;
use simulator::Simulator;

/// What a quantum solver did.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Report {
    /// Each energy that the optimiser asked for, in order and over all starts.
    pub energies: Vec<f64>,
    /// Each bit string measured, the most frequent first and among those the shortest. The first gave the path.
    pub samples: Vec<Sample>,
    /// With the angles of the lowest energy.
    pub circuit: Circuit,
}

/// Needs at least two nodes.
pub(super) fn solve(
    distances: &Matrix,
    kind: CircuitKind,
    settings: &Settings,
    random: &mut Random,
    stop: &Stop,
    on_energy: &dyn Fn(usize, f64),
) -> Result<(Vec<usize>, Report), Failure> {
    let mut circuit = Circuit::untrained(distances, kind, settings);
    let mut simulator = Simulator::new(circuit.space(), settings.cvar, stop);
    let energies = training::train(&mut circuit, &mut simulator, settings, random, on_energy)?;
    let counts = if settings.solver == Solver::External {
        let sampler = Sampler { command: &settings.sampler, shots: settings.shots, timeout: settings.sampler_timeout };
        external::sample(&sampler, &circuit.qasm(), circuit.qubits(), random.random_range(0..1 << 31), stop)?
    } else {
        sampling::measure(&simulator.outcomes(&circuit.angles)?, settings.shots, random)
    };
    stop.check()?;
    let samples = sampling::rank(counts, distances, random);
    Ok((samples[0].path.clone(), Report { energies, samples, circuit }))
}
