//! Users' words and numbers, compared and made fit to print.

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
    // Exports write millions of numbers, and the shortest form of a rounded one is far quicker to find.
    let scale = 10f64.powi(decimals as i32);
    let rounded = if (value * scale).abs() < 1e15 { (value * scale).round_ties_even() / scale } else { value };
    (rounded + 0.0).to_string()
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
