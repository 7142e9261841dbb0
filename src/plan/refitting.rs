//! States the lays of a move as a [`Fitting`], and takes its answer back.

use std::cmp::Reverse;

use super::fitting::{Columns, Fitting};
use super::listing::{Cell, Factors, MOST_LAYS};
use super::problem::dot;
use super::{Demand, Lay, Prices, Problem};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fitted {
    Ratios,
    Plies,
}

/// Fits any lays to one demand.
pub(super) struct Refitting<'a> {
    problem: &'a Problem,
    /// See [`Lengths::least_per_garment`](super::Lengths::least_per_garment).
    per_garment: &'a [f64],
    fitted: Fitted,
    prices: Prices,
    /// Of the ordered garments' own fabric.
    net_cost: f64,
    columns: Columns,
    factors: Factors,
}

impl<'a> Refitting<'a> {
    pub fn new(
        problem: &'a Problem,
        per_garment: &'a [f64],
        wanted: &[Vec<Demand>],
        fitted: Fitted,
        prices: Prices,
    ) -> Self {
        let cell = |row: &Vec<Demand>, size: usize| Cell {
            demand: row[size],
            price: prices.length * per_garment[size] + prices.extra_garment,
        };
        let sizes = 0..problem.sizes();
        let columns = match fitted {
            Fitted::Ratios => Columns::new(
                sizes.flat_map(|size| wanted.iter().map(move |row| cell(row, size))).collect(),
                problem.lengths.per_garment.clone(),
                problem.room_for_estimates(),
                1..=problem.most_garments,
            ),
            Fitted::Plies => Columns::new(
                wanted.iter().flat_map(|row| sizes.clone().map(move |size| cell(row, size))).collect(),
                vec![1.0; wanted.len()],
                problem.most_plies.into(),
                problem.least_plies..=problem.most_plies,
            ),
        };
        let net = wanted.iter().flat_map(|row| row.iter().zip(per_garment)).map(|(cell, it)| cell.ordered as f64 * it);
        let net_cost = prices.length * net.sum::<f64>();
        Self { problem, per_garment, fitted, prices, net_cost, columns, factors: Factors::default() }
    }

    /// Whether the lays now meet the demand, within the limits. They are left unusable if they do not. By the estimated
    /// lengths they score at most `most_score`.
    pub fn fit(&mut self, fitting: &mut Fitting, lays: &mut Vec<Lay>, most_score: f64) -> bool {
        let Self { problem, per_garment, prices, factors, .. } = self;
        let mut budget = most_score - self.net_cost - prices.lay * lays.len() as f64;
        factors.values.clear();
        (factors.lays, factors.prices) = (lays.len(), [0.0; MOST_LAYS]);
        // The last lay's counts follow from the others', and so do those of a size that no later lay has.
        match self.fitted {
            Fitted::Ratios => {
                if !lays.iter().all(|lay| (problem.least_plies..=problem.most_plies).contains(&lay.all_plies())) {
                    return false;
                }
                let plies: u32 = lays.iter().map(Lay::all_plies).sum();
                budget -= prices.length * f64::from(plies) * (problem.end_loss + problem.lengths.per_marker);
                lays.sort_by_key(|lay| Reverse(lay.all_plies()));
                factors.values.extend(lays.iter().flat_map(|lay| &lay.plies).map(|&plies| i64::from(plies)));
            }
            Fitted::Plies => {
                lays.sort_by_key(|lay| Reverse(lay.ratio.iter().filter(|&&garments| garments > 0).count()));
                factors.values.extend(lays.iter().flat_map(|lay| &lay.ratio).map(|&garments| i64::from(garments)));
                for (price, lay) in factors.prices.iter_mut().zip(&*lays) {
                    let Some(ply_length) = problem.ply_length(&lay.ratio) else { return false };
                    *price = prices.length * (ply_length - dot(&lay.ratio, per_garment)).max(0.0);
                }
            }
        }
        let Some(by_column) = fitting.solve(&self.columns, factors, budget) else { return false };
        for (index, lay) in lays.iter_mut().enumerate() {
            let fitted = if self.fitted == Fitted::Ratios { &mut lay.ratio } else { &mut lay.plies };
            *fitted = by_column.iter().map(|counts| counts[index]).collect();
        }
        lays.retain(|lay| lay.all_plies() > 0 && lay.garments() > 0);
        lays.iter().all(|lay| problem.allows(lay))
    }
}
