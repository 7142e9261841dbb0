//! Runs the layers of a circuit on a state vector, and gives its energy and the energy's exact gradient.

use super::circuit::Circuit;
use super::hypercube::Hypercube;
use super::permutations::Permutations;
use crate::model::{Stop, Stopped};
use crate::tsp::CircuitKind;

/// The basis states that a kind of circuit moves among, and its two operators on them.
///
/// Each basis state is taken times a fixed power of i, chosen so that the mixer is a real rotation. The real and
/// imaginary parts then mix apart from each other, and no probability changes.
pub(super) trait Space {
    fn costs(&self) -> &[f64];
    fn bits(&self, index: usize) -> u64;
    fn prepare(&self, state: &mut State);
    /// Applies exp(-iγC) to each state.
    fn shift_phases(&self, gamma: f64, states: &mut [&mut State]);
    fn mix(&self, beta: f64, state: &mut State);
    /// Undoes the mixer on both, and returns Re⟨costate|∂state/∂β⟩.
    fn unmix(&self, beta: f64, state: &mut State, costate: &mut State) -> f64;
}

/// Complex amplitudes: all real parts, then all imaginary parts, starting on a cache line.
pub(super) struct State {
    buffer: Vec<f64>,
    start: usize,
    size: usize,
}

impl State {
    fn new(size: usize) -> Self {
        const LINE: usize = 8;
        let buffer = vec![0.0; 2 * size + LINE];
        Self { start: buffer.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE), buffer, size }
    }

    pub fn parts(&mut self) -> [&mut [f64]; 2] {
        self.buffer[self.start..][..2 * self.size].split_at_mut(self.size).into()
    }

    pub fn amplitudes(&mut self) -> impl Iterator<Item = (&mut f64, &mut f64)> {
        let [re, im] = self.parts();
        re.iter_mut().zip(im)
    }

    fn probabilities(&mut self) -> impl Iterator<Item = f64> {
        self.amplitudes().map(|(re, im)| *re * *re + *im * *im)
    }
}

pub(super) struct Simulator<'a> {
    space: Box<dyn Space>,
    state: State,
    costate: State,
    /// The share of the probability, cheapest first, that the energy is the mean cost of.
    share: f64,
    /// The basis states by rising cost; empty if the share is 1.
    by_cost: Vec<usize>,
    stop: &'a Stop,
}

impl<'a> Simulator<'a> {
    pub fn new(circuit: &Circuit, share: f64, stop: &'a Stop) -> Self {
        let space: Box<dyn Space> = match circuit.kind {
            CircuitKind::Qaoa => Box::new(Hypercube::new(&circuit.qubo())),
            CircuitKind::Ansatz => Box::new(Permutations::new(&circuit.distances, circuit.superpose)),
        };
        let costs = space.costs();
        let mut by_cost: Vec<usize> = if share < 1.0 { (0..costs.len()).collect() } else { Vec::new() };
        by_cost.sort_unstable_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        Self { state: State::new(costs.len()), costate: State::new(costs.len()), space, share, by_cost, stop }
    }

    pub fn outcomes(&mut self, angles: &[f64]) -> Result<Vec<(u64, f64)>, Stopped> {
        self.run(angles)?;
        Ok(self.state.probabilities().enumerate().map(|(index, chance)| (self.space.bits(index), chance)).collect())
    }

    /// The mean cost, or its CVaR. If `gradient` is given, fills it by the adjoint method.
    pub fn energy(&mut self, angles: &[f64], gradient: Option<&mut [f64]>) -> Result<f64, Stopped> {
        self.run(angles)?;
        // CVaR is t + E[min(C - t, 0)] / share at the quantile t, where it is stationary in t.
        let (quantile, share) = (self.quantile(), self.share);
        let (base, cap) = quantile.map_or((0.0, f64::INFINITY), |quantile| (quantile, 0.0));
        let weights = || self.space.costs().iter().map(move |cost| (cost - base).min(cap));
        let weighted: f64 = self.state.probabilities().zip(weights()).map(|(chance, weight)| chance * weight).sum();
        if let Some(gradient) = gradient {
            for ((co, amplitude), weight) in self.costate.amplitudes().zip(self.state.amplitudes()).zip(weights()) {
                (*co.0, *co.1) = (weight * *amplitude.0, weight * *amplitude.1);
            }
            self.run_backwards(angles, gradient)?;
            gradient.iter_mut().for_each(|slope| *slope *= 2.0 / share);
        }
        Ok(base + weighted / share)
    }

    fn run(&mut self, angles: &[f64]) -> Result<(), Stopped> {
        self.space.prepare(&mut self.state);
        for &[gamma, beta] in angles.as_chunks().0 {
            self.stop.check()?;
            self.space.shift_phases(gamma, &mut [&mut self.state]);
            self.space.mix(beta, &mut self.state);
        }
        Ok(())
    }

    /// Writes Re⟨costate|∂state⟩ for each angle, undoing the layers one by one.
    fn run_backwards(&mut self, angles: &[f64], slopes: &mut [f64]) -> Result<(), Stopped> {
        let layers = angles.as_chunks().0.iter().zip(slopes.as_chunks_mut().0);
        for (&[gamma, beta], [by_gamma, by_beta]) in layers.rev() {
            self.stop.check()?;
            *by_beta = self.space.unmix(beta, &mut self.state, &mut self.costate);
            let terms = self.costate.amplitudes().zip(self.state.amplitudes()).zip(self.space.costs());
            *by_gamma = terms.map(|((co, amplitude), cost)| cost * (*co.0 * *amplitude.1 - *co.1 * *amplitude.0)).sum();
            self.space.shift_phases(-gamma, &mut [&mut self.state, &mut self.costate]);
        }
        Ok(())
    }

    /// The cost below which `share` of the probability lies, unless that is all of it.
    fn quantile(&mut self) -> Option<f64> {
        let [re, im] = self.state.parts();
        let mut below = 0.0;
        let reached = self.by_cost.iter().find(|&&index| {
            below += re[index] * re[index] + im[index] * im[index];
            below >= self.share
        });
        reached.map(|&index| self.space.costs()[index])
    }
}

#[cfg(test)]
mod tests;
