//! Puts a new reading of a file in the place of the earlier one, and carries the user's work over to it.

use std::collections::HashSet;
use std::sync::Arc;

use super::adding::free_file_name;
use super::changes::{Changes, listing};
use super::fabrics::{is_cut_from, provide_for_materials, take_stated};
use super::pieces::{follow_on_markers, next_piece_id};
use super::predecessors::{models_for_new_sizes, predecessors};
use crate::model::{
    Error, ErrorKind, Length, Material, Order, Piece, PieceId, Project, Provenance, Reading, Style, StyleId, Unit,
    Warning, WarningKind, distinct, message, same_word,
};

pub(super) fn reload_style(project: &mut Project, id: StyleId, mut reading: Reading) -> Result<Vec<Warning>, Error> {
    let Some(index) = project.styles.iter().position(|style| style.id == id) else {
        return Err(ErrorKind::BadValue.error("that file is no longer in the project", "Add it again"));
    };
    // A JSON file's numbers are never rescaled while it is alone, so that its result keeps its coordinates.
    if project.styles.len() == 1 && reading.unit != project.unit {
        convert(project, reading.unit)?;
    }
    reading.convert_to(project.unit)?;
    let first_free = next_piece_id(project);
    let earlier = project.styles.remove(index);
    reading.name_file(&free_file_name(project, &reading.style.file));

    spell_materials_as_before(&mut reading.style, &earlier);

    let is_from_file = |piece: &&Piece| piece.corrections.provenance != Provenance::Added;
    let former: Vec<&Piece> = earlier.pieces.iter().chain(&earlier.retired).filter(is_from_file).collect();
    let predecessors = predecessors(&reading.style.pieces, &former);
    let mut free_ids = (first_free.0..).map(PieceId);
    let ids: Vec<PieceId> =
        predecessors.iter().flat_map(|found| found.map(|piece| piece.id).or_else(|| free_ids.next())).collect();
    reading.renumber(id, |number| ids[number.0 as usize]);

    let mut changes = Changes::default();
    let deleted = names_kept_deleted(&reading.style.pieces, &predecessors);
    let models = models_for_new_sizes(&reading.style.pieces, &predecessors, &former);
    for ((piece, predecessor), model) in reading.style.pieces.iter_mut().zip(predecessors).zip(models) {
        match (predecessor, model) {
            (Some(before), _) if before.corrections.is_deleted => {
                take_users_work(before, piece, &mut Changes::default());
                piece.corrections.is_deleted = deleted.contains(&piece.name);
                let list = if piece.corrections.is_deleted { &mut changes.deleted } else { &mut changes.new };
                list.push(piece.name.clone());
            }
            (Some(before), _) => carry_over(before, piece, project, &mut changes),
            (None, Some(model)) => {
                take_users_work(model, piece, &mut changes);
                piece.corrections.is_deleted = model.corrections.is_deleted && deleted.contains(&piece.name);
                changes.new_sizes.extend(piece.size.clone());
            }
            (None, None) => changes.new.push(piece.name.clone()),
        }
    }
    let style = &mut reading.style;
    let added = added_pieces(&earlier, &style.pieces, free_ids);
    style.pieces.extend(added.into_iter().map(|piece| Piece { file: style.file.clone(), ..piece }));
    let kept: HashSet<PieceId> = style.pieces.iter().map(|piece| piece.id).collect();
    changes.gone = earlier.pieces.iter().filter(|piece| !kept.contains(&piece.id)).map(Piece::title).collect();
    style.retired =
        earlier.pieces.iter().chain(&earlier.retired).filter(|it| !kept.contains(&it.id)).cloned().collect();
    if style.pieces.iter().all(|piece| piece.corrections.is_deleted) && project.pieces().next().is_none() {
        return Err(ErrorKind::BadValue
            .error("you have deleted every piece of it", "Bring one back")
            .in_file(&style.file));
    }
    style.retired.extend(style.pieces.extract_if(.., |piece| piece.corrections.is_deleted));
    for lost in &mut style.lost {
        lost.is_done_without = earlier.lost.iter().any(|before| before.is_done_without && before.name == lost.name);
    }

    let mut warnings = changes.warnings();
    warnings.extend(extend_order(&mut project.order, reading.order, &earlier));
    warnings.extend(follow_stated(project, &earlier, &reading.style));
    let file = reading.style.file.clone();
    project.styles.insert(index, Arc::new(reading.style));
    provide_for_materials(project);
    if earlier.stated != project.styles[index].stated {
        warnings.extend(take_stated(project, &[id], |fabric| fabric.width_assumed));
    }
    Ok(warnings.into_iter().map(|warning| warning.in_file(&file)).collect())
}

/// A material whose name has changed only in its letter case stays with its fabric.
fn spell_materials_as_before(style: &mut Style, earlier: &Style) {
    let (before, now) = (earlier.materials(), style.materials());
    let vanished: Vec<&str> = before.iter().filter(|it| !now.contains(it)).filter_map(Material::name).collect();
    let of_pieces =
        style.pieces.iter_mut().flat_map(|piece| &mut piece.cuts).filter_map(|cut| match &mut cut.material {
            Material::Named(name) => Some(name),
            _ => None,
        });
    for name in of_pieces.chain(style.lost.iter_mut().flat_map(|lost| &mut lost.material)) {
        if let Some(spelling) = vanished.iter().find(|spelling| same_word(spelling, name)) {
            *name = spelling.to_string();
        }
    }
}

/// `model` is the same piece in an earlier reading, or in another size.
fn take_users_work(model: &Piece, piece: &mut Piece, changes: &mut Changes) {
    piece.rules = piece.rules_like(model, &model.rules);
    if model.corrections.cuts && piece.cuts != model.cuts {
        changes.overruled.push(piece.name.clone());
        piece.cuts.clone_from(&model.cuts);
        piece.corrections.cuts = true;
    }
}

fn carry_over(before: &Piece, piece: &mut Piece, project: &mut Project, changes: &mut Changes) {
    take_users_work(before, piece, changes);
    if piece.cuts != before.cuts {
        changes.recut.push(format!("{} (was {}, now {})", piece.name, before.cuts_in_words(), piece.cuts_in_words()));
    }
    if piece.name != before.name {
        changes.renamed.push(format!("{} (was {})", piece.name, before.name));
    }
    if piece.turning != before.turning || piece.holes != before.holes {
        changes.redrawn.push(piece.name.clone());
    }
    if follow_on_markers(&mut project.lays, before, piece) {
        changes.redrawn.push(piece.name.clone());
    }
}

/// The names of the pieces that stay deleted, in all their sizes. One that no longer resembles what the user deleted
/// may be something else, and returns.
fn names_kept_deleted(pieces: &[Piece], predecessors: &[Option<&Piece>]) -> HashSet<String> {
    let stays = |(piece, before): &(&Piece, &Option<&Piece>)| {
        before.is_some_and(|before| before.corrections.is_deleted && before.as_read().resembles(piece.as_read()))
    };
    pieces.iter().zip(predecessors).filter(stays).map(|(piece, _)| piece.name.clone()).collect()
}

/// The pieces that the user added, and each of those that was in every size also in the sizes that are new.
fn added_pieces(earlier: &Style, read: &[Piece], mut free_ids: impl Iterator<Item = PieceId>) -> Vec<Piece> {
    let is_added = |piece: &&Piece| piece.corrections.provenance == Provenance::Added;
    let mut added: Vec<Piece> = earlier.pieces.iter().filter(is_added).cloned().collect();
    let sizes_of = |pieces: &[Piece]| -> Vec<String> {
        distinct(pieces.iter().filter_map(|piece| piece.size.as_deref())).into_iter().map(Into::into).collect()
    };
    let (before, now) = (sizes_of(&earlier.pieces), sizes_of(read));
    for model in earlier.pieces.iter().filter(is_added).filter(|piece| piece.size.as_ref() == before.last()) {
        if added.iter().filter(|piece| piece.is_size_of(model)).count() == before.len() {
            let new_sizes = now.iter().filter(|size| !before.contains(size)).zip(&mut free_ids);
            added.extend(new_sizes.map(|(size, id)| Piece { id, size: Some(size.clone()), ..model.clone() }));
        }
    }
    // A size that is no longer read must not be cut as just these.
    added.retain(|piece| piece.size.as_ref().is_none_or(|size| now.contains(size) || now.is_empty()));
    added
}

/// A new size is not ordered, unless none of the sizes that were ordered is left.
fn extend_order(order: &mut Order, read: Order, earlier: &Style) -> Option<Warning> {
    let is_ordered = |line| order.garments_like(line) > 0;
    let keeps_a_size = read.lines.iter().any(|line| line.size.is_some() && is_ordered(line));
    let was_cut =
        |line: &&crate::model::OrderLine| line.garments > 0 && earlier.pieces.iter().any(|it| line.covers(it));
    let gone = order.lines.iter().filter(was_cut).filter(|line| read.line_like(line).is_none());
    let gone: Vec<String> = gone.filter_map(|line| line.size.clone()).collect();
    for mut line in read.lines {
        if order.line_like(&line).is_none() {
            if keeps_a_size && line.size.is_some() {
                line.garments = 0;
            }
            order.lines.push(line);
        }
    }
    listing("these sizes were ordered but are no longer read, so they are not cut", &gone)
}

/// A fabric that still has the width or the gap which the file stated follows the file.
fn follow_stated(project: &mut Project, earlier: &Style, style: &Style) -> Vec<Warning> {
    let (mut warnings, unit) = (Vec::new(), project.unit);
    for fabric in project.fabrics.iter_mut().filter(|fabric| is_cut_from(earlier, &fabric.material)) {
        let stated_gap = |style: &Style| Some(style.stated.gap).filter(|&gap| gap > 0.0);
        for (rule, value, before, now) in [
            ("fabric width", &mut fabric.width, earlier.stated.width, style.stated.width),
            ("gap", &mut fabric.gap, stated_gap(earlier), stated_gap(style)),
        ] {
            if let Some(now) = now.filter(|&now| before == Some(*value) && now != *value) {
                *value = now;
                let text = message![format!("its {rule} is now "), Length::new(now, unit)];
                warnings.push(WarningKind::Changed.warning(text));
            }
        }
    }
    crate::model::drop_repeats(&mut warnings);
    warnings
}

fn convert(project: &mut Project, unit: Unit) -> Result<(), Error> {
    let (from, factor) = (project.unit, project.unit.convert(1.0, unit));
    for style in &mut project.styles {
        Arc::make_mut(style).convert(from, unit)?;
    }
    for fabric in &mut project.fabrics {
        fabric.convert(from, unit)?;
    }
    for lay in &mut project.lays {
        lay.pins = lay.pins.iter().map(|pin| pin.scaled(factor)).collect();
        lay.marker = lay.marker.take().map(|marker| Arc::new(marker.scaled(factor)));
    }
    project.unit = unit;
    Ok(())
}
