//! The collision tracker: which pairs of copies collide, their losses, and their guided local search weights.

use super::tuning::{LEAST_WEIGHT_GROWTH, MOST_WEIGHT, MOST_WEIGHT_GROWTH, WEIGHT_DECAY};

/// A pair of copies, seen from one of them.
#[derive(Clone, Copy)]
pub(super) struct TrackedPair {
    pub other: u32,
    /// Zero if the two do not collide.
    pub loss: f32,
    pub weight: f32,
}

/// For each copy, the pairs that collide or weigh more than 1. Leaving out the rest keeps it linear in the copies.
/// Both copies of a pair hold the same values.
pub(super) struct CollisionTracker(Vec<Vec<TrackedPair>>);

impl CollisionTracker {
    pub fn new(copies: usize) -> Self {
        Self(vec![Vec::new(); copies])
    }

    pub fn pairs_of(&self, copy: usize) -> &[TrackedPair] {
        &self.0[copy]
    }

    /// The copies with which this one collides.
    pub fn colliding_with(&self, copy: usize) -> impl Iterator<Item = usize> {
        self.0[copy].iter().filter(|pair| pair.loss > 0.0).map(|pair| pair.other as usize)
    }

    pub fn collides(&self, copy: usize) -> bool {
        self.0[copy].iter().any(|pair| pair.loss > 0.0)
    }

    pub fn colliding(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&copy| self.collides(copy))
    }

    pub fn loss_between(&self, copy: usize, other: usize) -> f32 {
        self.find(copy, other).map_or(0.0, |pair| pair.loss)
    }

    pub fn weight_between(&self, copy: usize, other: usize) -> f32 {
        self.find(copy, other).map_or(1.0, |pair| pair.weight)
    }

    pub fn total_loss(&self) -> f32 {
        self.0.iter().flatten().map(|pair| pair.loss).sum::<f32>() / 2.0
    }

    /// The weighted loss of the copy's collisions, but for the one with `excluded`.
    pub fn cost_of(&self, copy: usize, excluded: Option<usize>) -> f32 {
        let counted = self.0[copy].iter().filter(|pair| Some(pair.other as usize) != excluded);
        counted.map(|pair| pair.weight * pair.loss).sum()
    }

    /// Replaces the copy's collisions by these, each the other copy and the loss. The weights stay.
    pub fn set_collisions(&mut self, copy: usize, collisions: &[(usize, f32)]) {
        for index in 0..self.0[copy].len() {
            let pair = &mut self.0[copy][index];
            if std::mem::take(&mut pair.loss) > 0.0 {
                let other = pair.other as usize;
                self.entry(other, copy).loss = 0.0;
            }
        }
        for &(other, loss) in collisions {
            self.entry(copy, other).loss = loss;
            self.entry(other, copy).loss = loss;
        }
    }

    /// Raises the weights of the colliding pairs, the worst most, and lets the others decay toward 1.
    /// `growth_scale`, from 0 to 1, slows the rise.
    pub fn update_weights(&mut self, growth_scale: f32) {
        let worst = self.0.iter().flatten().map(|pair| pair.loss).fold(0.0, f32::max);
        for pairs in &mut self.0 {
            pairs.retain_mut(|pair| {
                let growth = LEAST_WEIGHT_GROWTH + (MOST_WEIGHT_GROWTH - LEAST_WEIGHT_GROWTH) * pair.loss / worst;
                let factor = if pair.loss > 0.0 { 1.0 + growth_scale * growth } else { WEIGHT_DECAY };
                pair.weight = (pair.weight * factor).min(MOST_WEIGHT);
                pair.weight > 1.0
            });
        }
    }

    /// Gives each of two copies the other's pairs, for when they have changed places.
    pub fn swap(&mut self, first: usize, second: usize) {
        let mut affected: Vec<u32> = self.0[first].iter().chain(&self.0[second]).map(|pair| pair.other).collect();
        affected.sort_unstable();
        affected.dedup();
        for copy in affected {
            for pair in &mut self.0[copy as usize] {
                if pair.other as usize == first {
                    pair.other = second as u32;
                } else if pair.other as usize == second {
                    pair.other = first as u32;
                }
            }
        }
        self.0.swap(first, second);
    }

    pub fn clear(&mut self) {
        for pairs in &mut self.0 {
            pairs.clear();
        }
    }

    /// For debug assertions: whether both copies of each pair hold the same values.
    pub fn is_symmetric(&self) -> bool {
        self.0.iter().enumerate().all(|(copy, pairs)| {
            pairs.iter().all(|pair| {
                let mirrored = self.find(pair.other as usize, copy);
                mirrored.is_some_and(|mirrored| mirrored.loss == pair.loss && mirrored.weight == pair.weight)
            })
        })
    }

    fn find(&self, copy: usize, other: usize) -> Option<&TrackedPair> {
        self.0[copy].iter().find(|pair| pair.other as usize == other)
    }

    /// The pair as `copy` holds it, which is added if it is not yet tracked.
    fn entry(&mut self, copy: usize, other: usize) -> &mut TrackedPair {
        let pairs = &mut self.0[copy];
        let index = pairs.iter().position(|pair| pair.other as usize == other).unwrap_or_else(|| {
            pairs.push(TrackedPair { other: other as u32, loss: 0.0, weight: 1.0 });
            pairs.len() - 1
        });
        &mut pairs[index]
    }
}
