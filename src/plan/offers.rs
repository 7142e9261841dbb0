//! The best plan so far for each aim.

use super::draft::{Draft, Tally};
use super::{Lay, Prices, Problem};
use crate::model::Aim;

/// Figures that differ by less than this share are equal but for rounding.
const ROUNDING: f64 = 1e-11;

#[derive(Clone, Debug)]
pub(crate) struct Offer {
    /// Those with the most plies first.
    pub lays: Vec<Lay>,
    pub tally: Tally,
}

/// One for each of [`Aim::ALL`], in that order.
#[derive(Clone, Debug)]
pub(crate) struct Offers([Offer; Aim::ALL.len()]);

impl Offer {
    fn new(lays: &[Lay], tally: Tally) -> Self {
        let mut lays = lays.to_vec();
        lays.sort_by(|a, b| b.all_plies().cmp(&a.all_plies()).then_with(|| b.cmp(a)));
        Self { lays, tally }
    }
}

impl Offers {
    pub(super) fn new(problem: &Problem, first: &Draft) -> Self {
        Self(Aim::ALL.map(|_| Offer::new(&first.lays, first.tally(problem))))
    }

    pub fn of(&self, aim: Aim) -> &Offer {
        &self.0[aim as usize]
    }

    pub(super) fn consider(&mut self, lays: &[Lay], tally: Tally, prices: Prices) {
        for (offer, aim) in self.0.iter_mut().zip(Aim::ALL) {
            if beats(&tally, &offer.tally, aim, prices) {
                *offer = Offer::new(lays, tally);
            }
        }
    }

    pub(super) fn merge(&mut self, other: &Self, prices: Prices) {
        for offer in &other.0 {
            self.consider(&offer.lays, offer.tally, prices);
        }
    }
}

fn beats(tally: &Tally, other: &Tally, aim: Aim, prices: Prices) -> bool {
    let ranks = |tally: &Tally| {
        let fabric = tally.score(Prices { length: 1.0, lay: 0.0, extra_garment: 0.0 });
        let first = match aim {
            Aim::LeastCost => 0.0,
            Aim::FewestLays => tally.lays as f64,
            Aim::LeastFabric => fabric,
            Aim::NoExtra => tally.extra as f64,
        };
        [first, tally.score(prices), tally.lays as f64, fabric]
    };
    let mut pairs = ranks(tally).into_iter().zip(ranks(other));
    pairs.find(|(own, others)| (own - others).abs() > ROUNDING * others.abs()).is_some_and(|(own, others)| own < others)
}
