//! The shortest Hamiltonian path through a bare distance matrix. Knows no geometry.

mod exact;
mod matrix;

use serde::{Deserialize, Serialize};

use crate::model::{Error, Stop, Stopped};
pub(crate) use matrix::Matrix;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub(crate) enum Solver {
    /// Held-Karp dynamic programming
    #[default]
    Exact,
}

/// The solver and its parameters.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    pub solver: Solver,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Solution {
    /// Each node once.
    pub path: Vec<usize>,
    pub length: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Failure {
    Stopped,
    Failed(Error),
}

impl From<Stopped> for Failure {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl Settings {
    /// Refuses, before any work, a number of nodes that the solver cannot take.
    pub fn check(&self, nodes: usize) -> Result<(), Error> {
        if nodes <= exact::MOST_NODES {
            return Ok(());
        }
        let cause = format!("the exact solver takes clusters of at most {} pieces, not {nodes}", exact::MOST_NODES);
        Err(Error::new(cause, "Lower the cluster size"))
    }
}

/// A short path through every node. The same seed gives the same path.
pub(crate) fn solve(distances: &Matrix, settings: &Settings, _seed: u64, stop: &Stop) -> Result<Solution, Failure> {
    settings.check(distances.size()).map_err(Failure::Failed)?;
    let path = match settings.solver {
        Solver::Exact => exact::shortest_path(distances, stop)?,
    };
    Ok(Solution { length: distances.path_length(&path), path })
}
