//! What a cutting room's cutter, plotter and projector want of their files.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::model::{Error, within};

/// It is stored as it stands, so a field keeps its name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Machine {
    /// Empty for the usual choices.
    pub name: String,
    pub cutter_unit: CutterUnit,
    pub labels: LabelDialect,
    /// How far inside its piece a label's middle lies, where the piece is broad enough.
    pub label_inset_mm: f64,
    pub cuts_shared_lines_once: bool,
    /// Holes of this diameter or more take the second drill.
    pub second_drill_mm: Option<f64>,
    /// In metres a minute, with the knife down and raised. These and the next serve only to estimate the time.
    pub cutting_speed: f64,
    pub travel_speed: f64,
    /// To lower and raise the knife, to drill a hole, or to label a piece.
    pub seconds_a_plunge: f64,
    /// For what is cut, the other marks, text, and the fabric's own lines.
    pub pens: [u8; 4],
    /// Keeps HP-GL to the subset of ASTM D6959, which has one pen.
    pub plots_astm: bool,
    pub projector_line_mm: f64,
    pub projector_grid_mm: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum CutterUnit {
    TenthMm,
    ThousandthInch,
    HundredthInch,
}

/// How a cutter file gives a label's place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum LabelDialect {
    None,
    /// `XaYbM31*text*`
    PlaceFirst,
    /// `M31*XaYb*text*`
    CodeFirst,
    /// `XaYbM31*text*XcYdM31*`
    WithAngle,
}

impl Default for Machine {
    fn default() -> Self {
        Self {
            name: String::new(),
            cutter_unit: CutterUnit::TenthMm,
            labels: LabelDialect::PlaceFirst,
            label_inset_mm: 20.0,
            cuts_shared_lines_once: false,
            second_drill_mm: None,
            cutting_speed: 12.0,
            travel_speed: 40.0,
            seconds_a_plunge: 0.5,
            pens: [1, 2, 3, 4],
            plots_astm: false,
            projector_line_mm: 2.0,
            projector_grid_mm: 100.0,
        }
    }
}

impl Machine {
    pub const PENS: RangeInclusive<u8> = 1..=99;
    pub const SPEEDS: RangeInclusive<f64> = 0.1..=500.0;
    pub const SECONDS_A_PLUNGE: RangeInclusive<f64> = 0.0..=60.0;
    pub const INSET_MM: RangeInclusive<f64> = 1.0..=1000.0;
    pub const DRILL_MM: RangeInclusive<f64> = 0.1..=100.0;
    pub const LINE_MM: RangeInclusive<f64> = 0.1..=10.0;
    pub const GRID_MM: RangeInclusive<f64> = 10.0..=1000.0;

    pub fn check(&self) -> Result<(), Error> {
        self.pens.iter().try_for_each(|&pen| within("number of a pen", pen, Self::PENS))?;
        self.second_drill_mm.map_or(Ok(()), |mm| within("second drill's diameter, in mm,", mm, Self::DRILL_MM))?;
        within("labels' inset, in mm,", self.label_inset_mm, Self::INSET_MM)?;
        within("cutting speed", self.cutting_speed, Self::SPEEDS)?;
        within("travel speed", self.travel_speed, Self::SPEEDS)?;
        within("time of a plunge", self.seconds_a_plunge, Self::SECONDS_A_PLUNGE)?;
        within("projector's line, in mm,", self.projector_line_mm, Self::LINE_MM)?;
        within("projector's grid, in mm,", self.projector_grid_mm, Self::GRID_MM)
    }
}
