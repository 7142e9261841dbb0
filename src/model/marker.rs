use serde::{Deserialize, Serialize};

use super::{Job, PieceCopy};
use crate::geometry::{Pose, norm, same_orientation};

/// A placement of every ordered copy of a [`Job`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Marker {
    pub(crate) placements: Vec<Placement>,
    pub(crate) length: f64,
    /// How long the run that made it had taken by then; zero where that is unknown or must repeat exactly.
    pub(crate) search_seconds: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Placement {
    pub copy: PieceCopy,
    /// Takes the piece as cut ([`Job::as_cut`]) onto the fabric; it includes the mirroring of a mirrored copy.
    pub pose: Pose,
}

impl Placement {
    /// Whether both are of the same copy in the same place.
    pub fn lies_as(&self, other: &Self, tolerance: f64) -> bool {
        let (own, others) = (self.pose, other.pose);
        self.copy == other.copy
            && same_orientation(own, others)
            && norm(own.translation - others.translation) <= tolerance
    }
}

impl Marker {
    /// The pieces' area over width x length, from 0 to 1.
    pub fn efficiency(&self, job: &Job) -> f64 {
        let pieces = self.placements.iter().filter_map(|placement| job.pieces.get(placement.copy.piece));
        pieces.map(|piece| job.cut_area(piece)).sum::<f64>() / (job.fabric.marker_width() * self.length)
    }
}
