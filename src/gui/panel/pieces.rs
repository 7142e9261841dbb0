//! The list of pieces, each with its thumbnail, size, quantity and warnings.

use std::collections::HashSet;

use egui::{Align, Label, Layout, Rect, RichText, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::controls::quantity_ui;
use super::editor::Page;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Fills, PiecePainter, as_cut};
use crate::gui::theme::{RADIUS, palette};
use crate::gui::widgets::{callout_ui, section_ui, segments_ui, small};
use crate::gui::wording::{material_title, style_prefix};
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Piece, PieceCopy, PieceId, WarningKind};

const ROW_HEIGHT: f32 = 38.0;
const QUANTITIES_WIDTH: f32 = 64.0;

#[derive(Default)]
pub(super) struct PieceList {
    lists_all: bool,
    /// The row that was clicked last, if its piece has no copy on this lay that could be selected in its place.
    clicked: Option<PieceId>,
}

/// A dialog that the user asks for.
pub(super) enum Opening<'a> {
    Fold(&'a Piece),
    Editor(Vec<PieceId>, Page),
}

struct Row<'a> {
    piece: &'a Piece,
    fill: egui::Color32,
    is_selected: bool,
    /// The list holds several, so each row names its own.
    mixes_materials: bool,
    prefix: &'a str,
}

impl PieceList {
    pub fn ui<'a>(&mut self, ui: &mut Ui, workspace: &'a Workspace, commands: &mut Commands) -> Option<Opening<'a>> {
        let (job, all) = (workspace.job(), &workspace.state().pattern().pieces);
        section_ui(ui, "Pieces", |ui| {
            if job.pieces.len() < all.len() {
                let options = [(false, "On this lay"), (true, &*format!("All {}", all.len()))];
                self.lists_all = segments_ui(ui, Some(self.lists_all), &options).unwrap_or(self.lists_all);
            }
        });
        let row =
            ui.allocate_ui_with_layout(vec2(ui.available_width(), 12.0), Layout::right_to_left(Align::Center), |ui| {
                ui.label(small(ui, "As drawn + mirrored"))
                    .on_hover_text("Copies of the piece in one garment. A change reaches its other sizes too.");
                let link = ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.link(RichText::new("Edit pieces…").small())
                });
                link.inner.on_hover_text("Names, grain, folds, seam allowance, notches; add and delete").clicked()
            });
        let listed: Vec<&Piece> =
            all.iter().filter(|piece| self.lists_all || job.find_piece(piece.id).is_some()).collect();

        let copies = workspace.copies().unwrap_or_default();
        let mut selected: HashSet<PieceId> =
            workspace.selection.iter().filter_map(|&copy| Some(copies.get(copy)?.piece)).collect();
        self.clicked.take_if(|_| !selected.is_empty());
        selected.extend(self.clicked);
        let materials: HashSet<_> = listed.iter().flat_map(|piece| &piece.cuts).map(|cut| &cut.material).collect();
        let (fills, prefix, mut opening) = (Fills::by_piece(job), style_prefix(workspace.state().pattern()), None);
        if row.inner {
            let mut chosen: Vec<&Piece> = Vec::new();
            for piece in listed.iter().filter(|piece| selected.contains(&piece.id)) {
                if !chosen.iter().any(|other| other.is_size_of(piece)) {
                    chosen.push(piece);
                }
            }
            chosen.extend(listed.first().filter(|_| selected.is_empty()));
            opening = Some(Opening::Editor(chosen.iter().map(|piece| piece.id).collect(), Page::Shape));
        }
        ui.spacing_mut().item_spacing.y = 2.0;
        for piece in listed {
            let (is_selected, (_, rect)) =
                (selected.contains(&piece.id), ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT)));
            if ui.is_rect_visible(rect) {
                let row = Row {
                    piece,
                    fill: fills.of_piece(piece.id),
                    is_selected,
                    mixes_materials: materials.len() > 1,
                    prefix,
                };
                let child = UiBuilder::new().scope_id(ui.scope_id().with(("piece", piece.id))).max_rect(rect);
                self.row_ui(&mut ui.new_child(child), &row, workspace, commands);
            }
            let has_rules = piece.rules != Default::default();
            if has_rules || (is_selected && selected.len() == 1) {
                let title = if has_rules { "Has rules of its own…" } else { "Materials and rules of this piece…" };
                if ui.link(RichText::new(title).small()).clicked() {
                    opening = Some(Opening::Editor(vec![piece.id], Page::Rules));
                }
            }
            if wants_fold_ui(ui, piece, workspace) {
                opening = Some(Opening::Fold(piece));
            }
        }
        opening
    }

    fn row_ui(&mut self, ui: &mut Ui, row: &Row, workspace: &Workspace, commands: &mut Commands) {
        let (&Row { piece, is_selected, .. }, rect, pattern) = (row, ui.max_rect(), workspace.state().pattern());
        let response = ui.interact(rect, ui.scope_id().with("row"), Sense::click());
        response
            .widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, format!("Select {}", piece.title())));
        if is_selected || response.hovered() {
            ui.painter().rect_filled(rect, RADIUS, if is_selected { palette(ui).selected } else { palette(ui).card });
        }
        if response.on_hover_text(piece.title()).clicked() {
            let copies = workspace.copies().unwrap_or_default().iter().enumerate();
            let own: Vec<usize> = copies.filter(|(_, copy)| copy.piece == piece.id).map(|(number, _)| number).collect();
            self.clicked = (own.is_empty() && !is_selected).then_some(piece.id);
            commands.push(Command::Select(if is_selected { Vec::new() } else { own }));
        }

        let placement = as_cut(&workspace.sprites, pattern, PieceCopy::first_of(piece.id));
        let pieces = PiecePainter { painter: ui.painter(), sprites: &workspace.sprites, job: pattern };
        let size = workspace.units_of(pattern).size(pieces.bounds([&placement]).size());
        pieces.paint_thumbnail(Rect::from_min_size(rect.min + vec2(3.0, 4.0), vec2(40.0, 30.0)), placement, row.fill);

        let words = rect.with_min_x(rect.left() + 50.0).with_max_x(rect.right() - QUANTITIES_WIDTH - 6.0);
        let words = &mut ui.new_child(UiBuilder::new().max_rect(words.shrink2(vec2(0.0, 4.0))));
        words.spacing_mut().item_spacing.y = 1.0;
        let materials = piece
            .cuts
            .iter()
            .filter(|_| row.mixes_materials)
            .map(|cut| material_title(workspace.project(), &cut.material));
        let facts: Vec<String> =
            [size].into_iter().chain(materials).chain(piece.unfolded.then(|| "unfolded".into())).collect();
        words.add(Label::new(&piece.title()[row.prefix.len()..]).truncate());
        words.add(Label::new(small(ui, facts.join(" · "))).truncate());

        let counts = UiBuilder::new().max_rect(rect.shrink(2.0)).layout(Layout::right_to_left(Align::Center));
        commands.extend(counts_ui(&mut ui.new_child(counts), piece, workspace).map(Command::Edits));
    }
}

/// Edits the piece's only cut, or its only one on this lay. With several there is just their sum to show.
fn counts_ui(ui: &mut Ui, piece: &Piece, workspace: &Workspace) -> Option<Vec<Edit>> {
    let (mut cuts, material) = (piece.cuts.clone(), &workspace.job().fabric.material);
    let mut editable: Vec<_> =
        cuts.iter_mut().filter(|cut| piece.cuts.len() == 1 || material.serves_for(&cut.material)).collect();
    let name = format!("of {}", piece.title());
    match editable.as_mut_slice() {
        [only] => quantity_ui(ui, &mut only.quantity, &name),
        _ => {
            ui.disable();
            quantity_ui(ui, &mut piece.quantity(), &name);
        }
    }
    // Sizes whose quantities differ from this one's, as on a finished marker, keep their own.
    let alike = workspace.project().pieces().filter(|other| other.is_size_of(piece) && other.cuts == piece.cuts);
    (cuts != piece.cuts).then(|| alike.map(|size| Edit::SetCuts(size.id, cuts.clone())).collect())
}

/// Shows the piece's warnings, and returns whether the user wants to pick its fold.
fn wants_fold_ui(ui: &mut Ui, piece: &Piece, workspace: &Workspace) -> bool {
    let (notes, warnings): (Vec<_>, Vec<_>) = piece.warnings.iter().partition(|it| it.kind == WarningKind::Noted);
    for note in notes {
        ui.label(small(ui, workspace.wording().sentence(&note.text)));
    }
    let mut lines: Vec<_> = warnings.iter().map(|warning| workspace.wording().sentence(&warning.text)).collect();
    if lines.is_empty() && piece.fold_missing {
        lines.push("Its fold is named but not drawn.".to_owned());
    }
    let mut wants_fold = false;
    if !lines.is_empty() {
        callout_ui(ui, palette(ui).warning, &lines.join("\n"), |ui| {
            let name = format!("Pick the fold of {}", piece.title());
            wants_fold = piece.fold_missing && ui.button("Pick the fold…").accessible_name(name).clicked();
        });
    }
    wants_fold
}
