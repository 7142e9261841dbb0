//! Users' words and numbers, compared and made fit to print.

use std::fmt::Write;

/// A file's words, made safe to print: trimmed, with a plain space for each control character or other space.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || c.is_whitespace(), " ").trim().to_owned()
}

/// Equal but for letter case and the spaces around.
pub(crate) fn same_word(first: &str, second: &str) -> bool {
    first.trim().to_lowercase() == second.trim().to_lowercase()
}

/// Each word once, in the order of first appearance.
pub(crate) fn distinct<'a>(words: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    words.filter(|word| seen.insert(*word)).collect()
}

/// `value` with at most `decimals` decimals and no trailing zeros.
pub(crate) fn trimmed(value: f64, decimals: usize) -> String {
    let mut text = String::new();
    push_trimmed(&mut text, value, decimals);
    text
}

/// Appends [`trimmed`]. Exports write millions of numbers, and whole ones are far quicker to format.
pub(crate) fn push_trimmed(text: &mut String, value: f64, mut decimals: usize) {
    let scaled = (value * 10f64.powi(decimals as i32)).round_ties_even();
    if !(0.0..1e15).contains(&scaled.abs()) {
        return text.push_str(&value.to_string());
    }
    let mut digits = scaled.abs() as u64;
    while decimals > 0 && digits.is_multiple_of(10) {
        (digits, decimals) = (digits / 10, decimals - 1);
    }
    if scaled < 0.0 {
        text.push('-');
    }
    write!(text, "{digits:0width$}", width = decimals + 1).ok();
    if decimals > 0 {
        text.insert(text.len() - decimals, '.');
    }
}

#[cfg(test)]
mod tests {
    use super::trimmed;

    #[test]
    fn numbers_are_rounded_and_have_no_exponent_no_trailing_zero_and_no_negative_zero() {
        let cases = [(1500.0, 2), (0.1 + 0.2, 3), (-1e-9, 4), (-2.34567, 2), (1e-6, 6), (1e21, 3), (19.96, 1)];
        let texts = ["1500", "0.3", "0", "-2.35", "0.000001", "1000000000000000000000", "20"];
        assert_eq!(cases.map(|(value, decimals)| trimmed(value, decimals)), texts);
    }
}
