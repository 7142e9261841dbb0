//! Whether the blocks of a garment file are the copies on a finished marker.

use super::block::PieceBlock;
use crate::geometry::{Bounds, Point, signed_area};
use crate::import::dxf::expand::{Figure, Item};
use crate::import::finished::{self, Cloth};
use crate::import::lines;
use crate::import::linework::{Stroke, join};
use crate::model::ImportOptions;

/// A marker that Incertum wrote has the fabric's edge on a layer of its own, and its other lines on further ones.
pub(super) fn take_own_frame(loose: &mut Vec<Item>) -> Option<Bounds> {
    let frame: Vec<Item> = loose.extract_if(.., |item| item.layer.eq_ignore_ascii_case("FABRIC")).collect();
    let frame = Some(Bounds::of(frame.iter().filter_map(line).flatten().copied())).filter(|it| it.size().y > 0.0)?;
    loose.retain(|item| !["MARGINS", "FLAWS", "REPEAT", "MATCH_POINTS", "SPLICES"].contains(&&*item.layer));
    Some(frame)
}

/// The cloth under a marker that has only garment layers. Its frame is taken from the lines that are in no block.
pub(super) fn take_cloth(blocks: &[PieceBlock], loose: &mut Vec<Item>, options: &ImportOptions) -> Option<Cloth> {
    let texts =
        loose.iter().filter_map(|item| if let Figure::Text { text, .. } = &item.figure { Some(text) } else { None });
    let is_ours = texts.clone().any(|text| text.starts_with("Author: INCERTUM"));
    if !is_ours && !finished::are_copies(&blocks.iter().map(|block| &block.draft).collect::<Vec<_>>()) {
        return None;
    }
    let widths: Vec<f64> = texts.flat_map(|text| finished::stated_widths(text)).collect();
    let strokes = loose.iter().filter_map(line).map(|points| Stroke { points: points.clone(), origin: () });
    let area = |ring: &[Point]| signed_area(ring).abs();
    let closed = join(strokes.collect(), options.join_tolerance()).0;
    let largest = closed.iter().map(|ring| &ring.points[..]).max_by(|a, b| area(a).total_cmp(&area(b)));

    let mut outlines: Vec<&[Point]> = blocks.iter().map(|block| &block.draft.ring[..]).collect();
    outlines.sort_by(|a, b| area(b).total_cmp(&area(a)));
    let covered: f64 = outlines.iter().map(|ring| area(ring)).sum();
    // Sizes that are drawn over one another cover more than their frame.
    let is_frame = |frame: &&[Point]| {
        covered <= 1.01 * area(frame) && finished::frames(&[&[*frame], &outlines[..]].concat(), &widths) > 0
    };
    if let Some(frame) = largest.filter(is_frame).map(lines::bounds) {
        let is_inside = |at: Point| frame.grown(-1.0).contains(at);
        loose.retain(|item| line(item).is_none_or(|points| points.iter().copied().any(is_inside)));
        return Some(Cloth::framed(frame));
    }
    // Incertum's AAMA and ASTM files can have no frame, and are markers however loosely they are packed.
    let whole = Bounds::of(outlines.iter().copied().flatten().copied());
    let extent = if is_ours { whole } else { finished::is_packed(&outlines)? };
    Some(Cloth::stated(extent, &widths).unwrap_or(Cloth::covered(extent)))
}

fn line(item: &Item) -> Option<&Vec<Point>> {
    if let Figure::Line(points) = &item.figure { Some(points) } else { None }
}
