//! The candidate partitions, over all thresholds and cluster sizes (Algorithm 1, lines 5 and 6).

use std::collections::HashMap;

use super::{Dendrogram, Oversize, PartitionChoice};
use crate::model::{Stop, Stopped};
use crate::tsp::Matrix;

/// The partitions together list at most about this many copies; past it, thresholds are thinned out evenly.
const MOST_LISTED_COPIES: usize = 400_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cluster {
    /// An index into [`Partitions::kinds`].
    pub kind: usize,
    /// In the order of the kind's shapes.
    pub copies: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Partition {
    /// The first threshold and size limit that gave it.
    pub origin: PartitionChoice,
    pub clusters: Vec<Cluster>,
}

#[derive(Default)]
pub(crate) struct Partitions {
    /// The whole single-linkage tree, with no size limit; `None` if nothing was clustered.
    pub tree: Option<Dendrogram>,
    /// The distinct clusters, each as its shapes in ascending order. Equal clusters share one packing.
    pub kinds: Vec<Vec<usize>>,
    /// No two are equal. The first leaves every copy alone.
    pub all: Vec<Partition>,
    /// Each threshold and size limit that was tried, ascending, with its index in `all`.
    origins: Vec<(PartitionChoice, usize)>,
    kind_by_shapes: HashMap<Vec<usize>, usize>,
    index_by_kinds: HashMap<Vec<usize>, usize>,
}

impl Partitions {
    /// The one partition that needs no distances.
    pub fn unclustered(shape_of_copy: &[usize]) -> Self {
        let mut partitions = Self::default();
        let alone = (0..shape_of_copy.len()).map(|copy| vec![copy]).collect();
        partitions.add(PartitionChoice { threshold: 0.0, size_limit: 1 }, alone, shape_of_copy);
        partitions
    }

    /// A shape whose position is constrained joins no cluster, since moving the cluster would break the constraint.
    pub fn compute(
        incompatibility: &Matrix,
        shape_of_copy: &[usize],
        cluster_size: u32,
        oversize: Oversize,
        is_constrained: impl Fn(usize) -> bool,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let whole = Dendrogram::grow(incompatibility, shape_of_copy, usize::MAX, oversize, |_| true, stop)?;
        let mut partitions = Self { tree: Some(whole), ..Self::unclustered(shape_of_copy) };
        let most_thresholds = (MOST_LISTED_COPIES / (shape_of_copy.len() * cluster_size as usize)).max(1);
        for size_limit in 2..=cluster_size.min(shape_of_copy.len() as u32) {
            let tree = Dendrogram::grow(
                incompatibility,
                shape_of_copy,
                size_limit as usize,
                oversize,
                |shape| !is_constrained(shape),
                stop,
            )?;
            let levels = tree.merges.chunk_by(|a, b| a.incompatibility == b.incompatibility);
            let ends: Vec<usize> =
                levels.scan(0, |end, level| Some(*end + level.len()).inspect(|&next| *end = next)).collect();
            for &end in ends.iter().rev().step_by(ends.len().div_ceil(most_thresholds).max(1)).rev() {
                stop.check()?;
                let origin = PartitionChoice { threshold: tree.merges[end - 1].incompatibility, size_limit };
                partitions.add(origin, tree.clusters_after(end), shape_of_copy);
            }
        }
        Ok(partitions)
    }

    /// The index in `all` of the partition that this threshold and size limit give.
    pub fn at(&self, choice: PartitionChoice) -> usize {
        let largest_limit = self.origins.last().map_or(1, |(origin, _)| origin.size_limit);
        let reached = |(origin, _): &&(PartitionChoice, usize)| {
            origin.size_limit == choice.size_limit.min(largest_limit) && origin.threshold <= choice.threshold
        };
        self.origins.iter().rfind(reached).map_or(0, |&(_, index)| index)
    }

    fn add(&mut self, origin: PartitionChoice, groups: Vec<Vec<usize>>, shape_of_copy: &[usize]) {
        let cluster = |mut copies: Vec<usize>| {
            copies.sort_by_key(|&copy| (shape_of_copy[copy], copy));
            let shapes: Vec<usize> = copies.iter().map(|&copy| shape_of_copy[copy]).collect();
            let kind = *self.kind_by_shapes.entry(shapes).or_insert_with_key(|shapes| {
                self.kinds.push(shapes.clone());
                self.kinds.len() - 1
            });
            Cluster { kind, copies }
        };
        let mut clusters: Vec<Cluster> = groups.into_iter().map(cluster).collect();
        clusters.sort_by_key(|cluster| cluster.kind);
        let kinds = clusters.iter().map(|cluster| cluster.kind).collect();
        let index = *self.index_by_kinds.entry(kinds).or_insert_with(|| {
            self.all.push(Partition { origin, clusters });
            self.all.len() - 1
        });
        self.origins.push((origin, index));
    }
}
