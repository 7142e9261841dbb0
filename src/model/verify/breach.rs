use crate::model::{Error, Job, Unit, trimmed};

/// A reason why a marker must not be cut.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Breach {
    #[error("{0}")]
    BadJob(Error),
    #[error("{piece:?} is placed {placed} times but ordered {ordered} times")]
    WrongCount { piece: String, placed: usize, ordered: usize },
    #[error("{piece:?} lies in a way that is not allowed")]
    ForbiddenTurn { piece: String },
    #[error("{piece:?} leaves the usable fabric")]
    OffFabric { piece: String },
    #[error("{first:?} and {second:?} overlap near ({x:.1}, {y:.1})")]
    Overlap { first: String, second: String, x: f64, y: f64 },
    #[error("{first:?} and {second:?} are {} apart, less than the gap and their buffers", trimmed(*.distance, 4))]
    TooClose { first: String, second: String, distance: f64 },
    #[error("{piece:?} or its buffer lies on a flaw")]
    OnFlaw { piece: String },
    #[error("{piece:?} does not lie against the fold")]
    OffFold { piece: String },
    #[error("the match point of {piece:?} misses the repeat by {}", trimmed(*.distance, 2))]
    OffRepeat { piece: String, distance: f64 },
    #[error("the match points of {first:?} and {second:?} are {} out of phase", trimmed(*.distance, 2))]
    OutOfPhase { first: String, second: String, distance: f64 },
    #[error("{first:?} and {second:?} of one garment point opposite ways")]
    MixedDirections { first: String, second: String },
    #[error("{piece:?} is not where it is pinned")]
    PinMoved { piece: String },
    #[error("the marker is {} long, {} more than the {} allowed", .unit.show(*.length), .unit.show(.length - .limit), .unit.show(*.limit))]
    TooLong { length: f64, limit: f64, unit: Unit },
}

impl Breach {
    pub fn refusal(&self, job: &Job) -> Error {
        job.error(format!("the marker is not valid: {self}"), "Nest again")
    }
}

/// A breach, with the indices of the placements at fault.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub breach: Breach,
    pub placements: Vec<usize>,
}
