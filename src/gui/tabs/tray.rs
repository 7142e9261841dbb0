//! The ordered copies that the marker does not place yet.

use egui::{Align, Layout, Panel, ScrollArea, Sense, Ui, vec2};

use crate::export::drawing::label_text;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Fills, PiecePainter, as_cut};
use crate::gui::theme::{palette, panel_frame};
use crate::gui::widgets::{primary_button, small};
use crate::gui::wording::counted;
use crate::gui::workspace::Workspace;

const THUMBNAIL: egui::Vec2 = vec2(52.0, 38.0);

/// A strip along the foot of the view, while anything waits.
pub(super) fn tray_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let Some(checked) = workspace.marker().filter(|checked| !checked.tray().is_empty()) else { return };
    let (job, tray, fills) = (checked.job(), checked.tray(), Fills::by_piece(checked.job()));
    let strip =
        Panel::bottom("tray").frame(panel_frame(ui).inner_margin(vec2(10.0, 4.0))).exact_size(THUMBNAIL.y + 16.0);
    strip.resizable(false).show(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let place = ui.add_enabled(workspace.is_possible(&Command::Continue), primary_button("Place them"));
            if place.on_hover_text("Continue: the search goes on from this marker. Pinned pieces stay.").clicked() {
                commands.push(Command::Continue);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.label(small(ui, format!("Tray\n{}", counted(tray.len(), "piece"))).color(palette(ui).warning));
                ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
                    for &copy in tray {
                        let (rect, thumbnail) = ui.allocate_exact_size(THUMBNAIL, Sense::hover());
                        if ui.is_rect_visible(rect) {
                            let placement = as_cut(&workspace.sprites, job, copy);
                            let pieces = PiecePainter { painter: ui.painter(), sprites: &workspace.sprites, job };
                            pieces.paint_thumbnail(rect, placement, fills.of_piece(copy.piece));
                            thumbnail.on_hover_text(label_text(job, &placement));
                        }
                    }
                });
            });
        });
    });
}
