use std::str::FromStr;

use super::Unit;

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
