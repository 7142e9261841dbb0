//! The stages of a run, and a picture of one at work.

use crate::geometry::Bounds;
use crate::model::{Marker, Placement};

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
    /// The clusters' boxes, each with the number of one of its copies.
    pub boxes: Vec<(usize, Bounds)>,
    /// All the room that this stage takes off the fabric, so that a view of it can hold still.
    pub reach: Option<Bounds>,
    /// The copy that is being moved.
    pub active: Option<usize>,
    pub colliding: Vec<usize>,
    /// The marker's length; `None` while clusters are packed off the fabric.
    pub length: Option<f64>,
}

impl Frame {
    /// For a marker of a run, which has every copy in its order.
    pub fn of_marker(stage: Stage, marker: &Marker) -> Self {
        let (placements, length) = (marker.placements.iter().copied().enumerate().collect(), Some(marker.length));
        Self { stage, placements, boxes: Vec::new(), reach: None, active: None, colliding: Vec::new(), length }
    }
}
