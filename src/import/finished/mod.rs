//! A finished marker, which opens as its pieces and as that marker.

mod cloth;
mod copies;
mod overlap;
mod own;

use std::collections::HashMap;

pub(super) use cloth::{Cloth, frames, is_packed, stated_widths};
pub(super) use copies::is_numbered;
pub(super) use own::{add_own_lines, is_guide_layer};

use super::draft::{self, Draft};
use super::label::{Count, Label};
use super::limits::Budget;
use super::lines;
use super::loaded::Notices;
use crate::geometry::{Bounds, Point, point};
use crate::model::{Error, ImportOptions, Marker, Reading, Segment, WarningKind};

/// Copies of one piece agree to this, after rounding to a plotter's steps or to single precision.
pub(super) const FINE_ROUNDING_MM: f64 = 0.06;

/// The drafts are the copies, each where it lies on the cloth. `rounding_mm` is how far two copies of one piece may
/// differ in this file.
pub(super) fn reading(
    mut drafts: Vec<Draft>,
    cloth: Cloth,
    rounding_mm: f64,
    notices: Notices,
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Reading, Error> {
    drafts.iter_mut().for_each(make_one_copy);
    open_filled_cut_outs(&mut drafts, budget)?;
    let mut reading = draft::reading(drafts, None, notices, options, budget)?;
    let style = &mut reading.style;
    let has_halves = style.pieces.iter().any(|piece| piece.unfolded);
    let (pieces, mut placements) = copies::merged(std::mem::take(&mut style.pieces), rounding_mm, budget)?;
    placements.iter_mut().for_each(|placed| placed.pose = placed.pose.shifted(-cloth.bounds.min));
    let size = cloth.bounds.size();
    let marker = Marker::new(placements, size.x);

    style.pieces = pieces;
    style.warnings.push(cloth.note());
    style.warnings.push(WarningKind::Skipped.warning(
        "it is a marker, whose gap, nap, folded lay and other rules are not read; set them again, or open its project",
    ));
    if has_halves {
        let text = "its halves on the fold were made whole, so it opens as its pieces alone";
        style.warnings.push(WarningKind::Noted.warning(text));
    } else if marker.is_in_range() {
        style.warnings.extend(overlap::notes(&style.pieces, &marker, size.y, budget)?);
        reading.marker = Some(marker);
    }
    reading.style.stated.width = Some(size.y);
    reading.is_one_lay = true;
    reading.order_every_size();
    Ok(reading)
}

/// The cloth under drafts that have no frame, if they are packed as only a marker's copies are.
pub(super) fn cloth_under(drafts: &[Draft]) -> Option<Cloth> {
    let extent = is_packed(&drafts.iter().map(|draft| &draft.ring[..]).collect::<Vec<_>>())?;
    are_copies(&drafts.iter().collect::<Vec<_>>()).then(|| Cloth::covered(extent))
}

/// Whether the labels allow that each outline is one copy: none asks for more, or else the copies are all there.
pub(super) fn are_copies(drafts: &[&Draft]) -> bool {
    let mut namesakes: HashMap<_, usize> = HashMap::new();
    drafts.iter().for_each(|draft| *namesakes.entry((&draft.name, &draft.label.size)).or_default() += 1);
    drafts.iter().all(|draft| {
        let is_single = match draft.label.count() {
            Ok(Some(Count::Bare(count))) => count <= 1,
            Ok(Some(Count::Handed(quantity))) => quantity.total() <= 1,
            Ok(None) | Err(_) => true,
        };
        let is_whole = draft.label.said().fold.is_none() && draft.marks.fold.is_none();
        is_whole && (is_single || namesakes[&(&draft.name, &draft.label.size)] > 1)
    })
}

/// A cut-out with a piece in it is a hole.
fn open_filled_cut_outs(drafts: &mut [Draft], budget: &Budget) -> Result<(), Error> {
    let mut boxes: Vec<Bounds> = drafts.iter().map(|draft| lines::bounds(&draft.ring)).collect();
    boxes.sort_by(|a, b| a.min.x.total_cmp(&b.min.x));
    for draft in drafts {
        for ring in std::mem::take(&mut draft.marks.cut_outs) {
            let room = lines::bounds(&ring).grown(FINE_ROUNDING_MM);
            let [first, end] = [room.min.x, room.max.x].map(|x| boxes.partition_point(|it| it.min.x < x));
            let near = boxes.get(first..end).unwrap_or_default();
            budget.compare(near.len())?;
            let is_filled = near.iter().any(|&other| room.encloses(other));
            if is_filled { &mut draft.holes } else { &mut draft.marks.cut_outs }.push(ring);
        }
    }
    Ok(())
}

/// A label on a marker tells of the pattern, not of what is to be cut from this outline.
fn make_one_copy(draft: &mut Draft) {
    let Label { name, size, material, .. } = std::mem::take(&mut draft.label);
    draft.label = Label { name, size, material, quantity: Some("1,0".to_owned()), ..Label::default() };
    draft.marks.grain = Some(draft.marks.grain.map_or_else(|| along_the_cloth(&draft.ring), squared));
}

/// A piece with no grain line is cut as it lies.
fn along_the_cloth(ring: &[Point]) -> Segment {
    let bounds = lines::bounds(ring);
    let reach = point(bounds.size().x / 4.0, 0.0);
    Segment { from: bounds.centre() - reach, to: bounds.centre() + reach }
}

/// Takes the rounding out of a grain line that runs along or across the cloth.
fn squared(Segment { from, to }: Segment) -> Segment {
    const ROUNDING_MM: f64 = 0.03;
    let straightened = |start: f64, end: f64| if (end - start).abs() <= ROUNDING_MM { start } else { end };
    Segment { from, to: point(straightened(from.x, to.x), straightened(from.y, to.y)) }
}
