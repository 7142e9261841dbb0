//! The pieces to choose among, a row for all the sizes of each, and those that were deleted.

use std::collections::HashMap;

use egui::{Button, Checkbox, ScrollArea, Ui};

use crate::gui::command::{Command, Commands};
use crate::gui::widgets::{section_ui, small};
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Piece, PieceId};

pub(super) fn list_ui(ui: &mut Ui, chosen: &mut Vec<PieceId>, workspace: &Workspace, commands: &mut Commands) {
    let (project, rows) = (workspace.project(), by_piece(workspace.project().pieces()));
    // The size that is on the lay stands for the rest.
    let shown =
        |sizes: &[&Piece]| sizes.iter().find(|it| workspace.job().find_piece(it.id).is_some()).unwrap_or(&sizes[0]).id;
    section_ui(ui, "Pieces", |ui| {
        if ui.link(small(ui, "all")).accessible_name("Edit all pieces").clicked() {
            *chosen = rows.iter().map(|sizes| shown(sizes)).collect();
        }
    });
    ScrollArea::vertical().id_salt("pieces").auto_shrink(false).show(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        for sizes in &rows {
            let (name, is_own) = (&sizes[0].name, |id: &PieceId| sizes.iter().any(|size| size.id == *id));
            let mut is_chosen = chosen.iter().any(is_own);
            ui.horizontal(|ui| {
                if ui.add(Checkbox::without_text(&mut is_chosen)).accessible_name(format!("Also edit {name}")).changed()
                {
                    chosen.retain(|id| !is_own(id));
                    chosen.extend(is_chosen.then(|| shown(sizes)));
                }
                if ui.add(Button::selectable(is_chosen, name)).accessible_name(format!("Edit {name}")).clicked() {
                    *chosen = vec![shown(sizes)];
                }
            });
        }
        let retired = project.styles.iter().flat_map(|style| &style.retired);
        let deleted = by_piece(retired.filter(|piece| piece.corrections.is_deleted));
        if !deleted.is_empty() {
            section_ui(ui, "Deleted", |_| ());
        }
        for sizes in deleted {
            if ui.link(format!("Bring back {}", sizes[0].name)).clicked() {
                commands.push(Command::Edits(sizes.iter().map(|size| Edit::BringBackPiece(size.id)).collect()));
            }
        }
    });
}

/// Each piece with its other sizes.
fn by_piece<'a>(pieces: impl Iterator<Item = &'a Piece>) -> Vec<Vec<&'a Piece>> {
    let (mut rows, mut row_of_name) = (Vec::<Vec<&Piece>>::new(), HashMap::new());
    for piece in pieces {
        let row = row_of_name.entry((piece.style, &piece.name, piece.materials())).or_insert(rows.len());
        if rows.get(*row).is_some_and(|sizes| !piece.is_size_of(sizes[0])) {
            *row = rows.len();
        }
        rows.resize_with(rows.len().max(*row + 1), Vec::new);
        rows[*row].push(piece);
    }
    rows
}
