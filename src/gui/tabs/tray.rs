//! The ordered copies that the marker does not place yet.

use std::collections::BTreeMap;

use egui::{Align, Align2, Button, CursorIcon, Layout, Panel, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Fills, PiecePainter, as_cut};
use crate::gui::theme::{RADIUS, SMALL, palette, panel_frame};
use crate::gui::widgets::{primary_button, scroll_to_focus, small};
use crate::gui::wording::counted;
use crate::gui::workspace::Workspace;
use crate::model::PieceCopy;

const TILE: egui::Vec2 = vec2(66.0, 50.0);

/// What the pointer needs to know of the tray.
pub(super) struct Tray {
    pub rect: Rect,
    /// The copy that a drag has just begun on.
    pub grabbed: Option<PieceCopy>,
}

/// A strip along the foot of the view, while anything waits.
pub(super) fn tray_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) -> Tray {
    let mut tray = Tray { rect: Rect::NOTHING, grabbed: None };
    let Some(checked) = workspace.marker().filter(|checked| !checked.tray().is_empty()) else { return tray };
    let mut stacks: BTreeMap<_, (PieceCopy, usize)> = BTreeMap::new();
    for &copy in checked.tray() {
        stacks.entry((copy.piece, copy.mirrored)).or_insert((copy, 0)).1 += 1;
    }
    let fills = Fills::by_piece(checked.job());
    let strip = Panel::bottom("tray").frame(panel_frame(ui).inner_margin(vec2(10.0, 4.0))).exact_size(TILE.y + 16.0);
    let strip = strip.resizable(false).show(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (button, tip, command) in [
                (primary_button("Place them"), "The search places them. The other pieces stay.", Command::PlaceTray),
                (
                    Button::new("Rearrange all"),
                    "Continue: all but pinned pieces may move, which saves more",
                    Command::Continue,
                ),
            ] {
                let button = ui.add_enabled(workspace.is_possible(&command), button).on_hover_text(tip);
                commands.extend(button.clicked().then_some(command));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let count = counted(checked.tray().len(), "piece");
                ui.label(small(ui, format!("Tray: {count}\nDrag or click one")).color(palette(ui).warning));
                ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
                    for (copy, count) in stacks.into_values() {
                        let tile = tile_ui(ui, copy, count, &fills, workspace);
                        commands.extend(tile.clicked().then_some(Command::PlaceFromTray(copy)));
                        tray.grabbed = tray.grabbed.or(tile.drag_started().then_some(copy));
                    }
                    scroll_to_focus(ui);
                });
            });
        });
    });
    Tray { rect: strip.response.rect, ..tray }
}

fn tile_ui(ui: &mut Ui, copy: PieceCopy, count: usize, fills: &Fills, workspace: &Workspace) -> egui::Response {
    let (job, (rect, tile)) = (workspace.job(), ui.allocate_exact_size(TILE, Sense::click_and_drag()));
    let title = job.piece(copy.piece).title() + if copy.mirrored { ", mirrored" } else { "" };
    tile.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{count} of {title} in the tray")));
    if ui.is_rect_visible(rect) {
        ui.painter().rect_filled(rect, RADIUS, if tile.hovered() { palette(ui).control } else { palette(ui).card });
        let pieces = PiecePainter { painter: ui.painter(), sprites: &workspace.sprites, job };
        let picture = rect.shrink(3.0).with_max_y(rect.bottom() - 14.0);
        pieces.paint_thumbnail(picture, as_cut(&workspace.sprites, job, copy), fills.of_piece(copy.piece));
        let painter = ui.painter_at(rect);
        let count = painter.text(
            rect.max - vec2(3.0, 1.0),
            Align2::RIGHT_BOTTOM,
            format!("×{count}"),
            SMALL,
            palette(ui).strong,
        );
        let (piece, painter) = (job.piece(copy.piece), ui.painter_at(rect.with_max_x(count.left() - 2.0)));
        let word = piece.size.as_ref().unwrap_or(&piece.name);
        painter.text(rect.left_bottom() + vec2(3.0, -1.0), Align2::LEFT_BOTTOM, word, SMALL, palette(ui).weak);
    }
    tile.on_hover_text(title).on_hover_cursor(CursorIcon::Grab)
}
