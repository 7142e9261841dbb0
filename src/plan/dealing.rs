//! Deals the plies of a few lays of one colour out afresh. Which numbers of plies add up to an order is nearly a matter of
//! chance, so the best are seldom near other good ones, and small changes do not find them.

use rand::RngExt;

use super::{Demand, Lay, Problem, Random};

const DROP_CHANCE: f64 = 0.3;
/// The most by which the number of all the plies changes, as a share.
const SPREAD: f64 = 0.2;
const DERIVE_CHANCE: f64 = 0.8;
/// That a size is passed over, when the next number of plies is derived from one.
const SKIP_CHANCE: f64 = 0.2;
/// That a count is one more again, when one is drawn.
const MORE_CHANCE: f64 = 0.55;

/// The sizes' orders, for [`redeal`].
pub(super) fn ascending(wanted: &[Demand]) -> Vec<u32> {
    let mut orders: Vec<u32> = wanted.iter().filter_map(|cell| cell.ordered.try_into().ok()).collect();
    orders.retain(|&ordered| ordered > 0);
    orders.sort_unstable();
    orders
}

/// About as many plies as before, perhaps on one lay fewer.
pub(super) fn redeal(problem: &Problem, orders: &[u32], lays: &mut Vec<Lay>, random: &mut Random) {
    let all: u32 = lays.iter().map(Lay::all_plies).sum();
    let factor = 1.0 + SPREAD * random.random_range(-1.0..1.0_f64).powi(3);
    let mut undealt = (f64::from(all) * factor + random.random::<f64>()) as u32;
    if lays.len() > 1 && random.random_bool(DROP_CHANCE) {
        lays.pop();
    }
    let mut orders = if random.random_bool(DERIVE_CHANCE) { orders.iter() } else { [].iter() };
    for index in 0..lays.len() {
        let (dealt, later) = (&lays[..index], (lays.len() - 1 - index) as u32);
        let least = problem.least_plies.max(undealt.saturating_sub(later * problem.most_plies));
        let most = problem.most_plies.min(undealt.saturating_sub(later * problem.least_plies)).max(least);
        // The small sizes have the fewest ways to come out exactly, so good plans have their plies chosen for them.
        let plies = match orders.find(|&&order| !random.random_bool(SKIP_CHANCE) && !adds_up(order, dealt)) {
            Some(&order) => {
                let rest =
                    dealt.iter().fold(order, |rest, lay| rest - draw_count(rest / lay.plies[0], random) * lay.plies[0]);
                let fewest = if later == 0 { (rest + most / 2) / most } else { rest.div_ceil(most) }.max(1);
                rest.div_ceil(fewest + draw_count((rest / least).saturating_sub(fewest), random))
            }
            None => random.random_range(least..=most),
        };
        lays[index].plies[0] = plies.max(1);
        undealt = undealt.saturating_sub(plies);
    }
}

/// Whether one lay, or one and a single garment on another, cuts the order exactly.
fn adds_up(order: u32, lays: &[Lay]) -> bool {
    let rests = std::iter::once(order).chain(lays.iter().filter_map(|lay| order.checked_sub(lay.plies[0])));
    rests.into_iter().any(|rest| lays.iter().any(|lay| rest % lay.plies[0] == 0))
}

/// Mostly small.
fn draw_count(most: u32, random: &mut Random) -> u32 {
    (0..most).find(|_| !random.random_bool(MORE_CHANCE)).unwrap_or(most)
}
