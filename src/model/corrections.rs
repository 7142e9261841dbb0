//! What the user has put right on a piece. It is kept as steps, so that they can be taken again on a new reading.

use crate::geometry::Point;

/// Each place is a share of the piece's box, from (0, 0) to (1, 1), so that one step serves every size.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Correction {
    Name(String),
    Size(Option<String>),
    /// In degrees from the drawing's x axis.
    Grain(f64),
    /// From corner to corner of the edge at this place.
    GrainAlong(Point),
    /// On the straight edge at this place.
    Unfold(Point),
    /// It is whole, whatever its label says of a fold.
    NoFold,
    Allowance(Allowance),
    AddNotch(Point),
    /// The one nearest to this place.
    RemoveNotch(Point),
    Mirror,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Allowance {
    pub width_mm: f64,
    /// A place on the edge that gets it; `None` for every edge.
    pub edge: Option<Point>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Provenance {
    #[default]
    Read,
    /// A further piece made from one that was read. It follows that one through a new reading.
    Duplicate,
    /// It is in no file.
    Added,
}

impl Correction {
    /// Appends this step, and drops those that it leaves with no effect.
    pub fn append_to(&self, steps: &mut Vec<Self>) {
        // A grain that was set before other steps has been the axis of any mirroring among them.
        steps.pop_if(|last| self.is_of_grain() && last.is_of_grain());
        steps.retain(|earlier| {
            !matches!((self, earlier), (Self::Name(_), Self::Name(_)) | (Self::Size(_), Self::Size(_)))
        });
        steps.push(self.clone());
    }

    /// Whether it names a place on the piece.
    pub fn has_place(&self) -> bool {
        match self {
            Self::GrainAlong(_) | Self::Unfold(_) | Self::AddNotch(_) | Self::RemoveNotch(_) => true,
            Self::Allowance(allowance) => allowance.edge.is_some(),
            Self::Name(_) | Self::Size(_) | Self::Grain(_) | Self::NoFold | Self::Mirror => false,
        }
    }

    pub fn is_of_grain(&self) -> bool {
        matches!(self, Self::Grain(_) | Self::GrainAlong(_))
    }

    pub fn is_of_fold(&self) -> bool {
        matches!(self, Self::Unfold(_) | Self::NoFold)
    }
}
