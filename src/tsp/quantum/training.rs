//! Chooses a circuit's angles.

use std::f64::consts::PI;

use rand::RngExt;

use super::circuit::Circuit;
use super::optimise::minimise;
use super::simulator::Simulator;
use crate::model::Stopped;
use crate::tsp::{CircuitKind, Random, Settings, Start};

/// Leaves the best angles in `circuit`, and returns every energy computed on the way.
pub(super) fn train(
    circuit: &mut Circuit,
    simulator: &mut Simulator,
    settings: &Settings,
    random: &mut Random,
    on_energy: &dyn Fn(usize, f64),
) -> Result<Vec<f64>, Stopped> {
    let mut energies = Vec::new();
    let mut energy = |angles: &[f64], gradient: Option<&mut [f64]>| {
        let energy = simulator.energy(angles, gradient)?;
        on_energy(energies.len(), energy);
        energies.push(energy);
        Ok(energy)
    };
    let mut lowest = f64::INFINITY;
    for attempt in 0..settings.starts {
        let start = match settings.start {
            Start::Random => circuit.angles.iter().map(|_| random.random_range(-PI..PI)).collect(),
            Start::Ramp if attempt == 0 => ramp(circuit, [1.0; 2]),
            Start::Ramp => ramp(circuit, [(); 2].map(|()| random.random_range(-1.0..1.0f64).exp2())),
        };
        let found = minimise(settings.optimiser, &mut energy, start, settings.evaluations, random)?;
        if found.value < lowest {
            (lowest, circuit.angles) = (found.value, found.point);
        }
    }
    Ok(energies)
}

/// A linear anneal from the mixer to the cost, with the heights of γ and β times `stretch`.
fn ramp(circuit: &Circuit, stretch: [f64; 2]) -> Vec<f64> {
    let (gamma, beta) = match circuit.kind {
        CircuitKind::Qaoa => (1.0, 0.5),
        CircuitKind::Ansatz => (3.0, 0.7),
    };
    let (gamma, beta) = (stretch[0] * gamma / circuit.cost_unit(), stretch[1] * beta);
    let progress = (0..circuit.layers()).map(|layer| (layer as f64 + 0.5) / circuit.layers() as f64);
    // β is negative because the even superposition is the mixer's highest state, not its lowest.
    progress.flat_map(|progress| [gamma * progress, -beta * (1.0 - progress)]).collect()
}
