//! What a run tells whoever watches it.

use std::sync::Arc;
use std::time::Duration;

use super::{Compiled, Frame, Stage};
use crate::model::{Marker, Warning};
use crate::opus::{Distances, NoFits, Packings, Partitions, Ranking};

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
    /// The best that a stage has made so far. Only a sink that wants frames gets these.
    Picture(Frame),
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
    /// Something that was thinned out, or looks like a slip.
    Note(Warning),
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
