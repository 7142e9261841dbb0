//! The ansatz's space: the n! valid paths, mixed by exchanging the nodes at neighbouring steps.
//!
//! A path holds one pair of nodes at two given steps, so Hadfield's partial mixers for all pairs act as one rotation
//! between each path and its exchanged twin. One of the two is an odd permutation, and is taken times i.

use super::encoding::encode;
use super::state::{Space, State};
use crate::tsp::Matrix;

/// The ansatz's mixer exchanges each of these steps with the next, in this order: even ones, then odd.
pub(super) fn exchanged_steps(nodes: usize) -> impl Iterator<Item = usize> {
    (0..nodes - 1).step_by(2).chain((1..nodes - 1).step_by(2))
}

/// Paths are in lexicographic order.
pub(super) struct Permutations {
    bits: Vec<u64>,
    costs: Vec<f64>,
    odd: Vec<bool>,
    /// For each exchange in the mixer's order, each even path with its odd twin.
    twins: Vec<Vec<(u32, u32)>>,
    superpose: bool,
}

impl Permutations {
    pub fn new(distances: &Matrix, superpose: bool) -> Self {
        let nodes = distances.size();
        let steps: Vec<usize> = exchanged_steps(nodes).collect();
        // The weight of each step's digit in a path's index (its Lehmer code).
        let weights: Vec<usize> = (0..nodes).map(|step| (1..nodes - step).product()).collect();
        let mut space = Self { bits: vec![], costs: vec![], odd: vec![], twins: vec![vec![]; steps.len()], superpose };
        let (mut digits, mut path) = (vec![0; nodes], vec![0; nodes]);
        for index in 0..nodes * weights[0] {
            path.iter_mut().enumerate().for_each(|(step, node)| *node = step);
            for step in 0..nodes {
                digits[step] = index / weights[step] % (nodes - step);
                path[step..=step + digits[step]].rotate_right(1);
            }
            let odd = digits.iter().sum::<usize>() % 2 == 1;
            space.bits.push(encode(&path));
            space.costs.push(distances.path_length(&path));
            space.odd.push(odd);
            if odd {
                continue;
            }
            for (&step, twins) in steps.iter().zip(&mut space.twins) {
                let (first, second) = (digits[step], digits[step + 1]);
                let exchanged = if first <= second { (second + 1, first) } else { (second, first - 1) };
                let worth = |(first, second)| first * weights[step] + second * weights[step + 1];
                twins.push((index as u32, (index - worth((first, second)) + worth(exchanged)) as u32));
            }
        }
        space
    }
}

impl Space for Permutations {
    fn costs(&self) -> &[f64] {
        &self.costs
    }

    fn bits(&self, index: usize) -> u64 {
        self.bits[index]
    }

    fn prepare(&self, state: &mut State) {
        let paths = if self.superpose { self.odd.len() } else { 1 };
        let size = (paths as f64).sqrt().recip();
        for (index, ((re, im), &odd)) in state.amplitudes().zip(&self.odd).enumerate() {
            let size = if index < paths { size } else { 0.0 };
            (*re, *im) = if odd { (0.0, -size) } else { (size, 0.0) };
        }
    }

    fn shift_phases(&self, gamma: f64, states: &mut [&mut State]) {
        let phases: Vec<(f64, f64)> = self.costs.iter().map(|cost| (-gamma * cost).sin_cos()).collect();
        for state in states {
            for ((re, im), (sin, cos)) in state.amplitudes().zip(&phases) {
                (*re, *im) = (*re * cos - *im * sin, *re * sin + *im * cos);
            }
        }
    }

    fn mix(&self, beta: f64, state: &mut State) {
        for part in state.parts() {
            self.twins.iter().for_each(|twins| rotate(part, twins, beta));
        }
    }

    fn unmix(&self, beta: f64, state: &mut State, costate: &mut State) -> f64 {
        let mut slope = 0.0;
        for (co, part) in costate.parts().into_iter().zip(state.parts()) {
            for twins in self.twins.iter().rev() {
                slope += indices(twins).map(|(even, odd)| co[even] * part[odd] - co[odd] * part[even]).sum::<f64>();
                rotate(part, twins, -beta);
                rotate(co, twins, -beta);
            }
        }
        slope
    }
}

fn indices(twins: &[(u32, u32)]) -> impl Iterator<Item = (usize, usize)> {
    twins.iter().map(|&(even, odd)| (even as usize, odd as usize))
}

fn rotate(values: &mut [f64], twins: &[(u32, u32)], beta: f64) {
    let (sin, cos) = beta.sin_cos();
    for (even, odd) in indices(twins) {
        (values[even], values[odd]) = (cos * values[even] + sin * values[odd], cos * values[odd] - sin * values[even]);
    }
}
