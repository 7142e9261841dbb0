//! AAMA and ASTM D6673 files: one block for each piece and size, on layers with fixed meanings.

mod block;
mod boundary;
mod carry;
mod grade;
mod layer;
mod marker;
mod rules;
mod unmirrored;

use std::collections::{HashMap, HashSet};

use geo::AffineTransform;

use super::FindRules;
use super::document::{Block, Document};
use super::entity::{Entity, Shape};
use super::expand::{Expander, Figure, Item, uniform};
use crate::import::finished::{self, Cloth, FINE_ROUNDING_MM};
use crate::import::label::Label;
use crate::import::limits::{self, Budget};
use crate::import::loaded::skip;
use crate::import::scale::Scale;
use crate::import::{Loaded, draft};
use crate::model::{Error, ImportOptions, Warning, WarningKind};
use block::PieceBlock;

/// Numbered layers alone are not enough: there must be blocks with an outline, and a name or a garment's marks.
pub(super) fn recognises(document: &Document, options: &ImportOptions) -> bool {
    let is_mark = |entity: &Entity| match (&entity.shape, entity.layer.parse()) {
        (Shape::Point { .. }, Ok(layer::CORNERS | layer::CURVE_POINTS | layer::NOTCH)) => true,
        (Shape::Curve(curve), Ok(layer::GRAIN)) => curve.least_points() == 2,
        (Shape::Curve(_), Ok(layer::FINE_CUT)) => true,
        _ => false,
    };
    let mut outlined = document.blocks.iter().filter(|block| has_outline(block));
    outlined.any(|block| is_named(block) || options.layers.is_empty() && block.entities.iter().any(is_mark))
}

fn has_outline(block: &Block) -> bool {
    let is_cut = |entity: &Entity| matches!(entity.layer.parse(), Ok(layer::CUT | layer::FINE_CUT));
    block.entities.iter().any(|entity| matches!(entity.shape, Shape::Curve(_)) && is_cut(entity))
}

fn is_named(block: &Block) -> bool {
    let mut label = Label::default();
    block.entities.iter().flat_map(Entity::text_lines).any(|line| label.read_key(line) && label.name.is_some())
}

pub(super) fn read(
    document: &Document,
    style: &Label,
    scale: &Scale,
    options: &ImportOptions,
    find_rules: FindRules,
) -> Result<Loaded, Error> {
    let budget = Budget::default();
    let mut expander = Expander::new(document, &budget);
    let mut blocks = Vec::new();
    let mut loose = Vec::new();
    let placed = placed_blocks(&mut expander, uniform(scale.mm_per_unit), &mut loose)?;
    let is_ours = placed.iter().all(|(block, _)| block.name.to_uppercase().starts_with("PIECE_"));
    let own_frame = is_ours.then(|| marker::take_own_frame(&mut loose)).flatten();
    for (block, mm_from_drawn) in placed {
        let mut items = Vec::new();
        expander.expand(&block.entities, &mm_from_drawn, None, &mut items)?;
        // The label that Incertum prints on a copy repeats its name, which is no instruction.
        items.retain(|item| own_frame.is_none() || item.layer.parse() != Ok(layer::ANNOTATION));
        blocks.extend(PieceBlock::read(&block.name, items, &mm_from_drawn, options, &mut expander)?);
    }
    let cloth = own_frame.map(Cloth::framed).or_else(|| marker::take_cloth(&blocks, &mut loose, options));
    note_loose_lines(loose, &mut expander);
    let Expander { mut notices, skipped, .. } = expander;
    if !options.layers.is_empty() {
        notices.warnings.push(
            WarningKind::Skipped.warning("it is a garment file, whose layers have fixed meanings, so all were read"),
        );
    }

    if let Some(cloth) = cloth {
        let drafts = blocks.into_iter().map(PieceBlock::into_draft).collect();
        let reading = finished::reading(drafts, cloth, FINE_ROUNDING_MM, notices, options, &budget)?;
        return Ok(Loaded { skipped, ..reading.into() });
    }

    let stated_sample = style.sample_size.clone().filter(|size| !size.is_empty());
    let sample_size = stated_sample.or_else(|| blocks.iter().find_map(PieceBlock::size_if_sample));
    notices.warnings.extend(carry::to_other_sizes(&mut blocks, sample_size.as_deref(), &budget)?);
    notices.warnings.extend(take_category_as_material(&mut blocks));
    notices.warnings.extend(unstated_quantities(&blocks));
    let grading = grade::Grading { style, scale, sample_size: sample_size.as_deref(), find_rules, budget: &budget };
    let (drafts, sample_size) = grading.drafts(blocks, &mut notices.warnings)?;
    let reading = draft::reading(drafts, sample_size.as_deref(), notices, options, &budget)?;
    Ok(Loaded { skipped, ..reading.into() })
}

/// Each piece's block, and where it is inserted. What is drawn outside them goes to `loose`.
fn placed_blocks<'a>(
    expander: &mut Expander<'a>,
    mm_from_drawn: AffineTransform,
    loose: &mut Vec<Item>,
) -> Result<Vec<(&'a Block, AffineTransform)>, Error> {
    let document = expander.document;
    let is_piece: HashSet<*const Block> =
        document.blocks.iter().filter(|block| has_outline(block) || is_named(block)).map(std::ptr::from_ref).collect();
    let (mut placed, mut times_inserted) = (Vec::new(), HashMap::new());
    let mut waiting: Vec<_> = document.entities.iter().rev().map(|entity| (entity, mm_from_drawn, true)).collect();
    while let Some((entity, mm_from_drawn, outermost)) = waiting.pop() {
        let Shape::Insert(insert) = &entity.shape else {
            expander.expand(std::slice::from_ref(entity), &mm_from_drawn, None, loose)?;
            continue;
        };
        let times: &mut usize = times_inserted.entry(insert.block.to_uppercase()).or_default();
        let Some(block) = expander.block_of(insert, if outermost { *times } else { 0 }) else { continue };
        *times += 1;
        for placement in insert.placements(block) {
            let mm_from_block = placement.compose(&entity.in_drawing(&mm_from_drawn));
            expander.budget.draw(1 + block.entities.len())?;
            if is_piece.contains(&std::ptr::from_ref(block)) {
                placed.push((block, mm_from_block));
                limits::check_pieces(placed.len())?;
            } else {
                waiting.extend(block.entities.iter().rev().map(|entity| (entity, mm_from_block, false)));
            }
        }
    }

    // Some exporters write no inserts, or one for several blocks of a name.
    let inserted: HashSet<*const Block> = placed.iter().map(|(block, _)| std::ptr::from_ref(*block)).collect();
    for block in &document.blocks {
        if !is_piece.contains(&std::ptr::from_ref(block)) || inserted.contains(&std::ptr::from_ref(block)) {
            continue;
        }
        if inserted.is_empty() || times_inserted.contains_key(&block.name.to_uppercase()) {
            placed.push((block, mm_from_drawn));
        } else {
            let warning =
                WarningKind::Skipped.warning("its block is in the file but is never inserted, so it was not read");
            expander.notices.warnings.push(warning.of_piece(block.name.to_string()));
            skip(&mut expander.skipped, "block that is never inserted", None);
        }
    }
    limits::check_pieces(placed.len())?;
    Ok(placed)
}

fn note_loose_lines(loose: Vec<Item>, expander: &mut Expander) {
    let mut count = 0;
    for item in loose {
        if let Figure::Line(points) = item.figure {
            skip(&mut expander.skipped, "line outside every piece's block", Some(points));
            count += 1;
        }
    }
    if count > 0 {
        expander
            .notices
            .warnings
            .push(WarningKind::Skipped.warning(format!("lines outside every piece's block were skipped ({count})")));
    }
}

/// A category is usually a piece's own role, but one that most pieces share is their fabric.
fn take_category_as_material(blocks: &mut [PieceBlock]) -> Option<Warning> {
    let drafts = || blocks.iter().map(|block| &block.draft);
    let names: HashSet<&str> = drafts().map(|draft| draft.name.as_str()).collect();
    let mut names_by_category: HashMap<&str, HashSet<&str>> = HashMap::new();
    for draft in drafts() {
        names_by_category.entry(draft.label.category.as_deref()?).or_default().insert(&draft.name);
    }
    let most_shared = names_by_category.values().map(HashSet::len).max()?;
    let is_cut_from_named = |label: &Label| label.said().instructions.iter().any(|it| it.material.is_some());
    let has_material = drafts().any(|draft| draft.label.material.is_some() || is_cut_from_named(&draft.label));
    if has_material || most_shared < 2 || 2 * most_shared < names.len() {
        return None;
    }
    blocks.iter_mut().for_each(|block| block.draft.label.material = block.draft.label.category.clone());
    Some(WarningKind::Assumed.warning("it names no material, so each piece's Category was taken as its material"))
}

fn unstated_quantities(blocks: &[PieceBlock]) -> Vec<Warning> {
    let drafts = || blocks.iter().map(|block| &block.draft);
    let stated: HashSet<&str> = drafts().filter(|it| it.label.count() != Ok(None)).map(|it| it.name.as_str()).collect();
    if stated.is_empty() {
        return vec![WarningKind::Assumed.warning("it states no quantities, so one of each piece is ordered")];
    }
    let notice = |name: &String| WarningKind::Assumed.warning("it has no quantity, so one is ordered").of_piece(name);
    drafts().map(|draft| &draft.name).filter(|name| !stated.contains(name.as_str())).map(notice).collect()
}
