use std::str::FromStr;

use super::{MM_IN_A_YARD, Price, Unit};

/// What fabric is bought by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cloth {
    Metres,
    Yards,
    /// Only an order that states its own lengths may count in these.
    Short(Unit),
}

impl Cloth {
    pub fn of_mm(self, mm: f64) -> f64 {
        mm / self.in_mm()
    }

    pub fn in_mm(self) -> f64 {
        match self {
            Self::Metres => 1000.0,
            Self::Yards => MM_IN_A_YARD,
            Self::Short(unit) => unit.in_mm(),
        }
    }

    pub fn price(self, amount: f64) -> Price {
        match self {
            Self::Metres => Price::PerMetre(amount),
            Self::Yards => Price::PerYard(amount),
            Self::Short(unit) => Price::PerMetre(amount * 1000.0 / unit.in_mm()),
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Metres => "m",
            Self::Yards => "yd",
            Self::Short(unit) => unit.symbol(),
        }
    }

    /// The millimetres rounded up to a hundredth of this.
    pub fn to_buy(self, mm: f64) -> f64 {
        let step = self.in_mm() / 100.0;
        (mm / step - 1e-6).ceil().max(0.0) * step
    }

    /// Such as "12.50 m".
    pub fn show(self, mm: f64, decimals: usize) -> String {
        format!("{:.decimals$} {}", self.of_mm(mm), self.symbol())
    }
}

impl FromStr for Cloth {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().trim_end_matches('s') {
            "m" | "metre" | "meter" => Ok(Self::Metres),
            "yd" | "yard" => Ok(Self::Yards),
            _ => text.parse().map(Self::Short).map_err(|_| format!("{text:?} is not a unit; use m, yd, cm, mm or in")),
        }
    }
}
