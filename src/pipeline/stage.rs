//! The stages of a run, and a picture of one at work.

use crate::geometry::Bounds;
use crate::model::{Job, Marker, Placement, SheetId, placement_of_each};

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
    /// Those with which its row begins, if it lies on sheets. Opus Incertum's stages work on a strip even then.
    pub sheets: Option<Vec<SheetId>>,
}

impl Frame {
    pub fn empty(stage: Stage) -> Self {
        let (placements, boxes, colliding) = Default::default();
        Self { stage, placements, boxes, reach: None, active: None, colliding, length: None, sheets: None }
    }

    pub fn marker_on_sheets(&self) -> Option<Marker> {
        let (sheets, length) = (self.sheets.clone()?, self.length?);
        Some(Marker { sheets, ..Marker::new(self.placements.iter().map(|(_, placed)| *placed).collect(), length) })
    }

    /// For a marker of a run, which has its copies in their order.
    pub fn of_marker(stage: Stage, marker: &Marker, job: &Job) -> Self {
        let mut placements = Vec::from_iter(marker.placements.iter().copied().enumerate());
        if job.fabric.is_in_sheets() {
            let each = placement_of_each(&job.copies().unwrap_or_default(), &marker.placements);
            placements = each.into_iter().enumerate().filter_map(|(number, placed)| Some((number, placed?))).collect();
        }
        let sheets = job.fabric.is_in_sheets().then(|| marker.sheets.clone());
        Self { placements, length: Some(marker.length), sheets, ..Self::empty(stage) }
    }
}
