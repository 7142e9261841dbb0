//! The shortest Hamiltonian path through a bare distance matrix. Knows no geometry.

mod exact;
mod failure;
mod heuristic;
mod matrix;
mod quantum;
mod settings;
#[cfg(test)]
mod tests;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::model::{ErrorKind, Stop};
pub(crate) use exact::Extremes;
pub(crate) use failure::Failure;
pub(crate) use matrix::Matrix;
pub(crate) use quantum::{Report, coin_toss_path};
pub(crate) use settings::{CircuitKind, Optimiser, Settings, Solver, Start};

/// Up to this many nodes the exact answer takes a few milliseconds, so every path is rated against it.
const MOST_NODES_RATED: usize = 12;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Solution {
    /// Each node once.
    pub path: Vec<usize>,
    pub length: f64,
    /// Eq. 6: 1 for the shortest path, 0 for the longest. Unknown for a heuristic path through over 12 nodes.
    pub optimality: Option<f64>,
    /// How a quantum solver came to the path. A single node needs no circuit and has none.
    pub report: Option<Report>,
}

/// A short path through every node. The same seed gives the same path.
pub(crate) fn solve(distances: &Matrix, settings: &Settings, seed: u64, stop: &Stop) -> Result<Solution, Failure> {
    solve_watched(distances, settings, seed, stop, &|_, _| {})
}

/// As [`solve`], calling `on_energy` with the index and value of each of [`Report::energies`] as it is computed.
pub(crate) fn solve_watched(
    distances: &Matrix,
    settings: &Settings,
    seed: u64,
    stop: &Stop,
    on_energy: &(dyn Fn(usize, f64) + Sync),
) -> Result<Solution, Failure> {
    let nodes = distances.size();
    settings.check(nodes)?;
    if let Some(distance) = distances.legs().find(|distance| !(0.0..=Matrix::LARGEST).contains(distance)) {
        let remedy = format!("Give distances from 0 to {:e}", Matrix::LARGEST);
        return Err(ErrorKind::BadValue.error(format!("the matrix holds the distance {distance:?}"), remedy).into());
    }
    let random = &mut Random::seed_from_u64(seed);
    let (path, report) = match settings.circuit_kind() {
        _ if nodes < 2 => ((0..nodes).collect(), None),
        Some(kind) => {
            let (path, report) = quantum::solve(distances, kind, settings, random, stop, on_energy)?;
            (path, Some(report))
        }
        None if settings.solver == Solver::Exact => (exact::shortest_path(distances, stop)?, None),
        None => (heuristic::short_path(distances, random, stop)?, None),
    };
    let length = distances.path_length(&path);
    let optimality = match settings.solver {
        Solver::Exact => Some(1.0),
        _ if nodes <= MOST_NODES_RATED => Some(Extremes::of(distances, stop)?.optimality(length)),
        _ => None,
    };
    Ok(Solution { path, length, optimality, report })
}
