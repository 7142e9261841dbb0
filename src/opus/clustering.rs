//! Single-linkage clustering of the copies by incompatibility (section 4.1.2).

use super::Oversize;
use crate::model::{Stop, Stopped};
use crate::tsp::Matrix;

/// Two clusters become one. With n copies, nodes below n are copies and node n + k is what merge k made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Merge {
    pub nodes: [usize; 2],
    pub incompatibility: f64,
}

/// Merges in the order in which they happen. It is a forest where a size limit ended or left out some.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dendrogram {
    pub copies: usize,
    pub merges: Vec<Merge>,
}

impl Dendrogram {
    /// Equal pieces tie. Of the tied merges the one that makes the smallest cluster goes first, so
    /// that equal pieces pair up instead of all joining one cluster. Copies of a shape that may not
    /// merge stay alone.
    pub fn grow(
        incompatibility: &Matrix,
        shape_of_copy: &[usize],
        size_limit: usize,
        oversize: Oversize,
        may_merge: impl Fn(usize) -> bool,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let shapes = incompatibility.size();
        let mut shape_pairs: Vec<_> =
            (0..shapes).flat_map(|a| (a..shapes).map(move |b| (incompatibility.get(a, b), a, b))).collect();
        shape_pairs.retain(|&(_, first, second)| may_merge(first) && may_merge(second));
        shape_pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut copies_of = vec![Vec::new(); shapes];
        for (copy, &shape) in shape_of_copy.iter().enumerate() {
            copies_of[shape].push(copy);
        }

        let copies = shape_of_copy.len();
        let mut node_of: Vec<usize> = (0..copies).collect();
        let mut members: Vec<Vec<usize>> = (0..copies).map(|copy| vec![copy]).collect();
        let mut merges = Vec::new();
        'shape_pairs: for (incompatibility, first, second) in shape_pairs {
            loop {
                stop.check()?;
                let smallest = |shape: usize, besides: Option<usize>| {
                    let nodes = copies_of[shape].iter().map(|&copy| node_of[copy]);
                    nodes.filter(|&node| Some(node) != besides).min_by_key(|&node| members[node].len())
                };
                let pairs = [(first, second), (second, first)].into_iter().filter_map(|(one, other)| {
                    let node = smallest(one, None)?;
                    Some([node, smallest(other, Some(node))?])
                });
                let size = |nodes: &[usize; 2]| members[nodes[0]].len() + members[nodes[1]].len();
                let Some(nodes) = pairs.min_by_key(size) else { break };
                if size(&nodes) > size_limit {
                    match oversize {
                        Oversize::Stop => break 'shape_pairs,
                        Oversize::Skip => break,
                    }
                }
                let joined = nodes.map(|node| std::mem::take(&mut members[node])).concat();
                for &copy in &joined {
                    node_of[copy] = members.len();
                }
                members.push(joined);
                merges.push(Merge { nodes, incompatibility });
            }
        }
        Ok(Self { copies, merges })
    }

    /// The clusters of copies after the first `merges` merges, each in the order of the tree's leaves.
    pub fn clusters_after(&self, merges: usize) -> Vec<Vec<usize>> {
        let mut members: Vec<Vec<usize>> = (0..self.copies).map(|copy| vec![copy]).collect();
        for merge in &self.merges[..merges] {
            let joined = merge.nodes.map(|node| std::mem::take(&mut members[node])).concat();
            members.push(joined);
        }
        members.retain(|cluster| !cluster.is_empty());
        members
    }
}
