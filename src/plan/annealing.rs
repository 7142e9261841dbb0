//! Simulated annealing over plans. A move takes out a few lays, changes their plies or their ratios, and fits the other
//! of the two so that the demand is met again.

use rand::RngExt;

use super::dealing::{ascending, redeal};
use super::draft::{Draft, Tally};
use super::fitting::Fitting;
use super::listing::MOST_LAYS;
use super::moves::{change_plies, change_ratios};
use super::refitting::{Fitted, Refitting};
use super::{Lay, Offers, Prices, Problem, Random};
use crate::model::Stop;

/// In prices of one garment too many.
const FIRST_TEMPERATURE: f64 = 1.5;
const LAST_TEMPERATURE: f64 = 0.1;
const REDEAL_CHANCE: f64 = 0.8;
/// With one colour, fitting plies does less good than fitting ratios, and gets so many times less work.
const ONE_COLOUR_HANDICAP: u64 = 6;
/// What these count as, beside the fitting's own steps.
const STEPS_A_MOVE: u64 = 40;
const STEPS_A_TRY: u64 = 12;
/// A move tries other changes of its lays for so long, since taking them out takes longer than most tries.
const STEPS_OF_TRIES: u64 = 400;
/// In a plan of more lays than this, full lays that repeat an earlier one's ratio stay as they are. Otherwise each would
/// drift to a ratio of its own, and need a marker of its own.
const MOST_LAYS_ALL_MOVING: usize = 24;

pub(super) struct Annealing<'a> {
    problem: &'a Problem,
    pub random: Random,
    pub offers: Offers,
    per_garment: Vec<f64>,
    fitting: Fitting,
    /// The kinds of move, each with how many lays it takes out and the steps that it has had.
    kinds: Vec<(Fitted, usize, u64)>,
}

impl<'a> Annealing<'a> {
    pub fn new(problem: &'a Problem, offers: Offers, random: Random) -> Self {
        let sides = [Fitted::Ratios, Fitted::Plies].into_iter();
        let sides = sides.filter(|&side| side == Fitted::Plies || !problem.lengths.allows_only_nested);
        let kinds = sides.flat_map(|side| (2..=MOST_LAYS).map(move |lays| (side, lays, 0))).collect();
        let per_garment = problem.lengths.least_per_garment();
        Self { problem, random, offers, per_garment, fitting: Fitting::default(), kinds }
    }

    pub fn steps(&self) -> u64 {
        self.fitting.steps
    }

    /// Cools the draft for so many steps, at the search's `prices`. Every plan on the way is considered as an offer.
    pub fn cool(&mut self, draft: &mut Draft, prices: Prices, garment_price: f64, steps: u64, stop: &Stop) {
        let (started, resting) = (self.steps(), self.sort_resting_first(&mut draft.lays));
        while self.steps() - started < steps && !stop.is_due() {
            let progress = (self.steps() - started) as f64 / steps as f64;
            let temperature = garment_price * FIRST_TEMPERATURE * (LAST_TEMPERATURE / FIRST_TEMPERATURE).powf(progress);
            let allowance = -temperature * (1.0 - self.random.random::<f64>()).ln();
            // The kinds differ a hundredfold in what a move takes, so they get equal work and not equal turns.
            let kind = (0..self.kinds.len()).min_by_key(|&kind| self.kinds[kind].2).unwrap_or(0);
            let ((fitted, count, _), before) = (self.kinds[kind], self.steps());
            self.fitting.steps += STEPS_A_MOVE + (self.problem.sizes() * self.problem.colours()) as u64;
            let taken = self.take_out(draft, resting, count);
            if self.replace(draft, taken, fitted, prices, allowance) {
                self.fitting.steps += draft.lays.len() as u64;
                self.offers.consider(&draft.lays, draft.tally(self.problem), self.problem.prices);
            }
            let handicap = if fitted == Fitted::Plies && self.problem.colours() == 1 { ONE_COLOUR_HANDICAP } else { 1 };
            self.kinds[kind].2 += handicap * (self.steps() - before);
        }
    }

    /// Returns how many lays rest.
    fn sort_resting_first(&self, lays: &mut Vec<Lay>) -> usize {
        if lays.len() <= MOST_LAYS_ALL_MOVING {
            return 0;
        }
        let mut seen = std::collections::HashSet::new();
        let rests = |lay: &Lay| lay.all_plies() == self.problem.most_plies && !seen.insert(lay.ratio.clone());
        let (resting, moving): (Vec<_>, Vec<_>) = lays.drain(..).partition(rests);
        let count = resting.len();
        *lays = [resting, moving].concat();
        count
    }

    /// The draft's `left` stays as it is.
    fn take_out(&mut self, draft: &mut Draft, resting: usize, count: usize) -> Vec<Lay> {
        let count = count.min(draft.lays.len() - resting);
        (0..count).map(|_| draft.lays.swap_remove(self.random.random_range(resting..draft.lays.len()))).collect()
    }

    /// Puts other lays in the place of those that were taken, if they score at most `allowance` more, and else those.
    fn replace(&mut self, draft: &mut Draft, taken: Vec<Lay>, fitted: Fitted, prices: Prices, allowance: f64) -> bool {
        let (problem, left) = (self.problem, &mut draft.left);
        let most_score = Tally::of(problem, &taken, left).score(prices) + allowance;
        taken.iter().for_each(|lay| lay.give_back_to(left));
        let mut refitting = Refitting::new(problem, &self.per_garment, left, fitted, prices);
        let (mut lays, last_step) = (Vec::new(), self.fitting.steps + STEPS_OF_TRIES);
        let orders = ascending(&left[0]);
        while !taken.is_empty() && self.fitting.steps < last_step {
            self.fitting.steps += STEPS_A_TRY;
            lays.clone_from(&taken);
            match fitted {
                Fitted::Ratios if problem.colours() == 1 && self.random.random_bool(REDEAL_CHANCE) => {
                    redeal(problem, &orders, &mut lays, &mut self.random);
                }
                Fitted::Ratios => change_plies(problem, left, &mut lays, &mut self.random),
                Fitted::Plies => change_ratios(problem, &mut lays, &mut self.random),
            }
            if refitting.fit(&mut self.fitting, &mut lays, most_score) {
                lays.iter().for_each(|lay| lay.cut_from(left));
                // A nested length may overrule the estimate by which a ratio was fitted.
                if Tally::of(problem, &lays, left).score(prices) <= most_score {
                    draft.lays.extend(lays);
                    return true;
                }
                lays.iter().for_each(|lay| lay.give_back_to(left));
            }
        }
        taken.iter().for_each(|lay| lay.cut_from(left));
        draft.lays.extend(taken);
        false
    }
}
