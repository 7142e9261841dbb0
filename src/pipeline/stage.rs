//! The stages of a run, and a picture of one at work.

use crate::geometry::Bounds;
use crate::model::Placement;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Stage {
    /// Boxes in columns, so that there is a valid marker at once.
    FirstMarker,
    NoFit,
    Distances,
    Clustering,
    GreedyPacking,
    Filtering,
    /// Runs interleaved with the next; their time is split as measured.
    RectanglePacking,
    LocalOptimisation,
    Relocation,
    Refining,
}

impl Stage {
    pub fn title(self) -> &'static str {
        match self {
            Self::FirstMarker => "First marker",
            Self::NoFit => "No-fit functions",
            Self::Distances => "Distances",
            Self::Clustering => "Clustering",
            Self::GreedyPacking => "Greedy packing",
            Self::Filtering => "Filtering",
            Self::RectanglePacking => "Rectangle packing",
            Self::LocalOptimisation => "Local optimisation",
            Self::Relocation => "Relocation",
            Self::Refining => "Refining",
        }
    }
}

/// One moment of a stage, in the job's unit. It need not be whole or valid.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub stage: Stage,
    /// The copies on view, each with its number.
    pub placements: Vec<(usize, Placement)>,
    /// The clusters' boxes.
    pub boxes: Vec<Bounds>,
    /// The copy that is being moved.
    pub active: Option<usize>,
    pub colliding: Vec<usize>,
    /// The marker's length; `None` for a cluster that is being packed off the fabric.
    pub length: Option<f64>,
}
