//! What formats 1 and 2 write alike. Before changing one of these by more than a field with a default, give format 1
//! a copy of it.

use serde::{Deserialize, Serialize};

use super::stored::{Stored, stored_enum, stored_struct};
use crate::{geometry, model};

stored_enum!(Unit for model::Unit { Mm, Cm, Inch });
stored_enum!(Direction for model::Direction { OneWay, TwoWay, PerGarment, FourWay, Free });
stored_enum!(Rotations for model::Rotations { Listed(angles: Vec<f64>), Step(step: f64), Free });
stored_enum!(Price for model::Price { PerMetre(amount: f64), PerYard(amount: f64) });

stored_struct!(#[derive(Default, PartialEq)] Point for geometry::Point { x: f64, y: f64 });
stored_struct!(Pose for geometry::Pose { reflected: bool, rotation_deg: f64, translation: Point });
stored_struct!(Segment for model::Segment { from: Point, to: Point });
stored_struct!(Quantity for model::Quantity { as_drawn: u32, mirrored: u32 });
stored_struct!(Repeat for model::Repeat { period: f64, offset: f64 });
stored_struct!(Matching for model::Matching { point: Point, along: bool, across: bool, mates: Option<String> });

stored_struct!(JoinEnd for model::JoinEnd { join: u32, point: Point, mirrored: bool, along: bool, across: bool });

stored_struct!(Turning for model::Turning {
    rotations: Rotations,
    reflection_axes_deg: Vec<f64>,
    #[serde(default)]
    tilt_deg: f64,
});

stored_struct!(#[derive(Default)] #[serde(default)] TurnRules for model::TurnRules {
    direction: Option<Direction>,
    flip: Option<bool>,
    tilt_deg: Option<f64>,
});

stored_struct!(#[derive(Default)] #[serde(default)] PieceRules for model::PieceRules {
    turns: TurnRules,
    buffer: f64,
    matching: Option<Matching>,
    joins: Vec<JoinEnd>,
    on_fold: Option<bool>,
});

/// The corners exactly as they were drawn.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Outline(Vec<(f64, f64)>);

impl Stored for Outline {
    type Live = geometry::Outline;

    fn store(live: &Self::Live) -> Self {
        Self(live.drawn().iter().map(geometry::Point::x_y).collect())
    }

    fn load(self) -> Result<Self::Live, String> {
        Self::Live::new(self.0.into_iter().map(geometry::Point::from).collect()).map_err(|fault| fault.to_string())
    }
}
