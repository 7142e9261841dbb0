//! The page of the pattern's pieces, each as a card that opens the editor.

use std::collections::HashMap;

use egui::{Color32, Label, Rect, Role, Sense, StrokeKind, Ui, UiBuilder, WidgetInfo, vec2};

use super::editor::Page;
use super::page::page_ui;
use super::pieces::Opening;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Detail, Fills, PiecePainter, View, as_cut};
use crate::gui::tab::Tab;
use crate::gui::theme::{NEUTRAL, RADIUS, palette};
use crate::gui::widgets::small;
use crate::gui::wording::{counted, material_title, style_prefix};
use crate::gui::workspace::Workspace;
use crate::model::{Piece, PieceCopy, WarningKind};

const CARD: egui::Vec2 = vec2(184.0, 178.0);
const WORDS_HEIGHT: f32 = 56.0;

pub(super) fn gallery_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) -> Option<Opening<'static>> {
    let hint = "Check each piece's size, grain, material and quantity. Click one to correct it.";
    let onward = ("Next: fabric and order", vec![Command::Show(Tab::Fabrics)]);
    page_ui(ui, hint, Some(onward), commands, |ui, _| {
        // Each piece has the colour that it has on its marker.
        let lays: Vec<_> = workspace.state().lays().iter().map(|lay| (&lay.job, Fills::by_piece(&lay.job))).collect();
        let fill =
            |id| lays.iter().find(|(job, _)| job.find_piece(id).is_some()).map_or(NEUTRAL, |(_, all)| all.of_piece(id));
        let mut opening = None;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(8.0, 8.0);
            for (piece, sizes) in one_size_of_each(workspace) {
                let (rect, card) = ui.allocate_exact_size(CARD, Sense::click());
                card.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Edit {}", piece.name)));
                if ui.is_rect_visible(rect) {
                    let edge = if card.hovered() { palette(ui).accent } else { palette(ui).line };
                    ui.painter().rect(rect, RADIUS, palette(ui).panel, (1.0, edge), StrokeKind::Inside);
                    card_ui(ui, rect, piece, sizes, fill(piece.id), workspace);
                }
                if card.clicked() {
                    opening = Some(Opening::Editor(vec![piece.id], Page::Shape));
                }
            }
        });
        opening
    })
}

/// In an ordered size if it has one, and with the number of its sizes.
fn one_size_of_each(workspace: &Workspace) -> Vec<(&Piece, usize)> {
    let order = &workspace.project().order;
    let is_ordered = |piece: &Piece| order.lines.iter().any(|line| line.garments > 0 && line.covers(piece));
    let (mut shown, mut places) = (Vec::<(&Piece, usize)>::new(), HashMap::new());
    for piece in &workspace.state().pattern().pieces {
        match places.get(&(piece.style, &piece.name)).map(|&place: &usize| &mut shown[place]) {
            Some((known, sizes)) if known.is_size_of(piece) && known.size != piece.size => {
                *known = if is_ordered(known) || !is_ordered(piece) { known } else { piece };
                *sizes += 1;
            }
            _ => {
                places.insert((piece.style, &piece.name), shown.len());
                shown.push((piece, 1));
            }
        }
    }
    shown
}

fn card_ui(ui: &mut Ui, rect: Rect, piece: &Piece, sizes: usize, fill: Color32, workspace: &Workspace) {
    let (pattern, sprites) = (workspace.state().pattern(), &workspace.sprites);
    let (picture, words) = rect.shrink(8.0).split_top_bottom_at_y(rect.bottom() - WORDS_HEIGHT);
    let (placement, pieces) = (
        as_cut(sprites, pattern, PieceCopy::first_of(piece.id)),
        PiecePainter { painter: ui.painter(), sprites, job: pattern },
    );
    let bounds = pieces.bounds([&placement]);
    pieces.paint(View::fitting(bounds, picture.shrink(4.0)), Detail::Marks, [(placement, fill.into())]);

    let ui = &mut ui.new_child(UiBuilder::new().id_salt(piece.id).max_rect(words).layout(Default::default()));
    ui.spacing_mut().item_spacing.y = 1.0;
    let is_doubtful = piece.fold_missing || piece.warnings.iter().any(|warning| warning.kind != WarningKind::Noted);
    let title = egui::RichText::new(&piece.title()[style_prefix(pattern).len()..]);
    ui.add(Label::new(title.color(if is_doubtful { palette(ui).warning } else { palette(ui).strong })).truncate());
    let graded = if sizes > 1 { format!(" · {}", counted(sizes, "size")) } else { String::new() };
    let cuts = piece
        .cuts
        .iter()
        .map(|cut| format!("{} × {}", cut.quantity.total(), material_title(workspace.project(), &cut.material)));
    for line in [workspace.units_of(pattern).size(bounds.size()) + &graded, cuts.collect::<Vec<_>>().join(", ")] {
        ui.add(Label::new(small(ui, line)).truncate());
    }
}
