//! Vector PDF. `hayro_syntax` finds its objects; its pages are drawn here, laid together, and handed on as a sketch.

mod booklet;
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
mod sketching;
mod streams;
mod tokens;
mod tracing;
mod typing;
mod words;

pub(super) use document::recognises;
pub(super) use paging::holds_only_instructions;

use super::asking::ask;
use super::limits::Budget;
use super::loaded::Notices;
use super::scale::{Scale, ScaleCheck};
use super::{Loaded, draft, plot};
use crate::model::{Error, ImportOptions};
use document::POINT_MM;

pub(super) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Loaded, Error> {
    let (budget, mut notices) = (Budget::default(), Notices::default());
    let document = document::open(bytes, &budget)?;
    let scale = Scale::known(Some(POINT_MM), options).unwrap_or_else(|| Scale::assumed(POINT_MM, "the point"));
    let factor = scale.mm_per_unit / POINT_MM;
    let (sheet, booklet) = paging::sheet(&document.pages, factor, &mut notices, options, &budget)?;
    let join_mm = options.join_mm.unwrap_or_else(|| options.join_tolerance().max(sketching::unseen_gap(&sheet)));
    let options = &ImportOptions { join_mm: Some(join_mm), ..options.clone() };
    let mut sketch = sketching::sketch(sheet, factor, notices, options, &budget)?;
    let on_instructions = booklet::scale_check(&booklet, factor, &budget)?;

    // A seller switches sizes off only so that one can be printed alone.
    let is_hidden = |layer: &str| document.hidden_layers.contains(layer) && layers::size_of(layer).is_none();
    let layers = sketch.choose_layers(&options.layers, is_hidden)?;
    let size_layers = sizes::among(&layers);
    if size_layers.is_empty()
        && let Some(mut marker) = plot::framed_marker(&sketch, options)?
    {
        scale.checked_by(on_instructions).report(&mut marker.reading.style);
        return Ok(Loaded { layers, ..marker });
    }
    let drafts = match size_layers.is_empty() {
        true => sketch.drafts(options, &budget)?,
        false => sizes::drafts(&mut sketch, &size_layers, options, &budget)?,
    };
    if let Some(question) =
        booklet::cutting_list(&booklet, &drafts).or_else(|| booklet::uncut_material(&booklet, &drafts))
    {
        ask(&mut sketch.notices.questions, question, options);
    }
    // A measure outweighs a stated ratio.
    let check = match sketch.scale_check {
        Some(ScaleCheck::Measure { .. }) => sketch.scale_check,
        ratio => on_instructions.or(ratio),
    };
    let mut reading = draft::reading(drafts, None, sketch.notices, options, &budget)?;
    scale.checked_by(check).report(&mut reading.style);
    Ok(Loaded { layers, skipped: sketch.skipped, ..reading.into() })
}
