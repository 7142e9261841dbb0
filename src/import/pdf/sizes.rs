//! Reads a drawing with a layer for each size. Each size is its layer together with all that are no size.

use std::collections::HashSet;

use super::layers::size_of;
use super::page::common;
use crate::geometry::Bounds;
use crate::import::draft::Draft;
use crate::import::label::Label;
use crate::import::limits::{self, Budget};
use crate::import::linework::Sketch;
use crate::import::{Layer, lines};
use crate::model::{Error, ImportOptions, WarningKind};

const MOST_SIZES: usize = 100;
/// The share of their joint box that one piece has in common in two sizes.
const LEAST_OVERLAP: f64 = 0.4;

/// The chosen layers that are sizes, each with its size. One such name alone is no sign of sizes.
pub(super) fn among(layers: &[Layer]) -> Vec<(String, String)> {
    let sized: Vec<_> = layers.iter().filter_map(|layer| Some((layer, size_of(&layer.name)?))).collect();
    let is_graded = (2..=MOST_SIZES).contains(&sized.len());
    let chosen = sized.into_iter().filter(|(layer, _)| is_graded && layer.chosen);
    chosen.map(|(layer, size)| (layer.name.clone(), size)).collect()
}

pub(super) fn drafts(
    sketch: &mut Sketch,
    layers: &[(String, String)],
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Vec<Draft>, Error> {
    let mut sizes: Vec<&str> = layers.iter().map(|(_, size)| size.as_str()).collect();
    sizes.sort_by_key(|size| order(size));
    sizes.dedup();
    let (strokes, notes) = (std::mem::take(&mut sketch.strokes), std::mem::take(&mut sketch.notes));
    let mut all: Vec<Vec<Draft>> = Vec::new();
    for &size in &sizes {
        let is_drawn = |layer: &str| layers.iter().all(|(name, other)| name != layer || other == size);
        sketch.strokes = strokes.iter().filter(|stroke| is_drawn(&stroke.origin.layer)).cloned().collect();
        sketch.notes = notes.iter().filter(|note| is_drawn(&note.layer)).cloned().collect();
        budget.draw(sketch.strokes.iter().map(|stroke| stroke.points.len()).sum::<usize>() + sketch.notes.len())?;
        let lost_before = sketch.notices.lost.len();
        let mut drafts = sketch.drafts(options, budget)?;
        sketch.notices.lost[lost_before..].iter_mut().for_each(|lost| lost.size = Some(size.to_owned()));
        drafts.iter_mut().for_each(|draft| draft.label.size = Some(size.to_owned()));
        all.push(drafts);
        limits::check_pieces(all.iter().map(Vec::len).sum())?;
    }
    name_alike(&mut all, budget)?;
    for kind in sketch.skipped.iter_mut().filter(|kind| kind.lines.len() == kind.count) {
        let mut seen = HashSet::new();
        kind.lines.retain(|line| seen.insert(line.iter().map(|&at| lines::cell(at, 0.001)).collect::<Vec<_>>()));
        kind.count = kind.lines.len();
    }
    let text = format!("its layers were read as the sizes {}, each with the other layers", sizes.join(", "));
    sketch.notices.warnings.push(WarningKind::Noted.warning(text));
    Ok(all.into_iter().flatten().collect())
}

/// Numbers rise, and so do XS, S, M, L and XL.
fn order(size: &str) -> (i64, String) {
    let size = size.to_uppercase();
    let number: Option<i32> = size.split(|letter: char| !letter.is_ascii_digit()).next().and_then(|it| it.parse().ok());
    let extra = number.map_or(size.matches('X').count() as i64, i64::from);
    let rank = match size.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == 'X') {
        "S" | "SMALL" => -1 - extra,
        "L" | "LARGE" => 1 + extra,
        "" if size.ends_with('X') => 1 + extra,
        _ => number.map_or(0, i64::from),
    };
    (rank, size)
}

/// A label may lie on one size's layer, or inside the large sizes only, and unnamed pieces are numbered within their
/// size. So pieces that lie on one another share the name and the label of the best labelled.
fn name_alike(sizes: &mut [Vec<Draft>], budget: &Budget) -> Result<(), Error> {
    // For each piece, its box in the last size that had it, and its place in each size.
    let mut pieces: Vec<(Bounds, Vec<(usize, usize)>)> = Vec::new();
    for (size, drafts) in sizes.iter().enumerate() {
        budget.compare(drafts.len() * (pieces.len() + drafts.len()))?;
        for (index, draft) in drafts.iter().enumerate() {
            let own = lines::bounds(&draft.ring);
            let overlap = |other: Bounds| common(own, other).area() / own.union(other).area();
            let free = pieces.iter_mut().filter(|(_, places)| places.last().is_some_and(|last| last.0 < size));
            let near = free.filter(|(other, _)| other.meets(own) && overlap(*other) >= LEAST_OVERLAP);
            match near.max_by(|a, b| overlap(a.0).total_cmp(&overlap(b.0))) {
                Some((bounds, places)) => {
                    *bounds = own;
                    places.push((size, index));
                }
                None => pieces.push((own, vec![(size, index)])),
            }
        }
    }
    for (number, (_, places)) in (1..).zip(&pieces) {
        let worth = |label: &&Label| (label.name.is_some(), label.count() != Ok(None), label.said().title.is_some());
        let labels = places.iter().map(|&(size, index)| &sizes[size][index].label);
        let Some(best) = labels.max_by_key(worth).cloned() else { continue };
        let name = best.name.clone().or(best.said().title).unwrap_or_else(|| format!("piece {number}"));
        for &(size, index) in places {
            sizes[size][index].name.clone_from(&name);
            sizes[size][index].label.inherit(&best);
        }
    }
    Ok(())
}
