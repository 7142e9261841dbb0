//! What is to be cut, within which limits and at which prices. All lengths are in one unit.

use std::collections::BTreeMap;

/// A marker may pass the longest by this share, which is rounding.
const LENGTH_ROUNDING: f64 = 1e-12;

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    /// By colour, then by size.
    pub demand: Vec<Vec<Demand>>,
    pub lengths: Lengths,
    /// For each ply, both ends together.
    pub end_loss: f64,
    pub longest_marker: f64,
    pub most_garments: u32,
    /// Of a lay, in all colours together.
    pub least_plies: u32,
    pub most_plies: u32,
    pub prices: Prices,
}

/// The garments of one colour and size. Where some are cut already these are what is left, and may be negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Demand {
    pub least: i64,
    pub ordered: i64,
    pub most: i64,
}

/// How long the marker of any ratio is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lengths {
    /// A ratio that has not been nested takes this for each garment, by size, and `per_marker` besides.
    pub per_garment: Vec<f64>,
    pub per_marker: f64,
    /// Such a ratio must still fit if it comes out longer by this share. Zero where the lengths are exact.
    pub doubt: f64,
    pub nested: BTreeMap<Vec<u32>, f64>,
    pub allows_only_nested: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Prices {
    pub length: f64,
    pub lay: f64,
    pub extra_garment: f64,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lay {
    /// Garments on the marker, by size.
    pub ratio: Vec<u32>,
    /// By colour.
    pub plies: Vec<u32>,
}

impl Demand {
    pub const UNLIMITED: i64 = 1 << 48;

    pub fn less(self, cut: i64) -> Self {
        Self { least: self.least - cut, ordered: self.ordered - cut, most: self.most - cut }
    }
}

/// The derived one would allocate anew in each try of the search.
impl Clone for Lay {
    fn clone(&self) -> Self {
        Self { ratio: self.ratio.clone(), plies: self.plies.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        self.ratio.clone_from(&source.ratio);
        self.plies.clone_from(&source.plies);
    }
}

impl Lay {
    pub fn all_plies(&self) -> u32 {
        self.plies.iter().sum()
    }

    pub fn garments(&self) -> u32 {
        self.ratio.iter().sum()
    }

    /// Takes what it cuts off the demand.
    pub fn cut_from(&self, demand: &mut [Vec<Demand>]) {
        self.change(demand, 1);
    }

    pub(super) fn give_back_to(&self, demand: &mut [Vec<Demand>]) {
        self.change(demand, -1);
    }

    fn change(&self, demand: &mut [Vec<Demand>], sign: i64) {
        for (row, &plies) in demand.iter_mut().zip(&self.plies).filter(|(_, plies)| **plies > 0) {
            for (cell, &garments) in row.iter_mut().zip(&self.ratio) {
                *cell = cell.less(sign * i64::from(plies) * i64::from(garments));
            }
        }
    }
}

impl Lengths {
    /// As nested, or else as estimated.
    pub fn of(&self, ratio: &[u32]) -> f64 {
        self.nested.get(ratio).copied().unwrap_or_else(|| self.estimate(ratio))
    }

    pub fn estimate(&self, ratio: &[u32]) -> f64 {
        self.per_marker + dot(ratio, &self.per_garment)
    }

    /// By size, lengths whose sum no marker falls short of.
    pub(super) fn least_per_garment(&self) -> Vec<f64> {
        let shares = self.nested.iter().map(|(ratio, length)| length / dot(ratio, &self.per_garment));
        let share = shares.fold(1.0, f64::min);
        self.per_garment.iter().map(|length| share * length).collect()
    }
}

impl Problem {
    pub fn sizes(&self) -> usize {
        self.lengths.per_garment.len()
    }

    pub fn colours(&self) -> usize {
        self.demand.len()
    }

    /// The length of a ply with its end loss, if a lay may have this ratio.
    pub fn ply_length(&self, ratio: &[u32]) -> Option<f64> {
        let garments: u32 = ratio.iter().sum();
        let (length, fits) = match self.lengths.nested.get(ratio) {
            Some(&length) => (length, length <= self.room()),
            None if self.lengths.allows_only_nested => return None,
            None => {
                // Only nesting can show that a single garment is too long.
                let is_worth_trying = garments == 1 && self.lengths.doubt > 0.0;
                let fits = dot(ratio, &self.lengths.per_garment) <= self.room_for_estimates();
                (self.lengths.estimate(ratio), fits || is_worth_trying)
            }
        };
        (fits && (1..=self.most_garments).contains(&garments)).then_some(length + self.end_loss)
    }

    pub(super) fn room(&self) -> f64 {
        self.longest_marker * (1.0 + LENGTH_ROUNDING)
    }

    /// For the garments of a ratio that has not been nested.
    pub(super) fn room_for_estimates(&self) -> f64 {
        self.room() / (1.0 + self.lengths.doubt) - self.lengths.per_marker
    }

    /// Whether the lay keeps within the limits that concern it alone.
    pub(super) fn allows(&self, lay: &Lay) -> bool {
        (self.least_plies..=self.most_plies).contains(&lay.all_plies()) && self.ply_length(&lay.ratio).is_some()
    }
}

pub(super) fn dot(counts: &[u32], lengths: &[f64]) -> f64 {
    counts.iter().zip(lengths).map(|(&count, length)| f64::from(count) * length).sum()
}
