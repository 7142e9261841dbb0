//! From measured bit strings to a path: the most frequent ones, repaired by the paper's Algorithm 2.

use std::collections::BTreeMap;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use super::encoding::{encode, qubit};
use crate::tsp::{Matrix, Random};

/// How many times each bit string was measured.
pub(super) type Counts = BTreeMap<u64, usize>;

/// One bar of the histogram.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sample {
    /// Bit `node * nodes + step` is 1 if the path is at that node at that step.
    pub bits: u64,
    pub count: usize,
    /// The bits were a path as measured, and needed no repair.
    pub valid: bool,
    pub path: Vec<usize>,
    pub length: f64,
}

impl Sample {
    /// The bits in the paper's order, a word for each node: `010 100 001`.
    pub fn bit_string(&self) -> String {
        let nodes = self.path.len();
        let digit = |node, step| if self.bits >> qubit(nodes, node, step) & 1 == 1 { '1' } else { '0' };
        let words: Vec<String> = (0..nodes).map(|node| (0..nodes).map(|step| digit(node, step)).collect()).collect();
        words.join(" ")
    }
}

pub(super) fn measure(outcomes: &[(u64, f64)], shots: usize, random: &mut Random) -> Counts {
    let mut total = 0.0;
    let add = |(_, chance): &(u64, f64)| {
        total += chance;
        total
    };
    let cumulative: Vec<f64> = outcomes.iter().map(add).collect();
    count(shots, || {
        let draw = total * random.random::<f64>();
        outcomes[cumulative.partition_point(|&below| below <= draw).min(outcomes.len() - 1)].0
    })
}

fn count(shots: usize, mut shoot: impl FnMut() -> u64) -> Counts {
    let mut counts = Counts::new();
    (0..shots).for_each(|_| *counts.entry(shoot()).or_default() += 1);
    counts
}

/// Repairs every bit string and puts the paper's choice first: the shortest among the most frequent.
pub(super) fn rank(counts: Counts, distances: &Matrix, random: &mut Random) -> Vec<Sample> {
    let sample = |(bits, count)| {
        let path = repair(bits, distances.size(), random);
        Sample { bits, count, valid: encode(&path) == bits, length: distances.path_length(&path), path }
    };
    let mut samples: Vec<Sample> = counts.into_iter().map(sample).collect();
    samples.sort_by(|a, b| b.count.cmp(&a.count).then(a.length.total_cmp(&b.length)));
    samples
}

/// What the paper's rule makes of bits from tossed coins: the baseline that a circuit must beat. For 1 to 8 nodes.
pub(crate) fn coin_toss_path(distances: &Matrix, shots: usize, seed: u64) -> Vec<usize> {
    let random = &mut Random::seed_from_u64(seed);
    let counts = count(shots.max(1), || random.random::<u64>() >> (64 - distances.size().pow(2)));
    rank(counts, distances, random).swap_remove(0).path
}

/// Algorithm 2. Its line 6 has nothing left to do once line 5 has given each node a step.
fn repair(bits: u64, nodes: usize, random: &mut Random) -> Vec<usize> {
    let mut claims = vec![Vec::new(); nodes];
    for node in 0..nodes {
        let steps: Vec<usize> = (0..nodes).filter(|&step| bits >> qubit(nodes, node, step) & 1 == 1).collect();
        if let Some(&step) = steps.choose(random) {
            claims[step].push(node);
        }
    }
    let kept: Vec<Option<usize>> = claims.iter().map(|claimants| claimants.choose(random).copied()).collect();
    let mut homeless: Vec<usize> = (0..nodes).filter(|&node| !kept.contains(&Some(node))).collect();
    homeless.shuffle(random);
    kept.into_iter().filter_map(|node| node.or_else(|| homeless.pop())).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_bit_string_is_repaired_to_a_path_and_only_paths_are_valid() {
        let every = (0..512).map(|bits| (bits, 1)).collect();
        let samples = rank(every, &Matrix::random(3, 0), &mut Random::seed_from_u64(0));
        assert!(samples.iter().all(|sample| BTreeSet::from_iter(&sample.path).into_iter().eq(&[0, 1, 2])));
        assert_eq!(samples.iter().filter(|sample| sample.valid).count(), 6);
    }

    #[test]
    fn repair_keeps_what_is_sound_and_draws_the_rest() {
        // Node 2 is at step 0; node 0 claims steps 1 and 2; node 1 claims none.
        let bits = 1 << qubit(3, 2, 0) | 1 << qubit(3, 0, 1) | 1 << qubit(3, 0, 2);
        let paths: BTreeSet<_> = (0..20).map(|seed| repair(bits, 3, &mut Random::seed_from_u64(seed))).collect();
        assert_eq!(paths, BTreeSet::from([vec![2, 0, 1], vec![2, 1, 0]]));
    }

    #[test]
    fn frequency_comes_before_length() {
        let distances = Matrix::from_fn(3, |a, b| (a + b) as f64);
        let counts = [([1, 0, 2], 4), ([0, 2, 1], 5), ([0, 1, 2], 5)].map(|(path, count)| (encode(&path), count));
        let samples = rank(counts.into(), &distances, &mut Random::seed_from_u64(0));
        assert_eq!(samples[0].path, [0, 1, 2]);
        assert_eq!(samples[2].bit_string(), "010 100 001");
    }

    #[test]
    fn shots_follow_the_probabilities() {
        let counts = measure(&[(7, 0.0), (8, 0.25), (9, 0.75), (10, 0.0)], 10_000, &mut Random::seed_from_u64(0));
        assert_eq!(counts[&8] + counts[&9], 10_000);
        assert!(counts[&8].abs_diff(2500) < 200);
    }
}
