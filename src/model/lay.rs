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
    /// In all colours together.
    pub plies: u32,
    /// Those of the plies that have a colour.
    pub colours: Vec<ColourPlies>,
    /// The user has set it, so planning leaves it as it is.
    pub is_locked: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ColourPlies {
    pub colour: String,
    pub plies: u32,
}

impl Ratio {
    pub const MOST_PLIES: u32 = 10_000;

    /// An empty name asks for the plies that have no colour.
    pub fn plies_in(&self, colour: &str) -> u32 {
        match colour {
            "" => self.colours.iter().fold(self.plies, |rest, named| rest.saturating_sub(named.plies)),
            _ => self.colours.iter().find(|named| named.colour == colour).map_or(0, |named| named.plies),
        }
    }

    pub fn set_plies_in(&mut self, colour: &str, plies: u32) {
        self.plies = (self.plies - self.plies_in(colour)).saturating_add(plies);
        self.colours.retain(|named| named.colour != colour);
        if plies > 0 && !colour.is_empty() {
            self.colours.push(ColourPlies { colour: colour.to_owned(), plies });
        }
    }
}

impl Lay {
    pub fn new(id: LayId, fabric: FabricId) -> Self {
        Self { id, fabric, ratio: None, pins: Vec::new(), marker: None }
    }

    pub fn plies(&self) -> u32 {
        self.ratio.as_ref().map_or(1, |ratio| ratio.plies)
    }

    /// Whether planning must leave it as it is.
    pub fn is_kept(&self) -> bool {
        self.ratio.as_ref().is_some_and(|ratio| ratio.is_locked) || !self.pins.is_empty()
    }

    /// Whether it holds nothing that the user set or made.
    pub fn is_blank(&self) -> bool {
        *self == Self::new(self.id, self.fabric)
    }
}
