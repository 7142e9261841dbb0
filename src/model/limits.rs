//! What a cutting room allows in a lay of one fabric, and what it pays for one.

use super::{Error, Price, Ratio, Spreading, Unit, length_within, within};

/// Lengths are in millimetres, whatever the project's unit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Limits {
    /// Of a lay, in all its colours together. They count layers, so a folded or tubular ply counts twice.
    pub least_plies: u32,
    pub most_plies: u32,
    /// The longest ply, with its end loss.
    pub table_mm: Option<f64>,
    /// On one marker.
    pub most_garments: Option<u32>,
    /// For each ply, both ends together.
    pub end_loss_mm: f64,
    /// The shares by which each size in each colour may be cut over and under the order. `None` allows any number over.
    pub over: Option<f64>,
    pub under: f64,
    pub lay_cost: f64,
    /// Beside its fabric.
    pub extra_garment_cost: f64,
    /// One fabric serves garments of every colour, as a fusing does.
    pub is_one_colour: bool,
    pub aim: Aim,
}

/// What makes one plan better than another. The cost decides between those that are equal in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    LeastCost,
    FewestLays,
    LeastFabric,
    NoExtra,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            most_plies: 100,
            table_mm: Some(8000.0),
            most_garments: Some(12),
            end_loss_mm: 40.0,
            over: Some(0.05),
            lay_cost: 25.0,
            ..Self::NONE
        }
    }
}

impl Limits {
    pub const NONE: Self = Self {
        least_plies: 1,
        most_plies: Ratio::MOST_PLIES,
        table_mm: None,
        most_garments: None,
        end_loss_mm: 0.0,
        over: None,
        under: 0.0,
        lay_cost: 0.0,
        extra_garment_cost: 0.0,
        is_one_colour: false,
        aim: Aim::LeastCost,
    };
    /// Lays must be weighed against fabric even where that has no price.
    pub const ASSUMED_PRICE: Price = Price::PerMetre(8.0);
    pub const MOST_GARMENTS: u32 = 10_000;
    pub const MOST_COST: f64 = 1e9;

    /// Refuses a value that makes no sense on its own. Whether they can be met together depends on the order.
    pub fn check(&self) -> Result<(), Error> {
        within("least number of plies", self.least_plies, 1..=Ratio::MOST_PLIES)?;
        within("greatest number of plies", self.most_plies, 1..=Ratio::MOST_PLIES)?;
        length_within("table's length", self.table_mm.unwrap_or(1.0), 1.0..=1e9, Unit::Mm)?;
        within("number of garments on a marker", self.most_garments.unwrap_or(1), 1..=Self::MOST_GARMENTS)?;
        length_within("end loss", self.end_loss_mm, 0.0..=1e6, Unit::Mm)?;
        within("tolerance over, in percent,", 100.0 * self.over.unwrap_or(0.0), 0.0..=1000.0)?;
        within("tolerance under, in percent,", 100.0 * self.under, 0.0..=50.0)?;
        within("cost of a lay", self.lay_cost, 0.0..=Self::MOST_COST)?;
        within("cost of an extra garment", self.extra_garment_cost, 0.0..=Self::MOST_COST)
    }

    /// The least and the most garments that meet an order of so many. Plies in pairs may round an odd order up.
    pub fn allowed(&self, ordered: u32, spreading: Spreading) -> (u64, Option<u64>) {
        let garments = |share: f64| (share * f64::from(ordered) + 1e-9) as u64;
        let ordered = u64::from(ordered);
        let most = |over| (ordered + garments(over)).max(ordered.next_multiple_of(spreading.ply_step().into()));
        (ordered - garments(self.under), self.over.map(most))
    }
}

impl Aim {
    pub const ALL: [Self; 4] = [Self::LeastCost, Self::FewestLays, Self::LeastFabric, Self::NoExtra];

    pub fn title(self) -> &'static str {
        match self {
            Self::LeastCost => "Least cost",
            Self::FewestLays => "Fewest lays",
            Self::LeastFabric => "Least fabric",
            Self::NoExtra => "Fewest extra garments",
        }
    }

    /// On the command line and in a plan's JSON.
    pub fn word(self) -> &'static str {
        match self {
            Self::LeastCost => "cost",
            Self::FewestLays => "lays",
            Self::LeastFabric => "fabric",
            Self::NoExtra => "extras",
        }
    }
}
