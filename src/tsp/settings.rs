use std::ops::RangeInclusive;

use super::exact;
use crate::model::{Error, ErrorKind, within};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Solver {
    /// The shortest path, by Held-Karp dynamic programming; up to 18 pieces
    #[default]
    Exact,
    /// A short path by local search; any number of pieces
    Heuristic,
    /// The Quantum Approximate Optimisation Algorithm, simulated; up to 4 pieces
    Qaoa,
    /// The Quantum Alternating Operator Ansatz, simulated; up to 8 pieces
    Ansatz,
    /// A circuit trained on the simulator and sampled by a command of your choice
    External,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum CircuitKind {
    /// Explores all bit strings; a penalty steers it towards paths
    #[default]
    Qaoa,
    /// Stays among valid paths
    Ansatz,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Optimiser {
    /// Linear models in a trust region; no gradients
    #[default]
    Cobyla,
    /// Quasi-Newton, with exact gradients
    Bfgs,
    /// Limited-memory quasi-Newton within bounds, with exact gradients
    LBfgsB,
    /// Sequential quadratic programming within bounds, with exact gradients
    Slsqp,
    /// Gradients estimated from pairs of random perturbations
    Spsa,
}

#[cfg(test)]
impl Optimiser {
    pub const ALL: [Self; 5] = [Self::Cobyla, Self::Bfgs, Self::LBfgsB, Self::Slsqp, Self::Spsa];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Start {
    /// Angles drawn at random
    #[default]
    Random,
    /// An annealing schedule: the cost angles rise as the mixer angles fall
    Ramp,
}

/// The solver and its parameters. All but `solver` concern the quantum solvers; the defaults follow the paper.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    /// How the pieces of each cluster are put in order.
    pub solver: Solver,
    /// The depth p of the circuit. Unset, it is 5 for QAOA and 4 for the ansatz.
    pub layers: Option<usize>,
    /// How many times the trained circuit is measured.
    pub shots: usize,
    /// The method that tunes the circuit's angles.
    pub optimiser: Optimiser,
    /// The most energies the optimiser may compute from each start.
    pub evaluations: usize,
    /// The angles that training starts from.
    pub start: Start,
    /// How many times to train, each from other angles. The lowest energy wins.
    pub starts: usize,
    /// Train on the mean cost of only this share of the outcomes, the cheapest (CVaR). 1 is the plain mean.
    pub cvar: f64,
    /// Map the distances onto 0 to 1 before training, which smooths the energy.
    pub scale_distances: bool,
    /// QAOA's penalty A for a bit string that is no path, as a multiple of the longest distance.
    pub penalty: f64,
    /// Start the ansatz from all paths at once instead of from one.
    pub superpose: bool,
    /// The circuit that the external sampler runs.
    pub external_circuit: CircuitKind,
    /// The command that samples a circuit. It is never saved in a project or read from one.
    pub sampler: String,
    /// Seconds to wait for the sampler, for each circuit.
    pub sampler_timeout: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            solver: Solver::default(),
            layers: None,
            shots: 1000,
            optimiser: Optimiser::default(),
            evaluations: 300,
            start: Start::default(),
            starts: 1,
            cvar: 1.0,
            scale_distances: false,
            penalty: 1.1,
            superpose: false,
            external_circuit: CircuitKind::default(),
            sampler: String::new(),
            sampler_timeout: 600.0,
        }
    }
}

impl Settings {
    pub const LAYERS: RangeInclusive<usize> = 1..=20;
    pub const SHOTS: RangeInclusive<usize> = 1..=100_000;
    pub const EVALUATIONS: RangeInclusive<usize> = 1..=100_000;
    pub const STARTS: RangeInclusive<usize> = 1..=100;
    pub const CVAR: RangeInclusive<f64> = 0.001..=1.0;
    /// Appendix A asks for more than the longest distance.
    pub const PENALTY: RangeInclusive<f64> = 1.001..=1000.0;
    pub const SAMPLER_TIMEOUT: RangeInclusive<f64> = 0.1..=604_800.0;

    /// Switches on the training options that gave the chosen solver its best paths in measurements.
    pub fn tune(&mut self) {
        self.optimiser = Optimiser::LBfgsB;
        self.start = Start::Ramp;
        // Training stalls once the shortest paths hold this share, which the ansatz's do far sooner.
        self.cvar = if self.circuit_kind() == Some(CircuitKind::Ansatz) { 0.5 } else { 0.2 };
        self.scale_distances = true;
        self.superpose = true;
    }

    /// The circuit that the solver trains, if it is a quantum one.
    pub fn circuit_kind(&self) -> Option<CircuitKind> {
        match self.solver {
            Solver::Exact | Solver::Heuristic => None,
            Solver::Qaoa => Some(CircuitKind::Qaoa),
            Solver::Ansatz => Some(CircuitKind::Ansatz),
            Solver::External => Some(self.external_circuit),
        }
    }

    pub fn layers_of(&self, kind: CircuitKind) -> usize {
        self.layers.unwrap_or(match kind {
            CircuitKind::Qaoa => 5,
            CircuitKind::Ansatz => 4,
        })
    }

    /// Refuses, before any work, a setting out of range or a number of nodes that the solver cannot take.
    pub fn check(&self, nodes: usize) -> Result<(), Error> {
        self.check_size(nodes)?;
        let Some(kind) = self.circuit_kind() else { return Ok(()) };
        within("number of layers", self.layers_of(kind), Self::LAYERS)?;
        within("number of shots", self.shots, Self::SHOTS)?;
        within("number of evaluations", self.evaluations, Self::EVALUATIONS)?;
        within("number of starts", self.starts, Self::STARTS)?;
        within("CVaR share", self.cvar, Self::CVAR)?;
        within("penalty", self.penalty, Self::PENALTY)?;
        if self.solver == Solver::External {
            within("sampler's time-out", self.sampler_timeout, Self::SAMPLER_TIMEOUT)?;
            super::quantum::split_command(&self.sampler)?;
        }
        Ok(())
    }

    fn check_size(&self, nodes: usize) -> Result<(), Error> {
        const AMPLITUDE_BYTES: f64 = 16.0;
        let size = nodes as f64;
        let (name, limit, store, bytes) = match self.circuit_kind() {
            None if self.solver == Solver::Heuristic => return Ok(()),
            None => ("the exact solver", exact::MOST_NODES, "table", 8.0 * size * size.exp2()),
            Some(CircuitKind::Qaoa) => ("the qaoa simulator", 4, "state", AMPLITUDE_BYTES * (size * size).exp2()),
            Some(CircuitKind::Ansatz) => {
                // An f64 holds no factorial beyond 170!.
                let paths: f64 = (1..=nodes.min(171)).map(|factor| factor as f64).product();
                ("the ansatz simulator", 8, "state", AMPLITUDE_BYTES * paths)
            }
        };
        if nodes <= limit {
            return Ok(());
        }
        let qubits = self.circuit_kind().map_or(String::new(), |_| format!("{} qubits and ", size * size));
        let need = format!("{qubits}{} for the {store} alone", memory(bytes));
        Err(ErrorKind::BadValue.error(
            format!("{name} takes clusters of at most {limit} pieces; {nodes} would need {need}"),
            format!("Lower the cluster size to {limit}, or choose the heuristic solver"),
        ))
    }
}

fn memory(bytes: f64) -> String {
    let units = [("MB", 1e6), ("GB", 1e9), ("TB", 1e12), ("PB", 1e15), ("EB", 1e18)];
    let fitting = units.into_iter().find(|(_, unit)| bytes < 1000.0 * unit);
    fitting.map_or("over 1000 EB".into(), |(name, unit)| format!("{:.1} {name}", bytes / unit))
}
