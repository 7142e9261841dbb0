//! One thing that a cutter's head does.

use crate::geometry::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// What follows is of the drawing's piece with this index.
    Piece(usize),
    /// These go to the point with the knife raised.
    Travel(Point),
    Label(Point),
    /// With the hole's diameter, if it has one.
    Drill(Point, Option<f64>),
    Cut(Point),
    /// Cuts a notch to this point, and comes back raised.
    Slit(Point),
}
