//! An outline as text, with a corner on each line.

use crate::geometry::{Outline, Point, point};
use crate::gui::wording::Units;
use crate::model::{TypedLength, trimmed};

pub(super) fn as_text(outline: &Outline, units: Units) -> String {
    let line = |at: &Point| [at.x, at.y].map(|length| trimmed(units.shown_from_job(length), 3)).join(" : ");
    Vec::from_iter(outline.drawn().iter().map(line)).join("\n")
}

pub(super) fn parse(text: &str, units: Units) -> Result<Outline, String> {
    let corner = |(index, line): (usize, &str)| {
        corner_of(line, units).ok_or_else(|| format!("line {} is no corner; write it like 120 : 45", index + 1))
    };
    let corners = text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()).map(corner);
    Outline::new(corners.collect::<Result<_, _>>()?).map_err(|fault| fault.to_string())
}

/// A comma may be a decimal mark and a space part of a fraction, so those part the two lengths only as a last resort.
fn corner_of(line: &str, units: Units) -> Option<Point> {
    let length = |text: &str| {
        let (sign, digits) = text.trim().strip_prefix('-').map_or((1.0, text.trim()), |digits| (-1.0, digits));
        Some(sign * units.shown.convert(digits.parse::<TypedLength>().ok()?.in_unit(units.shown), units.job))
    };
    let (x, y) = [":", ";", "\t", ", ", " ", ","].into_iter().find_map(|mark| line.trim().split_once(mark))?;
    Some(point(length(x)?, length(y)?))
}
