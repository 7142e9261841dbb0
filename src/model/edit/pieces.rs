//! Replaces, adds and deletes single pieces.

use std::sync::Arc;

use super::fabrics::provide_for_materials;
use crate::geometry::Bounds;
use crate::model::ids::next_number;
use crate::model::{
    Error, ErrorKind, Lay, Marker, Order, OrderLine, Piece, PieceId, Placement, Project, Warning, WarningKind,
};

pub(super) fn next_piece_id(project: &Project) -> PieceId {
    let pieces = project.styles.iter().flat_map(|style| style.pieces.iter().chain(&style.retired));
    PieceId(next_number(pieces.map(|piece| piece.id.0), 0))
}

pub(super) fn replace_piece(project: &mut Project, piece: Piece) -> Result<Vec<Warning>, Error> {
    let before = std::mem::replace(project.piece_mut(piece.id)?, piece.clone());
    if piece.title() != before.title() {
        check_unlike_others(project, &piece)?;
    }
    if piece.size != before.size {
        let ratios = project.lays.iter_mut().filter_map(|lay| Some(&mut lay.ratio.as_mut()?.garments));
        let colours = project.colours.iter_mut().map(|colour| &mut colour.garments);
        let is_new = !project.order.lines.iter().any(|line| line.covers(&piece));
        for order in ratios.chain(colours).chain([&mut project.order]).filter(|_| is_new) {
            order_like(order, &before, &piece);
        }
    }
    follow_on_markers(&mut project.lays, &before, &piece);
    let is_left_behind = |other: &Piece| other.style == before.style && other.size == before.size;
    let emptied = before.size.as_ref().filter(|_| piece.size != before.size && project.pieces().any(is_left_behind));
    let lack = |size| WarningKind::Doubtful.warning(format!("a garment of size {size} is now cut without it"));
    Ok(emptied.map(|size| lack(size).of_piece(&piece.name)).into_iter().collect())
}

/// Pieces of one name, size and material could not be told apart on a marker, or by a flag.
fn check_unlike_others(project: &Project, piece: &Piece) -> Result<(), Error> {
    let is_namesake =
        |other: &Piece| (other.style, &other.name, &other.size) == (piece.style, &piece.name, &piece.size);
    match project
        .pieces()
        .any(|other| other.id != piece.id && is_namesake(other) && other.materials() == piece.materials())
    {
        true => Err(piece.error(ErrorKind::BadValue, "another piece has that name and size", "Choose another")),
        false => Ok(()),
    }
}

/// A size that the order does not have yet gets as many garments as the piece was cut for.
fn order_like(order: &mut Order, before: &Piece, piece: &Piece) {
    if !order.lines.iter().any(|line| line.covers(piece)) {
        let garments = order.lines.iter().find(|line| line.covers(before)).map_or(0, |line| line.garments);
        order.lines.push(OrderLine { style: piece.style, size: piece.size.clone(), garments });
    }
}

pub(super) fn add_piece(project: &mut Project, piece: Piece) -> Result<(), Error> {
    let piece = Piece { id: next_piece_id(project), ..piece };
    check_unlike_others(project, &piece)?;
    if !project.order.lines.iter().any(|line| line.covers(&piece)) {
        project.order.lines.push(OrderLine { style: piece.style, size: piece.size.clone(), garments: 1 });
    }
    let style = project.style_mut(piece.style)?;
    style.pieces.push(Piece { file: style.file.clone(), json_id: None, ..piece });
    provide_for_materials(project);
    Ok(())
}

/// It keeps its id, so its pins and places are there if it is brought back.
pub(super) fn delete_piece(project: &mut Project, id: PieceId) -> Result<(), Error> {
    let mut piece = project.piece_mut(id)?.clone();
    if project.pieces().count() == 1 {
        return Err(piece.error(ErrorKind::BadValue, "it is the project's last piece", "Add another first"));
    }
    piece.corrections.is_deleted = true;
    let style = project.style_mut(piece.style)?;
    style.pieces.retain(|other| other.id != id);
    style.retired.push(piece);
    provide_for_materials(project);
    Ok(())
}

pub(super) fn bring_back_piece(project: &mut Project, id: PieceId) {
    for style in &mut project.styles {
        if let Some(index) = style.retired.iter().position(|piece| piece.id == id && piece.corrections.is_deleted) {
            let style = Arc::make_mut(style);
            let mut piece = style.retired.remove(index);
            piece.corrections.is_deleted = false;
            style.pieces.push(piece);
        }
    }
    provide_for_materials(project);
}

/// Keeps the piece's copies and pins where they lay, if its outline or grain has changed. Returns whether it has.
pub(super) fn follow_on_markers(lays: &mut [Lay], before: &Piece, piece: &Piece) -> bool {
    if piece.outline == before.outline && piece.grain_deg() == before.grain_deg() {
        return false;
    }
    let is_own = |placement: &Placement| placement.copy.piece == piece.id;
    let follow = |placements: &mut Vec<Placement>| {
        for placement in placements.iter_mut().filter(|placement| is_own(placement)) {
            *placement = relaid(*placement, before, piece);
        }
    };
    for lay in lays {
        follow(&mut lay.pins);
        if let Some(marker) = lay.marker.as_mut().filter(|marker| marker.placements.iter().any(is_own)) {
            let Marker { placements, .. } = Arc::make_mut(marker);
            follow(placements);
        }
    }
    true
}

/// A pose counts from the drawing's origin, and a piece may have been moved or turned in the drawing. This keeps its
/// middle where it lay, and its grain pointing as it did.
fn relaid(placement: Placement, before: &Piece, piece: &Piece) -> Placement {
    let middle_on_grain = |piece: &Piece| {
        let on_grain = piece.on_grain(false);
        on_grain.shifted(-Bounds::of(piece.outline.posed(on_grain)).centre())
    };
    Placement { pose: middle_on_grain(piece).then(middle_on_grain(before).inverse()).then(placement.pose), ..placement }
}
