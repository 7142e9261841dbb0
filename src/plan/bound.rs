//! What every plan must take that cuts the whole order.

use super::{Demand, Problem};

/// The garments' own fabric, the ends of the fewest plies that hold them, the fewest lays that hold those, and the extra
/// garments that are cut already.
pub(crate) fn lower_bound(problem: &Problem) -> f64 {
    let (per_garment, prices) = (problem.lengths.least_per_garment(), problem.prices);
    let net: f64 = problem.demand.iter().map(|row| length_of(row, &per_garment)).sum();
    let lays = least_lays(problem);
    let plies = least_plies(problem).max(lays * f64::from(problem.least_plies));
    let extra: i64 = problem.demand.iter().flatten().map(|cell| (-cell.ordered).max(0)).sum();
    prices.length * (net + plies * problem.end_loss) + prices.lay * lays + prices.extra_garment * extra as f64
}

pub(crate) fn least_lays(problem: &Problem) -> f64 {
    (least_plies(problem) / f64::from(problem.most_plies)).ceil()
}

fn least_plies(problem: &Problem) -> f64 {
    let per_garment = problem.lengths.least_per_garment();
    let of_colour = |row: &Vec<Demand>| {
        let ordered = || row.iter().zip(&per_garment).filter(|(cell, _)| cell.ordered > 0);
        let shortest = ordered().map(|(_, &length)| length).fold(f64::INFINITY, f64::min);
        let on_a_ply = f64::from(problem.most_garments).min((problem.room() / shortest).floor()).max(1.0);
        let garments: i64 = ordered().map(|(cell, _)| cell.ordered).sum();
        (garments as f64 / on_a_ply).max(length_of(row, &per_garment) / problem.room()).ceil()
    };
    problem.demand.iter().map(of_colour).sum()
}

fn length_of(row: &[Demand], per_garment: &[f64]) -> f64 {
    row.iter().zip(per_garment).map(|(cell, length)| cell.ordered.max(0) as f64 * length).sum()
}
