//! Joins letters into lines of text, wherever and in whatever order they were set.

use std::rc::Rc;

use super::page::Letter;
use crate::geometry::{Point, cross, dot, point};

/// Gaps between letters, in ems: a wider one is a space, and a much wider one ends the line.
const SPACE: f64 = 0.2;
const END_OF_LINE: f64 = 1.5;
const SAME_BASELINE_MM: f64 = 0.3;

#[derive(Clone, Debug)]
pub(super) struct Words {
    pub text: String,
    pub centre: Point,
    pub height: f64,
    pub layer: Rc<str>,
}

pub(super) fn lines_of(letters: &[Letter]) -> Vec<Words> {
    let setting = |letter: &Letter| {
        let angle = letter.along.y.atan2(letter.along.x + 1e-9).to_degrees().round() as i64;
        (angle.rem_euclid(360), (letter.height * 2.0 + 0.137) as i64, letter.layer.clone())
    };
    let baseline = |letter: &Letter| cross(letter.along, letter.at);
    let mut letters: Vec<_> = letters.iter().map(|letter| (setting(letter), letter)).collect();
    letters.sort_by(|a, b| a.0.cmp(&b.0).then(baseline(b.1).total_cmp(&baseline(a.1))));
    let mut lines = Vec::new();
    for row in letters.chunk_by(|a, b| a.0 == b.0 && baseline(a.1) - baseline(b.1) < SAME_BASELINE_MM) {
        let mut row: Vec<&Letter> = row.iter().map(|(_, letter)| *letter).collect();
        row.sort_by(|a, b| dot(a.along, a.at).total_cmp(&dot(b.along, b.at)));
        // Tiles that overlap both show a letter, and bold type may be struck twice.
        row.dedup_by(|next, last| next.text == last.text && dot(last.along, next.at - last.at) <= 0.3 * last.width);
        lines.extend(row.chunk_by(|last, next| gap(last, next) < END_OF_LINE).filter_map(line_of));
    }
    lines
}

fn gap(last: &Letter, next: &Letter) -> f64 {
    (dot(last.along, next.at - last.at) - last.width) / last.height
}

fn line_of(letters: &[&Letter]) -> Option<Words> {
    let (first, last) = (letters.first()?, letters.last()?);
    let mut text = first.text.to_string();
    for [before, letter] in letters.array_windows() {
        text.push_str(if gap(before, letter) > SPACE { " " } else { "" });
        text.push_str(&letter.text);
    }
    let text = text.replace(char::is_control, " ").split_whitespace().collect::<Vec<_>>().join(" ");
    let up = point(-first.along.y, first.along.x) * (first.height / 3.0);
    let centre = (first.at + last.at + last.along * last.width.clamp(0.0, last.height)) / 2.0 + up;
    (!text.is_empty()).then(|| Words { text, centre, height: first.height, layer: first.layer.clone() })
}
