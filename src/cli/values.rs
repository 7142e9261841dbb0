//! What the groups of flags share in reading and applying their values.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

pub(super) fn set<T>(setting: &mut T, flag: Option<T>) {
    if let Some(value) = flag {
        *setting = value;
    }
}

/// A flag's parser that makes a value out of range a usage error.
pub(super) fn in_range<T>(range: RangeInclusive<T>) -> impl Fn(&str) -> Result<T, String> + Clone
where
    T: FromStr + PartialOrd + Display + Clone,
{
    move |text| {
        let value = text.trim().replace(',', ".").parse().ok().filter(|value| range.contains(value));
        value.ok_or_else(|| format!("give a number from {} to {}", range.start(), range.end()))
    }
}

pub(super) fn yes_or_no(text: &str) -> Result<bool, String> {
    ["no", "yes"]
        .iter()
        .position(|word| text.eq_ignore_ascii_case(word))
        .map(|index| index == 1)
        .ok_or("write yes or no".to_owned())
}
