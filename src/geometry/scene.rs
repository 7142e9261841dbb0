use super::{Spot, Window};

/// One moment of a search, for showing. It need not be whole or valid.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    /// The copies on view, each with its spot.
    pub spots: Vec<(usize, Spot)>,
    pub boxes: Vec<Window>,
    /// The copy that is being moved.
    pub active: Option<usize>,
    pub colliding: Vec<usize>,
    /// The marker's length in cells, if the scene lies on the fabric.
    pub length: Option<i32>,
}

impl Scene {
    pub fn of_layout(layout: &[Spot], length: i32) -> Self {
        Self { spots: layout.iter().copied().enumerate().collect(), length: Some(length), ..Self::default() }
    }
}
