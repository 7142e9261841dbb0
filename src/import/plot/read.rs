//! Reads a trace as a finished marker, or else as loose pieces.

use std::rc::Rc;

use super::loops;
use super::sorting::{Linework, Sorted};
use super::trace::{Path, Text, Tool, Trace};
use crate::geometry::{Bounds, Point};
use crate::import::finished::{self, Cloth, FINE_ROUNDING_MM};
use crate::import::limits::Budget;
use crate::import::linework::{Meaning, Note, Origin, Sketch, Stroke};
use crate::import::{Loaded, draft, lines};
use crate::model::{Error, ImportOptions};

/// What a knife cuts is always a marker. What a pen draws is one if a frame, a header or its packing says so.
pub(super) fn read(trace: Trace, rounding_mm: f64, options: &ImportOptions, budget: &Budget) -> Result<Loaded, Error> {
    let widths = stated_widths(&trace);
    let linework = Linework::of(&trace.paths, &widths, options)?;
    let (frame, sorted) = (linework.frame, linework.sorted(&trace, options, budget)?);
    let rings: Vec<&[Point]> = sorted.drafts.iter().map(|draft| &draft.ring[..]).collect();
    let extent = rings.iter().fold(Bounds::EMPTY, |extent, ring| extent.union(lines::bounds(ring)));
    let is_cut = trace.paths.iter().any(|path| path.tool == Tool::Knife);
    let stated = || Cloth::stated(extent, &widths).filter(|_| is_cut || rings.len() > 1);
    let covered = || (is_cut || finished::is_packed(&rings).is_some()).then(|| Cloth::covered(extent));
    // Loose pieces may fill a border or name a width too, but then their labels ask for more than is drawn.
    let is_headed = frame.is_some_and(|frame| widths.iter().any(|width| (width - frame.size().y).abs() <= 1.0));
    let may_be_marker = is_cut
        || options.layers.is_empty()
            && options.pieces_at.is_empty()
            && (is_headed || finished::are_copies(&sorted.drafts.iter().collect::<Vec<_>>()));
    match frame.map(Cloth::framed).or_else(stated).or_else(covered).filter(|_| may_be_marker) {
        Some(cloth) => marker(sorted, cloth, rounding_mm, options, budget),
        None => loose_pieces(trace, options, budget),
    }
}

/// A plain drawing as a finished marker, if it has a marker's frame.
pub(in crate::import) fn framed_marker(sketch: &Sketch, options: &ImportOptions) -> Result<Option<Loaded>, Error> {
    let budget = Budget::default();
    budget.draw(sketch.strokes.iter().map(|stroke| stroke.points.len()).sum())?;
    let path = |stroke: &Stroke<Origin>| Path {
        points: stroke.points.clone(),
        tool: Tool::Pen(1),
        group: stroke.origin.group,
    };
    let text = |note: &Note| match &note.meaning {
        Meaning::Keys(words) | Meaning::Words(words) => {
            Some(Text { at: Some(note.at), words: crate::import::text::words(words)?, group: 0 })
        }
        _ => None,
    };
    let grain = |note: &Note| if let Meaning::Grain(line) = note.meaning { Some(line) } else { None };
    let trace = Trace {
        grains: sketch.notes.iter().filter_map(grain).collect(),
        paths: sketch.strokes.iter().map(path).collect(),
        texts: sketch.notes.iter().filter_map(text).collect(),
        notices: sketch.notices.clone(),
        skipped: sketch.skipped.clone(),
        ..Trace::default()
    };
    let linework = Linework::of(&trace.paths, &stated_widths(&trace), options)?;
    let Some(frame) = linework.frame.filter(|_| options.pieces_at.is_empty()) else { return Ok(None) };
    let sorted = linework.sorted(&trace, options, &budget)?;
    if !finished::are_copies(&sorted.drafts.iter().collect::<Vec<_>>()) {
        return Ok(None);
    }
    marker(sorted, Cloth::framed(frame), FINE_ROUNDING_MM, options, &budget).map(Some)
}

fn stated_widths(trace: &Trace) -> Vec<f64> {
    trace.texts.iter().flat_map(|text| finished::stated_widths(&text.words)).collect()
}

fn marker(
    sorted: Sorted,
    cloth: Cloth,
    rounding_mm: f64,
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Loaded, Error> {
    let Sorted { drafts, notices, skipped } = sorted;
    Ok(Loaded { skipped, ..finished::reading(drafts, cloth, rounding_mm, notices, options, budget)?.into() })
}

/// As any other plain drawing, with a layer for each pen.
fn loose_pieces(trace: Trace, options: &ImportOptions, budget: &Budget) -> Result<Loaded, Error> {
    let mut sketch = Sketch { notices: trace.notices, skipped: trace.skipped, ..Sketch::default() };
    for (rank, Path { points, tool, group }) in trace.paths.into_iter().enumerate() {
        let layer: Rc<str> = if let Tool::Pen(number) = tool { format!("pen {number}").into() } else { "knife".into() };
        for mut points in loops::split(&points) {
            let is_closed = points.first() == points.last();
            if is_closed {
                points.pop();
                let slits = loops::take_slits(&mut points);
                sketch.notes.extend(slits.iter().map(|&[edge, tip]| Note {
                    at: edge + (tip - edge) * 0.01,
                    layer: layer.clone(),
                    meaning: Meaning::Notch,
                }));
                points = lines::closed(points);
            }
            sketch.strokes.push(Stroke { points, origin: Origin { layer: layer.clone(), name: None, group, rank } });
        }
    }
    let note =
        |text: Text| Some(Note { at: text.at?, layer: "text".into(), meaning: Meaning::Words(text.words.into()) });
    sketch.notes.extend(trace.texts.into_iter().filter_map(note));
    let layers = sketch.choose_layers(&options.layers, |_| false)?;
    let drafts = sketch.drafts(options, budget)?;
    let reading = draft::reading(drafts, None, sketch.notices, options, budget)?;
    Ok(Loaded { reading, layers, skipped: sketch.skipped })
}
