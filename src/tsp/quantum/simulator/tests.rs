use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

use super::*;
use crate::tsp::quantum::circuit::Circuit;
use crate::tsp::quantum::encoding::{encode, qubit};
use crate::tsp::quantum::permutations::exchanged_steps;
use crate::tsp::{CircuitKind, Matrix, Settings};

const ANGLES: [f64; 6] = [0.4, -0.7, -1.1, FRAC_PI_2, 0.3, 2.2];

fn circuit(kind: CircuitKind, nodes: usize, superpose: bool) -> Circuit {
    let lopsided = Matrix::from_fn(nodes, |from, to| ((7 * from + 3 * to * to) % 11) as f64 / 10.0);
    let mut circuit = Circuit::untrained(&lopsided, kind, &Settings { superpose, ..Settings::default() });
    circuit.angles = ANGLES.to_vec();
    circuit
}

/// Runs the textbook operators on `states`, of which each `flips` pairs every one with another.
fn plainly(states: &[(u64, f64, f64)], flips: &[impl Fn(u64) -> u64]) -> Vec<f64> {
    let places: BTreeMap<u64, usize> = states.iter().enumerate().map(|(index, state)| (state.0, index)).collect();
    let twins: Vec<Vec<usize>> =
        flips.iter().map(|flip| states.iter().map(|state| places[&flip(state.0)]).collect()).collect();
    let mut amplitudes: Vec<(f64, f64)> = states.iter().map(|&(_, _, amplitude)| (amplitude, 0.0)).collect();
    for &[gamma, beta] in ANGLES.as_chunks().0 {
        for ((re, im), (_, cost, _)) in amplitudes.iter_mut().zip(states) {
            let (sin, cos) = (gamma * cost).sin_cos();
            (*re, *im) = (*re * cos + *im * sin, *im * cos - *re * sin);
        }
        let (sin, cos) = beta.sin_cos();
        for twins in &twins {
            let pairs = amplitudes.iter().zip(twins).map(|(own, &twin)| (own, amplitudes[twin]));
            amplitudes = pairs.map(|(own, twin)| (cos * own.0 + sin * twin.1, cos * own.1 - sin * twin.0)).collect();
        }
    }
    amplitudes.iter().map(|(re, im)| re * re + im * im).collect()
}

fn assert_same(outcomes: &[(u64, f64)], expected: &[f64]) {
    assert_eq!(outcomes.len(), expected.len());
    assert!((expected.iter().sum::<f64>() - 1.0).abs() < 1e-12);
    for ((bits, chance), expected) in outcomes.iter().zip(expected) {
        assert!((chance - expected).abs() < 1e-13, "{bits:b}: {chance} against {expected}");
    }
}

#[test]
fn qaoa_matches_the_textbook_operators() {
    for nodes in 2..=4 {
        let circuit = circuit(CircuitKind::Qaoa, nodes, false);
        let amplitude = 0.5f64.sqrt().powi(circuit.qubits() as i32);
        let states: Vec<_> = (0..).zip(circuit.qubo().costs()).map(|(bits, cost)| (bits, cost, amplitude)).collect();
        let flips: Vec<_> = (0..circuit.qubits()).map(|qubit| move |bits| bits ^ 1 << qubit).collect();
        assert_same(&circuit.outcomes(&Stop::default()).unwrap(), &plainly(&states, &flips));
    }
}

#[test]
fn the_ansatz_matches_the_textbook_operators() {
    for (nodes, superpose) in [(2, false), (3, true), (4, false), (5, true), (6, false)] {
        let circuit = circuit(CircuitKind::Ansatz, nodes, superpose);
        let outcomes = circuit.outcomes(&Stop::default()).unwrap();
        assert_eq!(outcomes.len(), (1..=nodes).product::<usize>());
        let decode = |bits: u64| -> Vec<usize> {
            let node_at = |step| (0..nodes).find(|&node| bits >> qubit(nodes, node, step) & 1 == 1).unwrap();
            (0..nodes).map(node_at).collect()
        };
        let state = |&(bits, _): &(u64, f64)| {
            let chance = if superpose { 1.0 / outcomes.len() as f64 } else { f64::from(decode(bits).is_sorted()) };
            (bits, circuit.distances.path_length(&decode(bits)), chance.sqrt())
        };
        let exchange = |step| {
            move |bits| {
                let mut path = decode(bits);
                path.swap(step, step + 1);
                encode(&path)
            }
        };
        let flips: Vec<_> = exchanged_steps(nodes).map(exchange).collect();
        assert_same(&outcomes, &plainly(&outcomes.iter().map(state).collect::<Vec<_>>(), &flips));
    }
}

#[test]
fn adjoint_gradients_match_differences() {
    let stop = Stop::default();
    let (qaoa, ansatz) = (CircuitKind::Qaoa, CircuitKind::Ansatz);
    for (kind, nodes, share) in [(qaoa, 2, 1.0), (qaoa, 3, 0.2), (qaoa, 4, 1.0), (ansatz, 4, 1.0), (ansatz, 5, 0.3)] {
        let mut simulator = Simulator::new(circuit(kind, nodes, true).space(), share, &stop);
        let mut gradient = [0.0; 6];
        simulator.energy(&ANGLES, Some(&mut gradient)).unwrap();
        for (index, slope) in gradient.into_iter().enumerate() {
            let mut nudged = |by: f64| {
                let mut angles = ANGLES;
                angles[index] += by;
                simulator.energy(&angles, None).unwrap()
            };
            let difference = (nudged(1e-6) - nudged(-1e-6)) / 2e-6;
            assert!((slope - difference).abs() < 1e-5 * (1.0 + slope.abs()), "{kind:?} {nodes}: {slope} {difference}");
        }
    }
}

#[test]
fn cvar_is_the_mean_of_the_cheapest_share() {
    // Paths of length 3, 4 and 5, each with probability one third.
    let settings = Settings { superpose: true, ..Settings::default() };
    let circuit = Circuit::untrained(&Matrix::from_fn(3, |a, b| (a + b) as f64), CircuitKind::Ansatz, &settings);
    for (share, expected) in [(1.0, 4.0), (0.5, 10.0 / 3.0), (0.1, 3.0)] {
        let energy = Simulator::new(circuit.space(), share, &Stop::default()).energy(&circuit.angles, None).unwrap();
        assert!((energy - expected).abs() < 1e-12, "{share}: {energy}");
    }
}
