//! A fabric's price, and how it is written.

use std::str::FromStr;

use super::MM_IN_A_YARD;

/// What a fabric costs, in any currency.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Price {
    /// For a metre of its length.
    PerMetre(f64),
    /// For a yard of its length.
    PerYard(f64),
}

impl Price {
    pub(super) fn described(self) -> String {
        match self {
            Self::PerMetre(amount) => format!("{amount:.2} a metre"),
            Self::PerYard(amount) => format!("{amount:.2} a yard"),
        }
    }

    /// The cost of so many millimetres.
    pub(crate) fn of(self, length_mm: f64) -> f64 {
        match self {
            Self::PerMetre(amount) => amount * length_mm / 1000.0,
            Self::PerYard(amount) => amount * length_mm / MM_IN_A_YARD,
        }
    }
}

impl FromStr for Price {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (amount, length) = text.split_once('/').unwrap_or((text, ""));
        let amount = amount.trim().replace(',', ".").parse().ok().filter(|amount| (0.0..1e9).contains(amount));
        match (amount, length.trim().to_lowercase().as_str()) {
            (Some(amount), "m" | "metre" | "meter") => Ok(Self::PerMetre(amount)),
            (Some(amount), "yd" | "yard") => Ok(Self::PerYard(amount)),
            _ => Err("write a price like 12.50/m or 11/yd".to_owned()),
        }
    }
}
