use super::{PieceId, SheetId};
use crate::geometry::{Pose, norm, same_orientation};

/// Where copies of pieces lie on a fabric.
#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    pub(crate) placements: Vec<Placement>,
    /// On sheets, it is where the last piece ends along their row.
    pub(crate) length: f64,
    /// The sheets with which its row begins. There are none on a roll.
    pub(crate) sheets: Vec<SheetId>,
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
    /// One that no search has made, and that names no sheets.
    pub(crate) fn new(placements: Vec<Placement>, length: f64) -> Self {
        Self { placements, length, sheets: Vec::new(), search_seconds: 0.0 }
    }

    /// The same but for its placements.
    pub(crate) fn with_placements(&self, placements: Vec<Placement>) -> Self {
        Self { placements, sheets: self.sheets.clone(), ..*self }
    }

    pub(super) fn scaled(&self, factor: f64) -> Self {
        let placements = self.placements.iter().map(|placement| placement.scaled(factor)).collect();
        Self { length: self.length * factor, ..self.with_placements(placements) }
    }

    /// Whether its numbers are finite, and small enough to draw.
    pub(crate) fn is_in_range(&self) -> bool {
        (1e-9..1e12).contains(&self.length)
            && (0.0..f64::INFINITY).contains(&self.search_seconds)
            && self.placements.iter().all(Placement::is_in_range)
    }
}
