use super::{GridRect, Position};

/// The state of a search, for display. It may lack copies, and be infeasible.
#[derive(Clone, Debug, Default)]
pub(crate) struct Snapshot {
    /// The copies on view, each with its position.
    pub positions: Vec<(usize, Position)>,
    /// The clusters' boxes, each with one of its copies.
    pub boxes: Vec<(usize, GridRect)>,
    /// All the room that this stage takes off the strip.
    pub reach: Option<GridRect>,
    /// The copy that is being moved.
    pub active: Option<usize>,
    pub colliding: Vec<usize>,
    /// The strip's length in cells, if the copies lie on the strip.
    pub length: Option<i32>,
}

impl Snapshot {
    pub fn of_layout(layout: &[Position], length: i32) -> Self {
        Self { positions: layout.iter().copied().enumerate().collect(), length: Some(length), ..Self::default() }
    }
}
