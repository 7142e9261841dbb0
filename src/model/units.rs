use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::trimmed;

pub(crate) const MM_IN_A_YARD: f64 = 914.4;

/// A unit of length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Unit {
    /// Millimetres.
    #[default]
    Mm,
    /// Centimetres.
    Cm,
    /// Inches.
    Inch,
}

impl Unit {
    pub(crate) const ALL: [Self; 3] = [Self::Mm, Self::Cm, Self::Inch];

    /// The length of one unit in millimetres.
    pub(crate) fn in_mm(self) -> f64 {
        match self {
            Self::Mm => 1.0,
            Self::Cm => 10.0,
            Self::Inch => 25.4,
        }
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Mm => "mm",
            Self::Cm => "cm",
            Self::Inch => "in",
        }
    }

    /// `value`, given in this unit, expressed in `other`.
    pub(crate) fn convert(self, value: f64, other: Self) -> f64 {
        if self == other { value } else { value * self.in_mm() / other.in_mm() }
    }

    /// A length for people to read, such as "1523.4 mm".
    pub(crate) fn show(self, value: f64) -> String {
        format!("{} {self}", trimmed(value, Self::decimals_for(value)))
    }

    pub(super) fn decimals_for(value: f64) -> usize {
        match value.abs() {
            1000.0.. => 1,
            1.0.. => 2,
            // An eighth of an inch has three.
            0.1.. => 3,
            _ => 4,
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

impl FromStr for Unit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().trim_end_matches('s') {
            "mm" | "millimetre" | "millimeter" => Ok(Self::Mm),
            "cm" | "centimetre" | "centimeter" => Ok(Self::Cm),
            "in" | "inch" | "inche" | "\"" => Ok(Self::Inch),
            _ => Err(format!("{text:?} is not a unit; use mm, cm or in")),
        }
    }
}
