//! Ranks the partitions by the area of their boxes (section 4.1.5).

use super::{Packings, Partitions};
use crate::kernel::Problem;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ranked {
    /// An index into [`Partitions::all`].
    pub partition: usize,
    /// The sum of its boxes' areas, in the job's unit squared.
    pub penalty: f64,
}

/// The partitions whose clusters all have a packing, the least penalty first. Never empty.
pub(crate) type Ranking = Vec<Ranked>;

/// Of the ranked partitions, the one with the fewest clusters.
pub(crate) fn fullest(partitions: &Partitions, ranking: &Ranking) -> usize {
    let ranked = ranking.iter().map(|ranked| ranked.partition);
    ranked.min_by_key(|&partition| partitions.all[partition].clusters.len()).unwrap_or(0)
}

pub(crate) fn rank(problem: &Problem, partitions: &Partitions, packings: &Packings) -> Ranking {
    let score = |partition: usize| {
        let clusters = partitions.all[partition].clusters.iter();
        let cells: Option<i64> =
            clusters.map(|cluster| Some(packings.of_kind[cluster.kind].as_ref()?.block.area())).sum();
        Some(Ranked { partition, penalty: cells? as f64 * problem.cell * problem.cell })
    };
    let mut ranking: Ranking = (0..partitions.all.len()).filter_map(score).collect();
    ranking.sort_by(|a, b| a.penalty.total_cmp(&b.penalty));
    ranking
}
