/// The paper's hyper-parameters. Its set of orientations is the job's rotations.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Parameters {
    /// Directions from which one piece approaches another (the size of the paper's Θ).
    pub orbit_angles: u32,
    /// How far a piece moves at a time when it orbits or slides (Δr), as a share of the fabric's width.
    pub step_share: f64,
    /// The most pieces in a cluster.
    pub cluster_size: u32,
    /// What clustering does at a merge that would exceed the cluster size.
    pub oversize: Oversize,
    /// How many of the partitions with the least box area are packed.
    pub partitions: u32,
    /// Packs this partition alone, in place of the best ranked.
    pub chosen_partition: Option<PartitionChoice>,
    /// Bins and packing rules tried for each partition.
    pub bins: u32,
    /// How much wider than the fabric a relaxed bin may be, as a share of its width.
    pub bin_relaxation: f64,
    /// Lines along and across the marker on which a new place for the rightmost piece is sought.
    pub relocation_grid: u32,
    /// How many of the shortest layouts have their rightmost pieces relocated.
    pub finalists: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Oversize {
    /// End the clustering there, as the paper does
    Stop,
    /// Leave that merge out and go on
    Skip,
}

/// Names a partition by how it arises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PartitionChoice {
    /// Pieces merge up to this incompatibility.
    pub threshold: f64,
    /// Clusters hold at most this many; the cluster size applies too.
    pub size_limit: u32,
}

impl Parameters {
    pub fn paper() -> Self {
        Self {
            orbit_angles: 72,
            step_share: 0.0025,
            cluster_size: 4,
            oversize: Oversize::Stop,
            partitions: 50,
            chosen_partition: None,
            bins: 2000,
            bin_relaxation: 0.2,
            relocation_grid: 100,
            finalists: 1,
        }
    }
}

impl Default for Parameters {
    fn default() -> Self {
        Self { oversize: Oversize::Skip, partitions: 12, bins: 12, finalists: 4, ..Self::paper() }
    }
}
