//! A first plan, made by adding the lay that cuts what is left most cheaply, again and again.

use rand::RngExt;

use super::conflict::{can_finish, single_garment, totals};
use super::draft::Draft;
use super::problem::dot;
use super::{Demand, Lay, Prices, Problem, Random};
use crate::model::Stop;

/// Random ratios tried for each lay.
const TRIES: usize = 12;
/// So many of the latest lays offer their ratios again. They win a tie, since each new ratio needs a new marker.
const RECENT_LAYS: usize = 3;

/// `None` only if the problem has a [conflict](super::conflict), or allows only nested ratios.
pub(super) fn greedy(problem: &Problem, prices: Prices, random: &mut Random, stop: &Stop) -> Option<Draft> {
    let mut greedy = Greedy { problem, prices, left: problem.demand.clone() };
    let mut lays: Vec<Lay> = Vec::new();
    while let Some(size) = (0..problem.sizes()).find(|&size| totals(&greedy.left, size).0 > 0) {
        let recent = lays.iter().rev().take(RECENT_LAYS).map(|lay| &lay.ratio);
        let mut candidates: Vec<Lay> =
            recent.chain(problem.lengths.nested.keys()).map(|ratio| greedy.lay_of(ratio.clone())).collect();
        for _ in 0..if stop.is_due() { 1 } else { TRIES } {
            let lay = greedy.lay_of(greedy.random_ratio(random));
            let refilled = greedy.lay_of(greedy.ratio_for(&lay.plies));
            candidates.extend([lay, refilled]);
        }
        candidates.push(greedy.single_garment_lay(size));
        let rated = candidates.into_iter().filter_map(|lay| Some((greedy.unit_cost(&lay)?, lay)));
        let (_, best) = rated.reduce(|best, next| if next.0 < best.0 * (1.0 - 1e-3) { next } else { best })?;
        best.cut_from(&mut greedy.left);
        lays.push(best);
    }
    Draft::new(problem, lays)
}

struct Greedy<'a> {
    problem: &'a Problem,
    prices: Prices,
    left: Vec<Vec<Demand>>,
}

impl Greedy<'_> {
    /// For each length of the ordered garments that it cuts. `None` if it is of no use, or leaves no way to finish.
    fn unit_cost(&mut self, lay: &Lay) -> Option<f64> {
        let ply_length = self.problem.ply_length(&lay.ratio).filter(|_| self.problem.allows(lay))?;
        let (mut useful, mut extra, mut is_needed) = (0.0, 0, false);
        for (row, &plies) in self.left.iter().zip(&lay.plies) {
            for ((cell, &garments), length) in row.iter().zip(&lay.ratio).zip(&self.problem.lengths.per_garment) {
                let cut = i64::from(plies) * i64::from(garments);
                let wanted = cut.min(cell.ordered.max(0));
                useful += wanted as f64 * length;
                extra += cut - wanted;
                is_needed |= cut > 0 && cell.least > 0;
            }
        }
        lay.cut_from(&mut self.left);
        let can_finish = can_finish(self.problem, &self.left);
        lay.give_back_to(&mut self.left);
        let fabric = ply_length * f64::from(lay.all_plies());
        let cost = self.prices.lay + self.prices.length * fabric + self.prices.extra_garment * extra as f64;
        (is_needed && can_finish).then_some(cost / useful)
    }

    /// With as many plies as cut nothing extra, the colours with the most first.
    fn lay_of(&self, ratio: Vec<u32>) -> Lay {
        let possible = |row: &Vec<Demand>| {
            let on_marker = row.iter().zip(&ratio).filter(|(_, garments)| **garments > 0);
            on_marker.map(|(cell, &garments)| cell.ordered.max(0) / i64::from(garments)).min().unwrap_or(0)
        };
        let mut colours: Vec<(usize, i64)> = self.left.iter().map(possible).enumerate().collect();
        colours.sort_by_key(|&(_, plies)| -plies);
        let (mut plies, mut room) = (vec![0; colours.len()], self.problem.most_plies);
        for (colour, possible) in colours {
            plies[colour] = possible.min(room.into()) as u32;
            room -= plies[colour];
        }
        Lay { ratio, plies }
    }

    /// In proportion to what is left of one colour, or of about half of them.
    fn random_ratio(&self, random: &mut Random) -> Vec<u32> {
        let (one, chance) = (random.random_range(0..self.left.len()), if random.random() { 0.5 } else { 0.0 });
        let mut wanted = vec![0; self.problem.sizes()];
        for (_, row) in self.left.iter().enumerate().filter(|&(colour, _)| colour == one || random.random_bool(chance))
        {
            for (sum, cell) in wanted.iter_mut().zip(row) {
                *sum += cell.ordered.max(0);
            }
        }
        let mut ratio = self.filled(&wanted);
        if random.random() {
            let divisor = random.random_range(1..=3);
            for garments in &mut ratio {
                *garments = (*garments + u32::from(random.random_bool(0.7))).saturating_sub(1).div_ceil(divisor);
            }
        }
        ratio
    }

    /// The fullest ratio that cuts nothing extra on these plies.
    fn ratio_for(&self, plies: &[u32]) -> Vec<u32> {
        let possible = |size: usize| {
            let spread = self.left.iter().zip(plies).filter(|(_, plies)| **plies > 0);
            spread.map(|(row, &plies)| row[size].ordered.max(0) / i64::from(plies)).min().unwrap_or(0)
        };
        self.filled(&(0..self.problem.sizes()).map(possible).collect::<Vec<_>>())
    }

    /// The fullest marker that has about the proportions of `wanted`, and no more of any size.
    fn filled(&self, wanted: &[i64]) -> Vec<u32> {
        let (per_garment, room) = (&self.problem.lengths.per_garment, self.problem.room_for_estimates());
        let garments = wanted.iter().sum::<i64>() as f64;
        let length: f64 = wanted.iter().zip(per_garment).map(|(&count, length)| count as f64 * length).sum();
        let share = (f64::from(self.problem.most_garments) / garments).min(room / length).clamp(0.0, 1.0);
        let mut ratio: Vec<u32> = wanted.iter().map(|&count| (count as f64 * share) as u32).collect();
        while ratio.iter().sum::<u32>() < self.problem.most_garments {
            let spare = room - dot(&ratio, per_garment);
            let claim = |size: usize| wanted[size] as f64 / f64::from(ratio[size] + 1);
            let open = (0..ratio.len()).filter(|&size| claim(size) >= 1.0 && per_garment[size] <= spare);
            let Some(size) = open.max_by(|&a, &b| claim(a).total_cmp(&claim(b))) else { break };
            ratio[size] += 1;
        }
        ratio
    }

    /// One of the fewest lays of one garment that finish the size. It always leaves a way to finish.
    fn single_garment_lay(&self, size: usize) -> Lay {
        let least = totals(&self.left, size).0 as u64;
        let lays = least.div_ceil(self.problem.most_plies.into());
        let mut to_spread = least.div_ceil(lays).max(self.problem.least_plies.into()) as i64;
        let mut plies = vec![0; self.left.len()];
        for limit in [|cell: Demand| cell.least, |cell: Demand| cell.ordered, |cell: Demand| cell.most] {
            for (plies, row) in plies.iter_mut().zip(&self.left) {
                let more = (limit(row[size]) - i64::from(*plies)).clamp(0, to_spread);
                (*plies, to_spread) = (*plies + more as u32, to_spread - more);
            }
        }
        Lay { ratio: single_garment(self.problem, size), plies }
    }
}
