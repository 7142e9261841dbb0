use std::sync::Arc;

use super::{FabricId, LayId, Marker, Order, Placement};

/// One marker of one fabric.
///
/// The pins and the marker may hold copies that are not ordered just now. A job leaves those out, and they return to
/// their places when they are ordered again.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lay {
    pub id: LayId,
    pub fabric: FabricId,
    /// `None` lays the project's whole order, on one ply.
    pub ratio: Option<Ratio>,
    /// Copies that must stay where they are.
    pub pins: Vec<Placement>,
    pub marker: Option<Arc<Marker>>,
}

/// A lay's own share of the order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ratio {
    /// On the marker, and so on each ply.
    pub garments: Order,
    pub plies: u32,
}

impl Ratio {
    pub const MOST_PLIES: u32 = 10_000;
}

impl Lay {
    pub fn new(id: LayId, fabric: FabricId) -> Self {
        Self { id, fabric, ratio: None, pins: Vec::new(), marker: None }
    }

    pub fn plies(&self) -> u32 {
        self.ratio.as_ref().map_or(1, |ratio| ratio.plies)
    }

    /// Whether it holds nothing that the user set or made.
    pub fn is_blank(&self) -> bool {
        *self == Self::new(self.id, self.fabric)
    }
}
