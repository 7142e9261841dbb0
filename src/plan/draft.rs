//! A plan that is being worked on, and what it comes to.

use super::{Demand, Lay, Prices, Problem};

/// Its lays keep within the limits, and together they meet the demand.
#[derive(Clone)]
pub(super) struct Draft {
    pub lays: Vec<Lay>,
    /// The demand less all that the lays cut.
    pub left: Vec<Vec<Demand>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally {
    pub lays: usize,
    /// With the end losses.
    pub fabric: f64,
    pub extra: i64,
    pub missing: i64,
    /// What the missing garments would have taken.
    missing_fabric: f64,
}

impl Draft {
    /// `None` unless the lays are a whole plan within the limits.
    pub fn new(problem: &Problem, lays: Vec<Lay>) -> Option<Self> {
        let mut left = problem.demand.clone();
        for lay in &lays {
            lay.cut_from(&mut left);
        }
        let is_met = left.iter().flatten().all(|cell| cell.least <= 0 && cell.most >= 0);
        (is_met && lays.iter().all(|lay| problem.allows(lay))).then_some(Self { lays, left })
    }

    pub fn tally(&self, problem: &Problem) -> Tally {
        Tally::of(problem, &self.lays, &self.left)
    }
}

impl Tally {
    /// `left` is the demand less all that is cut, also by other lays than these.
    pub(super) fn of(problem: &Problem, lays: &[Lay], left: &[Vec<Demand>]) -> Self {
        let fabric = |lay: &Lay| f64::from(lay.all_plies()) * (problem.lengths.of(&lay.ratio) + problem.end_loss);
        let mut tally = Self { lays: lays.len(), fabric: lays.iter().map(fabric).sum(), ..Self::default() };
        for row in left {
            for (cell, length) in row.iter().zip(&problem.lengths.per_garment) {
                tally.extra += (-cell.ordered).max(0);
                tally.missing += cell.ordered.max(0);
                tally.missing_fabric += cell.ordered.max(0) as f64 * length;
            }
        }
        tally
    }

    pub fn cost(&self, prices: Prices) -> f64 {
        prices.length * self.fabric + prices.lay * self.lays as f64 + prices.extra_garment * self.extra as f64
    }

    /// The cost, with a garment too few counted as heavily as one too many. A tolerance under the order then serves to
    /// save lays, and not to cut every size short.
    pub(super) fn score(&self, prices: Prices) -> f64 {
        self.cost(prices) + 2.0 * prices.length * self.missing_fabric + prices.extra_garment * self.missing as f64
    }
}
