use rand::{RngExt, SeedableRng};

use super::Random;

/// A square matrix of distances.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Matrix {
    size: usize,
    values: Vec<f64>,
}

impl Matrix {
    /// Products and sums of distances up to this stay finite.
    pub const LARGEST: f64 = 1e30;

    pub fn from_fn(size: usize, mut value: impl FnMut(usize, usize) -> f64) -> Self {
        Self { size, values: (0..size * size).map(|index| value(index / size, index % size)).collect() }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.values[row * self.size + column]
    }

    pub fn path_length(&self, path: &[usize]) -> f64 {
        path.windows(2).map(|leg| self.get(leg[0], leg[1])).sum()
    }

    /// Every distance between two different nodes.
    pub fn legs(&self) -> impl Iterator<Item = f64> {
        self.values.iter().enumerate().filter(|(index, _)| index % (self.size + 1) != 0).map(|(_, &value)| value)
    }

    pub fn longest_leg(&self) -> f64 {
        self.legs().fold(0.0, f64::max)
    }

    /// The legs mapped onto 0 to 1. All paths have equally many legs, so they keep their ranking.
    pub fn scaled(&self) -> Self {
        let shortest = self.legs().fold(f64::INFINITY, f64::min);
        let range = self.longest_leg() - shortest;
        let scale = |from, to| if from != to && range > 0.0 { (self.get(from, to) - shortest) / range } else { 0.0 };
        Self::from_fn(self.size, scale)
    }

    /// A symmetric matrix with legs uniform in 0 to 1, as in the paper's Tables 1 and 2.
    pub fn random(size: usize, seed: u64) -> Self {
        let mut random = Random::seed_from_u64(seed);
        let drawn = Self::from_fn(size, |_, _| random.random());
        Self::from_fn(size, |from, to| if from == to { 0.0 } else { drawn.get(from.min(to), from.max(to)) })
    }
}
