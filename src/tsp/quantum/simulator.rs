//! Runs the layers of a circuit on a state vector, and gives its energy and the energy's exact gradient.

use super::state::{Space, State};
use crate::model::{Stop, Stopped};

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
    pub fn new(space: Box<dyn Space>, share: f64, stop: &'a Stop) -> Self {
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
