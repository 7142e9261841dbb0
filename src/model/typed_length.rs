use std::str::FromStr;

use super::{MM_IN_A_YARD, Unit};

const FRACTION_SIGNS: [(char, &str); 7] =
    [('½', " 1/2"), ('¼', " 1/4"), ('¾', " 3/4"), ('⅛', " 1/8"), ('⅜', " 3/8"), ('⅝', " 5/8"), ('⅞', " 7/8")];

/// A length as a person types it: `1500`, `150cm`, `59,5 in`, `1.5m`, `1 3/4yd`, `1/8in`. Never negative.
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

    /// The unit that was typed: inches for yards and feet, and centimetres for metres.
    pub fn unit(self) -> Option<Unit> {
        self.unit
    }
}

impl FromStr for TypedLength {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let number = text.trim_end_matches(|c: char| c.is_alphabetic() || "\"'″′".contains(c)).trim_end();
        let suffix = text[number.len()..].trim();
        let (unit, factor) = if suffix.is_empty() || number.is_empty() { (None, 1.0) } else { unit_called(suffix)? };
        if let Some((whole, fraction)) = number.split_once(',')
            && fraction.len() == 3
            && (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
        {
            return Err(format!("{text:?} could mean {whole}{fraction} or {whole}.{fraction}; write one of those"));
        }
        match number.replace(',', ".").parse().ok().or_else(|| mixed_number(number)).map(|value| value * factor) {
            Some(value) if value.is_finite() && value >= 0.0 => Ok(Self { value, unit }),
            _ => Err(format!("{text:?} is not a length; write it like 1500, 150cm, 60in or 1 3/4yd")),
        }
    }
}

/// The unit to count in, and how many of it the word stands for.
fn unit_called(word: &str) -> Result<(Option<Unit>, f64), String> {
    let (unit, factor) = match word.to_lowercase().as_str() {
        "m" | "metre" | "metres" | "meter" | "meters" => (Unit::Cm, 100.0),
        "yd" | "yds" | "yard" | "yards" => (Unit::Inch, (MM_IN_A_YARD / Unit::Inch.in_mm()).round()),
        "ft" | "foot" | "feet" | "'" | "′" => (Unit::Inch, 12.0),
        "″" | "''" => (Unit::Inch, 1.0),
        _ => (word.parse().map_err(|_| format!("{word:?} is not a unit; use mm, cm, m, in, ft or yd"))?, 1.0),
    };
    Ok((Some(unit), factor))
}

/// `3/4`, `1 3/4`, `1-3/4` or `1¾`. A fraction must be below one, since `13/4` may lack a space and `58/60` is a range.
fn mixed_number(text: &str) -> Option<f64> {
    const FINEST: u32 = 64;
    let spelt = FRACTION_SIGNS.iter().fold(text.to_owned(), |text, (sign, spelt)| text.replace(*sign, spelt));
    let (before, denominator) = spelt.trim().split_once('/')?;
    let (whole, numerator) = before.rsplit_once([' ', '-']).unwrap_or(("0", before));
    let [whole, numerator, denominator] = [whole, numerator, denominator].map(|part| part.trim().parse::<u32>().ok());
    let (numerator, denominator) = (numerator?, denominator?);
    let is_usual = denominator <= 16 || (denominator <= FINEST && denominator.is_power_of_two());
    (numerator < denominator && is_usual).then_some(f64::from(whole?) + f64::from(numerator) / f64::from(denominator))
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
    fn reads_yards_feet_and_fractions() {
        for (text, inches) in [
            ("1 3/4yd", 63.0),
            ("1-3/4 yards", 63.0),
            ("1¾ yd", 63.0),
            ("1/8in", 0.125),
            ("⅛\"", 0.125),
            ("59 1/2", 59.5),
            ("1/3yd", 12.0),
            ("8ft", 96.0),
        ] {
            assert_eq!(text.parse::<TypedLength>().unwrap().in_unit(Unit::Inch), inches, "{text}");
        }
    }

    #[test]
    fn refuses_what_is_no_length_or_could_be_two() {
        for text in [
            "",
            "wide",
            "-3",
            "NaN",
            "inf",
            "1e999",
            "3 furlongs",
            "1,500",
            "1/0",
            "13/4yd",
            "58/60in",
            "-1/2",
            "1.5/2",
            "yd",
        ] {
            assert!(text.parse::<TypedLength>().is_err(), "{text}");
        }
    }
}
