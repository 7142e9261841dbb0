use super::PieceId;
use crate::geometry::{Pose, norm, same_orientation};

/// Where copies of pieces lie on a fabric.
#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    pub(crate) placements: Vec<Placement>,
    pub(crate) length: f64,
    /// How long the run that made it had taken by then; zero where that is unknown or must repeat exactly.
    pub(crate) search_seconds: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    pub copy: PieceCopy,
    /// Takes the piece as cut onto the fabric; it includes the mirroring of a mirrored copy.
    pub pose: Pose,
}

/// One of the things to place. Copies of one piece, hand and garment are equal, and may change places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PieceCopy {
    pub piece: PieceId,
    /// The other hand from the one drawn.
    pub mirrored: bool,
    /// Counted from 0 among the garments of the piece's own style and size, so that ordering others leaves it alone.
    pub garment: u32,
}

impl PieceCopy {
    /// The piece as drawn, in the first garment.
    pub fn first_of(piece: PieceId) -> Self {
        Self { piece, mirrored: false, garment: 0 }
    }
}

impl Placement {
    /// Whether both are of the same copy in the same place.
    pub fn lies_as(&self, other: &Self, tolerance: f64) -> bool {
        let (own, others) = (self.pose, other.pose);
        self.copy == other.copy
            && same_orientation(own, others)
            && norm(own.translation - others.translation) <= tolerance
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { pose: Pose { translation: self.pose.translation * factor, ..self.pose }, ..self }
    }

    /// Whether its numbers are finite, and small enough to draw.
    pub fn is_in_range(&self) -> bool {
        let Pose { rotation_deg, translation, .. } = self.pose;
        [rotation_deg, translation.x, translation.y].iter().all(|number| number.abs() < 1e12)
    }
}

impl Marker {
    pub(super) fn scaled(&self, factor: f64) -> Self {
        let placements = self.placements.iter().map(|placement| placement.scaled(factor)).collect();
        Self { placements, length: self.length * factor, ..*self }
    }

    /// Whether its numbers are finite, and small enough to draw.
    pub(crate) fn is_in_range(&self) -> bool {
        (1e-9..1e12).contains(&self.length)
            && (0.0..f64::INFINITY).contains(&self.search_seconds)
            && self.placements.iter().all(Placement::is_in_range)
    }
}
