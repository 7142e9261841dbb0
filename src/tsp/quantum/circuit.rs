//! A circuit with its angles bound, and its text in OpenQASM 3.

use std::fmt::{self, Formatter};

use super::encoding::{Qubo, qubit};
use super::hypercube::Hypercube;
use super::permutations::{Permutations, exchanged_steps};
use super::simulator::Simulator;
use super::state::Space;
use crate::model::{Stop, Stopped};
use crate::tsp::{CircuitKind, Matrix, Settings};

const ZZ_GATE: &str = "gate zz(t) a, b { cx a, b; rz(t) b; cx a, b; }";

/// Hadfield's ordering-swap partial mixer. On a valid path, two parities tell whether both steps hold the two nodes.
const EXCHANGE_GATE: &str = "\
// On valid paths, rotates by t between nodes u, v at steps 0, 1 and the same nodes exchanged.
gate exchange(t) u0, u1, v0, v1 {
  cx u1, v1; cx u0, v0; cx u0, u1; h u0;
  rz(t / 4) u0; cx v0, u0; rz(-t / 4) u0; cx v1, u0; rz(t / 4) u0; cx v0, u0; rz(-t / 4) u0; cx v1, u0;
  h u0; cx u0, u1; cx u0, v0; cx u1, v1;
}";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Circuit {
    pub kind: CircuitKind,
    /// For each layer, the cost angle γ and then the mixer angle β.
    pub angles: Vec<f64>,
    /// As the circuit sees them: scaled, if that was asked for.
    pub(super) distances: Matrix,
    pub(super) superpose: bool,
    /// In units of [`Self::cost_unit`].
    penalty: f64,
}

impl Circuit {
    pub(super) fn untrained(distances: &Matrix, kind: CircuitKind, settings: &Settings) -> Self {
        Self {
            kind,
            angles: vec![0.0; 2 * settings.layers_of(kind)],
            distances: if settings.scale_distances { distances.scaled() } else { distances.clone() },
            superpose: settings.superpose,
            penalty: if kind == CircuitKind::Qaoa { settings.penalty } else { 0.0 },
        }
    }

    pub fn qubits(&self) -> usize {
        self.distances.size().pow(2)
    }

    pub fn layers(&self) -> usize {
        self.angles.len() / 2
    }

    /// Each bit string that the circuit can give, with its probability.
    pub fn outcomes(&self, stop: &Stop) -> Result<Vec<(u64, f64)>, Stopped> {
        Simulator::new(self.space(), 1.0, stop).outcomes(&self.angles)
    }

    /// The circuit in OpenQASM 3, ending in a measurement of every qubit.
    pub fn qasm(&self) -> String {
        fmt::from_fn(|f| self.write_program(f)).to_string()
    }

    /// The longest distance, or 1 if all are nought.
    pub(super) fn cost_unit(&self) -> f64 {
        Some(self.distances.longest_leg()).filter(|longest| longest.is_normal()).unwrap_or(1.0)
    }

    pub(super) fn qubo(&self) -> Qubo {
        Qubo::new(&self.distances, self.penalty * self.cost_unit())
    }

    /// The basis states among which the circuit moves.
    pub(super) fn space(&self) -> Box<dyn Space> {
        match self.kind {
            CircuitKind::Qaoa => Box::new(Hypercube::new(&self.qubo())),
            CircuitKind::Ansatz => Box::new(Permutations::new(&self.distances, self.superpose)),
        }
    }

    fn write_program(&self, f: &mut Formatter) -> fmt::Result {
        let (nodes, qubits) = (self.distances.size(), self.qubits());
        writeln!(f, "OPENQASM 3.0;\ninclude \"stdgates.inc\";")?;
        writeln!(f, "// q[{nodes} * i + p] is 1 if the path is at node i at step p.\n{ZZ_GATE}")?;
        if self.kind == CircuitKind::Ansatz {
            writeln!(f, "{EXCHANGE_GATE}")?;
        }
        writeln!(f, "qubit[{qubits}] q;\nbit[{qubits}] c;")?;
        match self.kind {
            CircuitKind::Qaoa => writeln!(f, "h q;")?,
            CircuitKind::Ansatz if self.superpose => write_all_paths(f, nodes)?,
            CircuitKind::Ansatz => (0..nodes).try_for_each(|node| writeln!(f, "x q[{}];", qubit(nodes, node, node)))?,
        }
        let qubo = self.qubo();
        for (layer, &[gamma, beta]) in self.angles.as_chunks().0.iter().enumerate() {
            writeln!(f, "// Layer {}", layer + 1)?;
            write_cost(f, &qubo, gamma)?;
            match self.kind {
                CircuitKind::Qaoa => writeln!(f, "rx({:?}) q;", 2.0 * beta)?,
                CircuitKind::Ansatz => write_exchanges(f, nodes, beta)?,
            }
        }
        writeln!(f, "c = measure q;")
    }
}

/// exp(-iγC) up to a global phase, with each bit x written as (1 - Z) / 2.
fn write_cost(f: &mut Formatter, qubo: &Qubo, gamma: f64) -> fmt::Result {
    let qubits = qubo.pairs.size();
    for a in 0..qubits {
        let coupled: f64 = (0..qubits).map(|b| qubo.pairs.get(a, b)).sum();
        writeln!(f, "rz({:?}) q[{a}];", -gamma * (qubo.linear + coupled / 2.0))?;
        for b in (0..a).filter(|&b| qubo.pairs.get(a, b) != 0.0) {
            writeln!(f, "zz({:?}) q[{b}], q[{a}];", gamma * qubo.pairs.get(a, b) / 2.0)?;
        }
    }
    Ok(())
}

fn write_exchanges(f: &mut Formatter, nodes: usize, beta: f64) -> fmt::Result {
    for step in exchanged_steps(nodes) {
        for (u, v) in (0..nodes).flat_map(|v| (0..v).map(move |u| (u, v))) {
            let (u, v) = (qubit(nodes, u, step), qubit(nodes, v, step));
            writeln!(f, "exchange({:?}) q[{u}], q[{}], q[{v}], q[{}];", 2.0 * beta, u + 1, v + 1)?;
        }
    }
    Ok(())
}

/// A Fisher-Yates shuffle in superposition: each new node takes any step so far, whose holder moves to the new step.
fn write_all_paths(f: &mut Formatter, nodes: usize) -> fmt::Result {
    for new in 0..nodes {
        writeln!(f, "x q[{}];", qubit(nodes, new, 0))?;
        for step in 0..new {
            let (here, next) = (qubit(nodes, new, step), qubit(nodes, new, step + 1));
            let stays = 1.0 / (new + 1 - step) as f64;
            writeln!(f, "cry({:?}) q[{here}], q[{next}];\ncx q[{next}], q[{here}];", 2.0 * stays.sqrt().acos())?;
            for old in 0..new {
                writeln!(f, "cswap q[{here}], q[{}], q[{}];", qubit(nodes, old, step), qubit(nodes, old, new))?;
            }
        }
    }
    Ok(())
}
