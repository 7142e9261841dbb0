//! Quantities with no word for "cut", as in "Self: 2, lining: 2".

use std::ops::Range;

use super::tokens::{Kind, Token};
use super::vocabulary::Sense;

/// A larger number after a material is its code or its width.
const MOST_COPIES: f64 = 12.0;

fn small_count(token: &Token) -> Option<u32> {
    match token.kind {
        Kind::Number(number) if number.fract() == 0.0 && (1.0..=MOST_COPIES).contains(&number) => Some(number as u32),
        _ => None,
    }
}

/// The tokens of each material with its number, if the line has nothing else but a name before them.
pub(super) fn rows(tokens: &[Token]) -> Vec<(Range<usize>, u32)> {
    let mut rows = Vec::new();
    let mut at = tokens.iter().take_while(|it| matches!(it.kind, Kind::Word | Kind::Stop)).count();
    while at < tokens.len() {
        let end = at + tokens[at..].iter().take_while(|it| it.material().is_some()).count();
        let Some(count) = tokens.get(end).and_then(small_count).filter(|_| end > at) else { return Vec::new() };
        rows.push((at..end, count));
        at = end + 1 + tokens[end + 1..].iter().take_while(|it| it.kind == Kind::Stop || it.is(Sense::And)).count();
    }
    rows
}

/// The Italian "Taglia 2" means both "cut 2" and "size 2".
pub(super) fn is_cut_or_size(text: &str, tokens: &[Token]) -> bool {
    let is_both = |[word, number]: &[Token; 2]| {
        text[word.span.clone()].eq_ignore_ascii_case("taglia") && small_count(number).is_some()
    };
    tokens.array_windows().any(is_both)
}
