//! Tells a finished marker from loose pieces, and finds the cloth that it lies on.

use std::collections::HashSet;

use super::copies::middle_of;
use crate::geometry::{Bounds, Point, point, signed_area};
use crate::import::lines;
use crate::model::{Length, Warning, WarningKind, message};

/// Rounding lets a piece stand this far over its frame.
const OVERHANG_MM: f64 = 2.0;

/// The stretch of fabric under a marker, with its length along x.
#[derive(Clone, Copy, Debug)]
pub(in crate::import) struct Cloth {
    pub bounds: Bounds,
    /// Completes "its width was taken from".
    known_from: &'static str,
}

impl Cloth {
    pub fn framed(bounds: Bounds) -> Self {
        Self { bounds, known_from: "its frame" }
    }

    /// As wide as the first of the stated widths that the pieces fit into and mostly fill.
    pub fn stated(extent: Bounds, widths: &[f64]) -> Option<Self> {
        let used = extent.size().y;
        let width = widths.iter().copied().find(|width| (used - OVERHANG_MM..2.0 * used).contains(width))?;
        let starts_at_zero = extent.min.y >= 0.0 && extent.max.y <= width;
        let min = point(extent.min.x, if starts_at_zero { 0.0 } else { extent.min.y });
        Some(Self { bounds: Bounds { min, max: point(extent.max.x, min.y + width) }, known_from: "its header" })
    }

    pub fn covered(extent: Bounds) -> Self {
        Self { bounds: extent, known_from: "the extent of its pieces, as it has no frame and states none" }
    }

    pub(super) fn note(self) -> Warning {
        WarningKind::Noted.warning(message![
            "it is a finished marker; the fabric's width of ",
            Length::mm(self.bounds.size().y),
            format!(" was taken from {}", self.known_from),
        ])
    }
}

/// How many of the rings, which come largest first, are a marker's frame: none, the fabric's edges, or those and the
/// selvedges. A rectangular piece with lines inside it is no frame, and nor is a page's border round loose pieces.
pub(in crate::import) fn frames(rings: &[&[Point]], stated_widths: &[f64]) -> usize {
    let measured: Vec<(Bounds, f64)> =
        rings.iter().map(|ring| (lines::bounds(ring), signed_area(ring).abs())).collect();
    let is_rectangle = |rank: usize| measured.get(rank).is_some_and(|(bounds, area)| *area > 0.999 * bounds.area());
    let holds = |outer: Bounds, inner: Bounds| outer.grown(OVERHANG_MM).encloses(inner);
    let is_frame = |count: usize| {
        let (frame, area) = measured[count - 1];
        let (inside, outside): (Vec<&(Bounds, f64)>, Vec<_>) =
            measured[count..].iter().partition(|it| holds(frame, it.0));
        let share = |rings: &[&(Bounds, f64)]| rings.iter().map(|it| it.1).sum::<f64>() / area;
        let extent = inside.iter().fold(Bounds::EMPTY, |extent, it| extent.union(it.0));
        let (before, after) = (extent.min - frame.min, frame.max - extent.max);
        let reach = 0.02 * frame.size().x.min(frame.size().y);
        let sides_reached = [before.x, before.y, after.x, after.y].iter().filter(|&&gap| gap <= reach).count();
        let are_several = inside.first().is_some_and(|largest| !holds(largest.0, extent));
        let is_stated = stated_widths.iter().any(|width| (width - measured[0].0.size().y).abs() <= OVERHANG_MM);
        let is_filled = are_several && sides_reached >= 3 && share(&inside) >= 0.3;
        // The letters of a header may be drawn as outlines beside the frame.
        share(&outside) < 0.02 && (is_filled || count == 1 && is_stated && !inside.is_empty())
    };
    if is_rectangle(0) && is_rectangle(1) && holds(measured[0].0, measured[1].0) && is_frame(2) {
        return 2;
    }
    usize::from(is_rectangle(0) && is_frame(1))
}

/// The extent of outlines that lie as only nesting lays them: so closely that their boxes could not.
pub(in crate::import) fn is_packed(outlines: &[&[Point]]) -> Option<Bounds> {
    const FEWEST: usize = 6;
    let boxes = || outlines.iter().map(|ring| lines::bounds(ring));
    let extent = boxes().fold(Bounds::EMPTY, Bounds::union);
    let filled = outlines.iter().map(|ring| signed_area(ring).abs()).sum::<f64>() / extent.area();
    let interlock = boxes().map(Bounds::area).sum::<f64>() > 1.001 * extent.area();
    let is_packed = outlines.len() >= FEWEST && (0.65..=1.01).contains(&filled) && interlock;
    (is_packed && !are_stacked(outlines)).then_some(extent)
}

/// Whether many outlines share their middle with another, as the sizes of a graded piece do.
fn are_stacked(outlines: &[&[Point]]) -> bool {
    const SAME_MIDDLE_MM: f64 = 20.0;
    let middle = |ring: &&[Point]| lines::cell(middle_of(&lines::closed(ring.to_vec())), SAME_MIDDLE_MM);
    10 * outlines.iter().map(middle).collect::<HashSet<_>>().len() < 9 * outlines.len()
}

/// In millimetres, what a text such as `Width: 150 cm` or `W=60IN` may mean. A bare number has several readings.
pub(in crate::import) fn stated_widths(text: &str) -> Vec<f64> {
    const KEYS: [&str; 9] = ["width", "w", "wid", "breite", "laize", "largeur", "ancho", "largura", "altezza"];
    let text = text.to_ascii_lowercase();
    let mut widths = Vec::new();
    let mut rest = text.as_str();
    while let Some(start) = rest.find(|c: char| c.is_ascii_alphabetic()) {
        let word;
        (word, rest) = split_while(&rest[start..], |c| c.is_ascii_alphabetic());
        let (sign, value) = split_while(rest, |c| " :=".contains(c));
        if KEYS.contains(&word) && (word.len() > 1 || !sign.trim().is_empty()) {
            widths.extend(lengths(value));
        }
    }
    widths
}

fn lengths(text: &str) -> Vec<f64> {
    let (digits, rest) = split_while(text, |c| c.is_ascii_digit() || ".,".contains(c));
    let Ok(number) = digits.trim_end_matches(['.', ',']).replace(',', ".").parse::<f64>() else { return Vec::new() };
    if let Some(fraction) = rest.strip_prefix('"') {
        // Lectra writes 64.5 inches as 64"16.
        let thirty_seconds = split_while(fraction, |c| c.is_ascii_digit()).0.parse().unwrap_or(0.0);
        return vec![(number + thirty_seconds / 32.0) * 25.4];
    }
    let units: &[f64] = match split_while(rest.trim_start(), |c| c.is_ascii_alphabetic()).0 {
        "mm" => &[1.0],
        "cm" => &[10.0],
        "m" => &[1000.0],
        "in" | "inch" | "inches" => &[25.4],
        _ => &[1.0, 10.0, 25.4, 1000.0],
    };
    units.iter().map(|mm| number * mm).collect()
}

fn split_while(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}
