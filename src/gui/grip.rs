//! The pieces that are being dragged. The document learns of a drag only when it ends.

use crate::geometry::Point;
use crate::model::Drag;
use crate::project::State;

pub(super) struct Grip {
    pub drag: Drag,
    /// The copy's number for each of the drag's placements. One from the tray comes last.
    pub numbers: Vec<usize>,
    pub is_from_tray: bool,
    /// A change to the document ends the drag.
    pub state: State,
    /// How far the pointer has moved, and how far it had when the pieces were last turned in the hand.
    pub moved: Point,
    pub moved_before_turn: Point,
}
