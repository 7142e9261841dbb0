//! How one bin is packed: the boxes' order and orientations, the rule, and how far the bin is relaxed.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::greedy_packing::Block;
use super::rectangle_packing::Rule;

/// The keys by which boxes are sorted, largest first, from their length and width.
const ORDERS: [fn(f64, f64) -> f64; 3] = [|length, width| (length * width).sqrt(), |length, _| length, f64::max];
/// The first rounds, this many, pair every order with every rule.
const STANDARD_ROUNDS: usize = Rule::ALL.len() * ORDERS.len();
/// The share of the later rounds that start afresh instead of varying the best recipe.
const FRESH_SHARE: f64 = 0.3;
/// A fresh recipe scales each box's key at random by up to this share.
const MOST_JITTER: f64 = 0.5;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Recipe {
    pub rule: Rule,
    /// The share of the allowed relaxation by which the bin is wider than the fabric.
    pub relaxation: f64,
    /// In the order of packing.
    pub boxes: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Entry {
    /// An index into the partition's clusters.
    pub cluster: usize,
    pub half_turn: bool,
    /// Whether it takes a quarter turn; `None` leaves that to the rule.
    pub quarter_turn: Option<bool>,
}

impl Recipe {
    /// The recipe for a round: a standard one at first, and then mostly a variation of the `best` so far.
    pub fn for_round(round: usize, blocks: &[&Block], best: Option<&Self>, random: &mut Xoshiro256PlusPlus) -> Self {
        let is_standard = round < STANDARD_ROUNDS;
        if let Some(best) = best.filter(|_| !is_standard && !random.random_bool(FRESH_SHARE)) {
            let mut varied = best.clone();
            for _ in 0..random.random_range(1..=3) {
                varied.vary(random);
            }
            return varied;
        }
        // The first bins are as wide as the fabric, so that some layout is always feasible.
        let relaxation = if round < Rule::ALL.len() { 0.0 } else { random_relaxation(random) };
        let jitter = if is_standard { 0.0 } else { MOST_JITTER * random.random::<f64>() };
        let keyed = |(cluster, block): (usize, &&Block)| {
            let key = ORDERS[round % ORDERS.len()](block.length.into(), block.width.into());
            let entry = Entry { cluster, half_turn: !is_standard && random.random(), quarter_turn: None };
            (key * (1.0 + jitter * random.random_range(-1.0..1.0)), entry)
        };
        let mut boxes: Vec<_> = blocks.iter().enumerate().map(keyed).collect();
        boxes.sort_by(|a, b| b.0.total_cmp(&a.0));
        Self {
            rule: Rule::ALL[round % Rule::ALL.len()],
            relaxation,
            boxes: boxes.into_iter().map(|(_, entry)| entry).collect(),
        }
    }

    fn vary(&mut self, random: &mut Xoshiro256PlusPlus) {
        let [one, other] = [(); 2].map(|()| random.random_range(0..self.boxes.len()));
        match random.random_range(0..10) {
            0 => self.rule = Rule::ALL[random.random_range(0..Rule::ALL.len())],
            1 => self.relaxation = random_relaxation(random),
            2 | 3 => self.boxes[one].quarter_turn = [None, Some(false), Some(true)][random.random_range(0..3)],
            4..=6 => self.boxes[one].half_turn ^= true,
            _ => self.boxes.swap(one, other),
        }
    }
}

/// Zero half the time, and otherwise mostly a little.
fn random_relaxation(random: &mut Xoshiro256PlusPlus) -> f64 {
    random.random_range(-1.0..1.0f64).max(0.0).powi(2)
}
