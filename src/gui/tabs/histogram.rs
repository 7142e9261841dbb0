//! The bit strings that a circuit gave, the most frequent first.

use egui::{Align2, FontId, ScrollArea, Sense, Ui, pos2, vec2};

use crate::gui::theme::{SMALL, fill, palette};
use crate::gui::widgets::small;
use crate::gui::wording::Units;
use crate::tsp::Report;

const ROW_HEIGHT: f32 = 17.0;
const BITS_FONT: FontId = FontId::monospace(10.5);
/// Longer bit strings would leave no room for their bars, and show on hover.
const MOST_NODES_SPELT: usize = 4;

pub(super) fn histogram_ui(ui: &mut Ui, Report { samples, .. }: &Report, units: Units) {
    let shots: usize = samples.iter().map(|sample| sample.count).sum();
    let valid: usize = samples.iter().filter(|sample| sample.valid).map(|sample| sample.count).sum();
    let heading = format!("{shots} shots: {valid} valid, {} repaired. The top one gave the path.", shots - valid);
    ui.label(small(ui, heading).color(palette(ui).text));
    let most = samples.iter().map(|sample| sample.count).max().unwrap_or(1);
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, samples.len(), |ui, rows| {
        for sample in &samples[rows] {
            let (rect, row) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
            let path = sample.path.iter().map(|node| (node + 1).to_string()).collect::<Vec<_>>().join("-");
            let name = if sample.path.len() <= MOST_NODES_SPELT { sample.bit_string() } else { path.clone() };
            let name = ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, name, BITS_FONT, palette(ui).text);
            let (verdict, colour) = if sample.valid { ("valid", fill(0)) } else { ("repaired", fill(1)) };
            let room = rect.with_min_x(name.right() + 8.0).with_max_x(rect.right() - 88.0).shrink2(vec2(0.0, 2.5));
            let bar = room.with_max_x(room.left() + (room.width() * sample.count as f32 / most as f32).max(1.0));
            ui.painter().rect_filled(bar, 2, colour);
            let end = pos2(bar.right() + 5.0, rect.center().y);
            ui.painter().text(end, Align2::LEFT_CENTER, format!("{} {verdict}", sample.count), SMALL, palette(ui).weak);
            row.on_hover_text(format!("{}\nPath {path}, {}", sample.bit_string(), units.area(sample.length)));
        }
    });
}
