//! Vector PDF. `hayro_syntax` finds its objects; its pages are drawn here, laid together, and handed on as a sketch.

mod content;
mod dashes;
mod document;
mod font;
mod furniture;
mod grid;
mod kinds;
mod layers;
mod legend;
mod links;
mod page;
mod paging;
mod sheet;
mod sizes;
mod streams;
mod tokens;
mod tracing;
mod typing;
mod words;

pub(super) use document::recognises;
pub(super) use paging::holds_only_instructions;

use super::limits::{Budget, check_reach};
use super::linework::{Meaning, Note, Origin, Sketch, Stroke};
use super::loaded::{Notices, skip};
use super::scale::Scale;
use super::{Loaded, draft, plot};
use crate::geometry::{Point, point};
use crate::model::{Error, ImportOptions, WarningKind};
use document::POINT_MM;
use sheet::Sheet;

pub(super) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Loaded, Error> {
    let (budget, mut notices) = (Budget::default(), Notices::default());
    let document = document::open(bytes, &budget)?;
    let scale = Scale::known(Some(POINT_MM), options).unwrap_or_else(|| Scale::assumed(POINT_MM, "the point"));
    let factor = scale.mm_per_unit / POINT_MM;
    let sheet = paging::sheet(&document.pages, factor, &mut notices, options, &budget)?;
    let join_mm = options.join_mm.unwrap_or_else(|| options.join_tolerance().max(unseen_gap(&sheet)));
    let options = &ImportOptions { join_mm: Some(join_mm), ..options.clone() };
    let mut sketch = sketch(sheet, factor, notices, &budget)?;

    // A seller switches sizes off only so that one can be printed alone.
    let is_hidden = |layer: &str| document.hidden_layers.contains(layer) && layers::size_of(layer).is_none();
    let layers = sketch.choose_layers(&options.layers, is_hidden)?;
    let size_layers = sizes::among(&layers);
    if layers.iter().all(|layer| layer.chosen)
        && size_layers.is_empty()
        && let Some(mut marker) = plot::framed_marker(&sketch, options)?
    {
        scale.report(&mut marker.reading.style);
        return Ok(marker);
    }
    let drafts = match size_layers.is_empty() {
        true => sketch.drafts(options, &budget)?,
        false => sizes::drafts(&mut sketch, &size_layers, options, &budget)?,
    };
    let mut reading = draft::reading(drafts, None, sketch.notices, options, &budget)?;
    scale.report(&mut reading.style);
    Ok(Loaded { layers, skipped: sketch.skipped, ..reading.into() })
}

/// Patterns are drawn by eye with thick lines, which hide a gap of their own width.
fn unseen_gap(sheet: &Sheet) -> f64 {
    const WIDEST_MM: f64 = 1.5;
    const SHORTEST_SIDE_MM: f64 = 50.0;
    let sides = sheet.paths.iter().filter(|path| path.is_stroked && !path.is_closed());
    sides.filter(|path| path.reach() >= SHORTEST_SIDE_MM).map(|path| path.pen).fold(0.0, f64::max).min(WIDEST_MM)
}

fn sketch(mut sheet: Sheet, factor: f64, notices: Notices, budget: &Budget) -> Result<Sketch, Error> {
    // A PDF's numbers are rounded far more coarsely than this, and ends that were cut apart must meet again.
    let placed = |at: Point| point((at.x * factor * 1e4).round(), (at.y * factor * 1e4).round()) / 1e4;
    let mut sketch = Sketch { notices, skipped: sheet.skipped, ..Sketch::default() };
    let mut lines = words::lines_of(&sheet.letters);
    for sample in legend::take(&mut sheet.paths, &mut lines, budget)? {
        skip(&mut sketch.skipped, "line of the key to sizes", Some(sample.points));
    }
    let skipped_lines = sketch.skipped.iter_mut().flat_map(|kind| &mut kind.lines);
    skipped_lines.flatten().for_each(|at| *at = placed(*at));

    let (paths, mended) = dashes::mended(sheet.paths);
    if mended > 0 {
        let text = format!("rows of separate dashes were read as lines ({mended})");
        sketch.notices.warnings.push(WarningKind::Noted.warning(text));
    }
    for (rank, path) in paths.into_iter().enumerate() {
        let mut points: Vec<Point> = path.points.into_iter().map(placed).collect();
        points.dedup();
        check_reach(&points)?;
        let origin = Origin { layer: path.layer, name: None, group: 0, rank };
        sketch.strokes.extend((points.len() > 1).then_some(Stroke { points, origin }));
    }

    // The first text on a piece names it, and a name is usually set largest.
    lines.sort_by(|a, b| b.height.total_cmp(&a.height));
    for line in lines {
        if is_imprint(&line.text) || !sheet.tiles.is_empty() && is_tile_number(&line.text) {
            skip(&mut sketch.skipped, "text", None);
        } else {
            let meaning = Meaning::Words(line.text.into());
            sketch.notes.push(Note { at: placed(line.centre), layer: line.layer, meaning });
        }
    }
    Ok(sketch)
}

/// A seller's address or claim, which would pass for a piece's name.
fn is_imprint(text: &str) -> bool {
    let text = text.to_lowercase();
    let is_address = !text.contains(' ') && [".com", ".net", ".org", ".co.", "@"].iter().any(|it| text.contains(it));
    is_address || ["www.", "http", "©", "copyright"].iter().any(|start| text.starts_with(start))
}

/// Such as 12, B3 or 2-4.
fn is_tile_number(text: &str) -> bool {
    let digits = text.strip_prefix(|letter: char| letter.is_ascii_uppercase()).unwrap_or(text);
    (1..=5).contains(&digits.len()) && digits.chars().all(|letter| letter.is_ascii_digit() || letter == '-')
}
