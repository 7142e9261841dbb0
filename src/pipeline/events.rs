//! What a run tells whoever watches it.

use std::sync::Arc;
use std::time::Duration;

use super::Compiled;
use crate::geometry::Bounds;
use crate::model::{Marker, Placement};
use crate::opus::{Distances, NoFits, Packings, Partitions, Ranking};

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

#[derive(Clone)]
pub(crate) enum Event {
    Started(Stage),
    /// The share that is done. May be dropped.
    Progress(Stage, f32),
    /// `reused` if its inputs were unchanged since the last run.
    Finished {
        stage: Stage,
        took: Duration,
        reused: bool,
    },
    Value(Value),
    /// The shortest marker so far, verified but for the greatest length; `at` counts from the run's start.
    Best {
        marker: Arc<Marker>,
        stage: Stage,
        at: Duration,
    },
    /// How the Opus Incertum marker came about, in order. At most about a thousand frames.
    Replay(Vec<Frame>),
    /// The refining search just now. May be dropped.
    Live(Frame),
    /// A quantum solver's optimiser has evaluated its circuit for the `index`th time. `kind` is an index into
    /// [`Partitions::kinds`]. May be dropped.
    Energy {
        kind: usize,
        index: usize,
        energy: f64,
    },
    /// Something that was thinned out or left out, in a sentence for the user.
    Note(String),
}

/// What a stage yields. Copies are numbered as in [`Compiled::copies`], shapes as in its problem.
#[derive(Clone)]
pub(crate) enum Value {
    Compiled(Arc<Compiled>),
    NoFits(Arc<NoFits>),
    Distances(Arc<Distances>),
    Partitions(Arc<Partitions>),
    Packings(Arc<Packings>),
    Ranking(Arc<Ranking>),
    OpusMarker(Arc<OpusMarker>),
}

/// Opus Incertum's own result, verified.
pub(crate) struct OpusMarker {
    pub marker: Marker,
    /// The index in [`Partitions::all`] of the partition that gave it.
    pub partition: usize,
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

/// Takes a run's events on the solver's thread, so it must not wait long.
pub(crate) trait Sink: Sync {
    fn emit(&self, event: Event);

    /// Frames are made only for a sink that wants them.
    fn wants_frames(&self) -> bool {
        false
    }
}

impl<F: Fn(Event) + Sync> Sink for F {
    fn emit(&self, event: Event) {
        self(event);
    }
}
