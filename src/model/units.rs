use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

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
    pub fn in_mm(self) -> f64 {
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
        let decimals = match value.abs() {
            1000.0.. => 1,
            0.1.. => 2,
            _ => 4,
        };
        format!("{} {self}", trimmed(value, decimals))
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

/// A length as a person types it: `1500`, `150cm`, `59,5 in`, `1.5m`. Never negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TypedLength {
    value: f64,
    unit: Option<Unit>,
}

impl TypedLength {
    /// The length in `unit`, which is also the unit of a bare number.
    pub fn in_unit(self, unit: Unit) -> f64 {
        self.unit.unwrap_or(unit).convert(self.value, unit)
    }
}

impl FromStr for TypedLength {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let number = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '"').trim_end();
        let (unit, factor) = match text[number.len()..].trim() {
            "" => (None, 1.0),
            "m" | "M" => (Some(Unit::Mm), 1000.0),
            suffix if !number.is_empty() => (Some(suffix.parse()?), 1.0),
            _ => (None, 1.0),
        };
        if let Some((whole, fraction)) = number.split_once(',')
            && fraction.len() == 3
            && (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
        {
            return Err(format!("{text:?} could mean {whole}{fraction} or {whole}.{fraction}; write one of those"));
        }
        match number.replace(',', ".").parse::<f64>() {
            Ok(value) if value.is_finite() && value >= 0.0 => Ok(Self { value: value * factor, unit }),
            _ => Err(format!("{text:?} is not a length; write it like 1500, 150cm or 60in")),
        }
    }
}

/// `value` with at most `decimals` decimals and no trailing zeros.
pub(crate) fn trimmed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_lengths_as_people_type_them() {
        for (text, mm) in
            [("1500", 1500.0), ("150cm", 1500.0), (" 60 IN ", 1524.0), ("1,5m", 1500.0), ("2,5", 2.5), ("10\"", 254.0)]
        {
            assert_eq!(text.parse::<TypedLength>().unwrap().in_unit(Unit::Mm), mm, "{text}");
        }
        assert_eq!("150".parse::<TypedLength>().unwrap().in_unit(Unit::Cm), 150.0);
    }

    #[test]
    fn refuses_what_is_no_length_or_could_be_two() {
        for text in ["", "wide", "-3", "NaN", "inf", "1e999", "3 furlongs", "1,500"] {
            assert!(text.parse::<TypedLength>().is_err(), "{text}");
        }
    }
}
