//! The list of pieces, each with its thumbnail, size, quantity and warnings.

use std::collections::HashSet;

use egui::{Align, Label, Layout, Rect, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::order::count_field;
use crate::gui::draw::{Fills, PiecePainter, as_cut};
use crate::gui::theme::{RADIUS, palette};
use crate::gui::widgets::{callout_ui, section_ui, segments_ui, small};
use crate::gui::wording::{material_title, sentence, style_prefix};
use crate::gui::workspace::Workspace;
use crate::model::{Job, PieceCopy};

const ROW_HEIGHT: f32 = 38.0;
const QUANTITIES_WIDTH: f32 = 64.0;

struct Row<'a> {
    fill: egui::Color32,
    is_selected: bool,
    /// The list holds several, so each row names its own.
    mixes_materials: bool,
    prefix: &'a str,
}

/// Returns the piece whose fold the user wants to pick.
pub(super) fn pieces_ui(
    ui: &mut Ui,
    job: &Job,
    (lists_all, ruled): (&mut bool, &mut Option<usize>),
    workspace: &mut Workspace,
) -> Option<usize> {
    let lines = job.order.lines.iter().filter(|line| line.garments > 0);
    let sizes: HashSet<_> = lines.map(|line| (&line.file, &line.size)).collect();
    let is_ordered = |&index: &usize| {
        let piece = &job.pieces[index];
        sizes.contains(&(&piece.file, &piece.size)) && job.order.material.takes(piece)
    };
    let mut listed: Vec<usize> = (0..job.pieces.len()).filter(is_ordered).collect();
    section_ui(ui, "Pieces", |ui| {
        if listed.len() < job.pieces.len() {
            let options = [(false, "Ordered"), (true, &*format!("All {}", job.pieces.len()))];
            *lists_all = segments_ui(ui, Some(*lists_all), &options).unwrap_or(*lists_all);
        }
    });
    if *lists_all {
        listed = (0..job.pieces.len()).collect();
    }
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 12.0), Layout::right_to_left(Align::Center), |ui| {
        ui.label(small(ui, "As drawn + mirrored")).on_hover_text("Copies of the piece in one garment");
    });

    let copies = workspace.document.copies().unwrap_or_default();
    let selected: HashSet<usize> =
        workspace.selection.iter().filter_map(|&copy| Some(copies.get(copy)?.piece)).collect();
    let (fills, mut to_unfold) = (Fills::by_piece(job), None);
    let materials: HashSet<_> = listed.iter().map(|&index| &job.pieces[index].material).collect();
    let (mixes_materials, prefix) = (materials.len() > 1, style_prefix(job));
    ui.spacing_mut().item_spacing.y = 2.0;
    for index in listed {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
        if ui.is_rect_visible(rect) {
            let row = &mut ui.new_child(UiBuilder::new().scope_id(ui.scope_id().with(("piece", index))).max_rect(rect));
            row_ui(
                row,
                job,
                index,
                Row { fill: fills.of_piece(index), is_selected: selected.contains(&index), mixes_materials, prefix },
                workspace,
            );
        }
        let piece = &job.pieces[index];
        let has_rules = piece.rules != Default::default();
        if has_rules || (selected.len() == 1 && selected.contains(&index)) {
            let title = if has_rules { "Has rules of its own…" } else { "Rules of this piece…" };
            *ruled = ui.link(egui::RichText::new(title).small()).clicked().then_some(index).or(*ruled);
        }
        if !piece.warnings.is_empty() || piece.fold_missing {
            let text: Vec<_> = piece.warnings.iter().map(|warning| sentence(warning)).collect();
            let text = if text.is_empty() { "Its fold is named but not drawn.".to_owned() } else { text.join("\n") };
            callout_ui(ui, palette(ui).warning, &text, |ui| {
                let name = format!("Pick the fold of {}", piece.title());
                if piece.fold_missing && ui.button("Pick the fold…").accessible_name(name).clicked() {
                    to_unfold = Some(index);
                }
            });
        }
    }
    to_unfold
}

fn row_ui(
    ui: &mut Ui,
    job: &Job,
    index: usize,
    Row { fill, is_selected, mixes_materials, prefix }: Row,
    workspace: &mut Workspace,
) {
    let (piece, rect) = (&job.pieces[index], ui.max_rect());
    let row = ui.interact(rect, ui.scope_id().with("row"), Sense::click());
    row.widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, format!("Select {}", piece.title())));
    if is_selected || row.hovered() {
        ui.painter().rect_filled(rect, RADIUS, if is_selected { palette(ui).selected } else { palette(ui).card });
    }
    if row.on_hover_text(piece.title()).clicked() {
        let copies = workspace.document.copies().unwrap_or_default().iter().enumerate();
        let own = copies.filter(|(_, copy)| copy.piece == index && !is_selected);
        workspace.selection = own.map(|(number, _)| number).collect();
    }

    let placement = as_cut(&workspace.sprites, job, PieceCopy { piece: index, mirrored: false, bundle: 0 });
    let pieces = PiecePainter { painter: ui.painter(), sprites: &workspace.sprites, job };
    let size = workspace.units_of(job).size(pieces.bounds([&placement]).size());
    pieces.paint_thumbnail(Rect::from_min_size(rect.min + vec2(3.0, 4.0), vec2(40.0, 30.0)), placement, fill);

    let words =
        rect.with_min_x(rect.left() + 50.0).with_max_x(rect.right() - QUANTITIES_WIDTH - 6.0).shrink2(vec2(0.0, 4.0));
    let words = &mut ui.new_child(UiBuilder::new().max_rect(words));
    words.spacing_mut().item_spacing.y = 1.0;
    let material = piece.material.as_deref().filter(|_| mixes_materials).map(material_title);
    let facts = [Some(size.as_str()), material.as_deref(), piece.unfolded.then_some("unfolded")];
    words.add(Label::new(&piece.title()[prefix.len()..]).truncate());
    words.add(Label::new(small(ui, facts.into_iter().flatten().collect::<Vec<_>>().join(" · "))).truncate());

    let counts = UiBuilder::new().max_rect(rect.shrink(2.0)).layout(Layout::right_to_left(Align::Center));
    let (ui, mut quantity) = (&mut ui.new_child(counts), piece.quantity);
    (ui.spacing_mut().interact_size.x, ui.spacing_mut().button_padding.x, ui.spacing_mut().item_spacing.x) =
        (26.0, 3.0, 2.0);
    ui.add(count_field(&mut quantity.mirrored)).accessible_name(format!("Mirrored copies of {}", piece.title()));
    ui.weak("+");
    ui.add(count_field(&mut quantity.as_drawn)).accessible_name(format!("Copies of {}", piece.title()));
    if quantity != piece.quantity {
        workspace.edit_job(|job| job.pieces[index].quantity = quantity);
    }
}
