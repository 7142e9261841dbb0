//! Shares the planner's effort among threads, aims and restarts.

use rand::{RngExt, SeedableRng};

use super::annealing::Annealing;
use super::draft::Draft;
use super::greedy::greedy;
use super::{Lay, Offers, Prices, Problem, Random, lower_bound};
use crate::model::{Aim, Stop};

/// The steps of the first cooling, for each lay of the plan. Later ones take more.
const FIRST_STEPS_A_LAY: f64 = 50_000.0;
const STEPS_GROWTH: f64 = 1.04;
/// Of the coolings, those that serve another aim than the one asked for.
const OTHER_AIMS_SHARE: f64 = 0.25;
/// Of the coolings, those that start from a new greedy plan, and not from the best so far.
const RESTART_SHARE: f64 = 0.3;
/// Of the coolings, those that begin at another price for a lay, to get over the ridge between one number of lays and
/// the next.
const PUSHED_SHARE: f64 = 0.5;

pub(crate) struct Effort {
    pub stop: Stop,
    /// For each thread. If the stop has no deadline, the same seed and threads give the same plans.
    pub steps: u64,
    pub threads: usize,
    pub seed: u64,
}

/// The best plan found for each aim, with most of the effort spent on `aim`. None is worse than one of the `starts` that
/// is valid. `None` only if the problem has a [conflict](super::conflict), or allows only nested ratios.
pub(crate) fn plan(problem: &Problem, aim: Aim, starts: &[Vec<Lay>], effort: &Effort) -> Option<Offers> {
    let mut seeds = Random::seed_from_u64(effort.seed);
    let first = greedy(problem, search_prices(problem, aim), &mut seeds, &effort.stop);
    let drafts: Vec<Draft> = starts.iter().filter_map(|lays| Draft::new(problem, lays.clone())).chain(first).collect();
    let mut offers = Offers::new(problem, drafts.first()?);
    for draft in &drafts {
        offers.consider(&draft.lays, draft.tally(problem), problem.prices);
    }
    let searches: Vec<Annealing> =
        (0..effort.threads).map(|_| Annealing::new(problem, offers.clone(), Random::from_rng(&mut seeds))).collect();
    std::thread::scope(|scope| {
        let spawn = |annealing| scope.spawn(move || search(problem, aim, annealing, effort));
        for thread in searches.into_iter().map(spawn).collect::<Vec<_>>() {
            offers.merge(&thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), problem.prices);
        }
    });
    Some(offers)
}

fn search(problem: &Problem, asked: Aim, mut annealing: Annealing, effort: &Effort) -> Offers {
    let (stop, bound, mut steps_a_lay) = (&effort.stop, lower_bound(problem), FIRST_STEPS_A_LAY);
    let is_unbeatable = |offers: &Offers| {
        let tally = offers.of(Aim::LeastCost).tally;
        tally.lays == 0 || (tally.missing == 0 && problem.prices.lay > 0.0 && tally.cost(problem.prices) <= bound)
    };
    while annealing.steps() < effort.steps && !stop.is_due() && !is_unbeatable(&annealing.offers) {
        let random = &mut annealing.random;
        let other = Aim::ALL[random.random_range(0..Aim::ALL.len())];
        let aim = if random.random_bool(OTHER_AIMS_SHARE) { other } else { asked };
        let prices = search_prices(problem, aim);
        let afresh = random.random_bool(RESTART_SHARE).then(|| greedy(problem, prices, random, stop)).flatten();
        let Some(mut draft) = afresh.or_else(|| Draft::new(problem, annealing.offers.of(aim).lays.clone())) else {
            break;
        };
        let lays = annealing.offers.of(aim).lays.len();
        let steps = ((steps_a_lay * lays as f64) as u64).min(effort.steps - annealing.steps());
        let garment_price = garment_price(problem, search_prices(problem, Aim::LeastCost));
        if annealing.random.random_bool(PUSHED_SHARE) {
            let pushed = Prices { lay: prices.lay * 4_f64.powf(annealing.random.random_range(-1.0..1.5)), ..prices };
            annealing.cool(&mut draft, pushed, garment_price, steps / 2, stop);
        }
        annealing.cool(&mut draft, prices, garment_price, steps, stop);
        steps_a_lay *= STEPS_GROWTH;
    }
    annealing.offers
}

/// The prices at which the cheapest plan is the best for this aim. Fabric is never free, or waste would have no bound.
fn search_prices(problem: &Problem, aim: Aim) -> Prices {
    let garment = mean_garment(problem);
    let others = (problem.prices.lay / 1000.0).max(problem.prices.extra_garment / 100.0) / garment;
    let length = [problem.prices.length, others].into_iter().find(|&price| price > 0.0).unwrap_or(1.0);
    let prices = Prices { length, ..problem.prices };
    let garment_price = garment_price(problem, prices);
    let garments: i64 = problem.demand.iter().flatten().map(|cell| cell.ordered.max(0)).sum();
    match aim {
        Aim::LeastCost => Prices { lay: prices.lay.max(1e-3 * garment_price), ..prices },
        Aim::FewestLays => Prices { lay: prices.lay + garment_price * garments as f64, ..prices },
        Aim::LeastFabric => Prices { length, lay: 1e-2 * length * garment, extra_garment: 0.0 },
        Aim::NoExtra => Prices { extra_garment: 2.0 * (prices.lay + garment_price), ..prices },
    }
}

/// Of one garment too many.
fn garment_price(problem: &Problem, prices: Prices) -> f64 {
    prices.length * mean_garment(problem) + prices.extra_garment
}

fn mean_garment(problem: &Problem) -> f64 {
    problem.lengths.per_garment.iter().sum::<f64>() / problem.sizes() as f64
}
