//! The steps of Opus Incertum (Matt and Roth, arXiv:2402.17542, Algorithm 1), one file each.

mod clustering;
mod distances;
mod filtering;
mod greedy_packing;
mod layout_search;
mod local_optimisation;
mod no_fit;
mod parameters;
mod partitions;
mod recipe;
mod rectangle_packing;
mod relocation;

pub(crate) use clustering::Dendrogram;
pub(crate) use distances::Distances;
pub(crate) use filtering::{Ranking, fullest, rank};
#[cfg(feature = "gui")]
pub(crate) use greedy_packing::Packing;
pub(crate) use greedy_packing::{Packings, orbit_steps};
pub(crate) use layout_search::{Candidate, LayoutSearch, PackedBox};
pub(crate) use no_fit::NoFits;
pub(crate) use parameters::{Oversize, Parameters, PartitionChoice};
pub(crate) use partitions::{Cluster, Partitions};
pub(crate) use relocation::relocate;

#[cfg(test)]
mod tests;
