use super::{GridRect, Position};

/// One moment of a search, for showing. It need not be whole or valid.
#[derive(Clone, Debug, Default)]
pub(crate) struct Snapshot {
    /// The copies on view, each with its spot.
    pub positions: Vec<(usize, Position)>,
    pub boxes: Vec<GridRect>,
    /// The copy that is being moved.
    pub active: Option<usize>,
    pub colliding: Vec<usize>,
    /// The marker's length in cells, if the scene lies on the fabric.
    pub length: Option<i32>,
}

impl Snapshot {
    pub fn of_layout(layout: &[Position], length: i32) -> Self {
        Self { positions: layout.iter().copied().enumerate().collect(), length: Some(length), ..Self::default() }
    }
}
