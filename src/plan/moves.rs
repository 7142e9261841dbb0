//! Random changes to the plies or to the ratios of a few lays, after which the other of the two is fitted anew.

use rand::RngExt;
use rand::seq::IteratorRandom;

use super::listing::MOST_LAYS;
use super::{Demand, Lay, Problem, Random};

const DROP_CHANCE: f64 = 0.1;
const ADD_CHANCE: f64 = 0.03;
const FURTHER_CHANGE_CHANCE: f64 = 0.35;

/// `wanted` is the demand that these lays must meet.
pub(super) fn change_plies(problem: &Problem, wanted: &[Vec<Demand>], lays: &mut Vec<Lay>, random: &mut Random) {
    if lays.len() > 1 && random.random_bool(DROP_CHANCE) {
        let dropped = lays.swap_remove(0);
        for (colour, plies) in dropped.plies.into_iter().enumerate() {
            let heir = random.random_range(0..lays.len());
            lays[heir].plies[colour] += random.random_range(0..=plies);
        }
    } else if lays.len() < MOST_LAYS && random.random_bool(ADD_CHANCE) {
        let share: f64 = random.random();
        let plies: Vec<u32> = lays[0].plies.iter().map(|&plies| (f64::from(plies) * share * share) as u32).collect();
        lays[0].plies.iter_mut().zip(&plies).for_each(|(own, given)| *own -= given);
        lays.push(Lay { ratio: lays[0].ratio.clone(), plies });
    }
    loop {
        let [lay, other] = two_of(lays.len(), random);
        let colour = random.random_range(0..problem.colours());
        let own = lays[lay].plies[colour];
        let step = f64::from(own + 2).powf(random.random()) as u32;
        match random.random_range(0..8) {
            0 => lays[lay].plies[colour] += step,
            1 => lays[lay].plies[colour] = own.saturating_sub(step),
            2 => lays[lay].plies = plies_to_finish(wanted, &lays[lay].ratio, random),
            _ => {
                lays[lay].plies[colour] -= step.min(own);
                lays[other].plies[colour] += step.min(own);
            }
        }
        if !random.random_bool(FURTHER_CHANGE_CHANCE) {
            break;
        }
    }
}

pub(super) fn change_ratios(problem: &Problem, lays: &mut Vec<Lay>, random: &mut Random) {
    if lays.len() > 1 && random.random_bool(DROP_CHANCE) {
        lays.swap_remove(0);
    } else if lays.len() < MOST_LAYS && random.random_bool(ADD_CHANCE) {
        lays.push(lays[0].clone());
    }
    loop {
        let [lay, other] = two_of(lays.len(), random);
        let [size, other_size] = two_of(problem.sizes(), random);
        let wants_nested = problem.lengths.allows_only_nested || random.random_bool(0.2);
        match wants_nested.then(|| problem.lengths.nested.keys().choose(random)).flatten() {
            Some(nested) => lays[lay].ratio.clone_from(nested),
            None => change_garments(lays, [lay, other], [size, other_size], random),
        }
        if !random.random_bool(FURTHER_CHANGE_CHANCE) {
            break;
        }
    }
}

fn change_garments(lays: &mut [Lay], [lay, other]: [usize; 2], [size, other_size]: [usize; 2], random: &mut Random) {
    let kind = random.random_range(0..6);
    if kind == 0 || lays[lay].ratio[size] == 0 {
        lays[lay].ratio[size] += 1;
        // A full marker has room for it only in place of another.
        if lays[lay].ratio[other_size] > 0 && random.random() {
            lays[lay].ratio[other_size] -= 1;
        }
        return;
    }
    lays[lay].ratio[size] -= 1;
    match kind {
        1 => {}
        2 => lays[other].ratio[size] += 1,
        3 if lays[other].ratio[other_size] > 0 => {
            lays[other].ratio[other_size] -= 1;
            lays[other].ratio[size] += 1;
            lays[lay].ratio[other_size] += 1;
        }
        _ => lays[lay].ratio[other_size] += 1,
    }
}

/// The plies with which a few garments on one marker cut all that is wanted of some size.
fn plies_to_finish(wanted: &[Vec<Demand>], ratio: &[u32], random: &mut Random) -> Vec<u32> {
    let size = random.random_range(0..ratio.len());
    let garments = random.random_range(1..=ratio.iter().sum::<u32>().max(1));
    // Far beyond any limit on plies, but small enough to be added up.
    let all = |row: &Vec<Demand>| row[size].ordered.clamp(0, 1 << 22) as u32;
    wanted.iter().map(|row| all(row).div_ceil(garments)).collect()
}

/// They differ if they can.
fn two_of(count: usize, random: &mut Random) -> [usize; 2] {
    let first = random.random_range(0..count);
    [first, (first + 1 + random.random_range(0..(count - 1).max(1))) % count]
}
