//! The bottom panel: the stages, the playback of their frames, and efficiency against time.

mod chart;
mod stages;
mod track;

use egui::{Align, Layout, Ui, vec2};

use super::command::Commands;
use super::run::Record;
use super::workspace::Workspace;

const CHART_SHARE: f32 = 0.25;

pub(super) fn timeline_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let (latest, blank) = (&workspace.runs.record, Record::default());
    let record = if latest.lay == workspace.shown().id { latest } else { &blank };
    let chart_width = (ui.available_width() * CHART_SHARE).clamp(200.0, 440.0);
    ui.horizontal_top(|ui| {
        let size = vec2(ui.available_width() - chart_width - 12.0, ui.available_height());
        ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
            ui.set_min_size(size);
            track::transport_ui(ui, workspace, commands);
            ui.add_space(5.0);
            stages::stages_ui(ui, record, commands);
        });
        ui.add_space(6.0);
        ui.vertical(|ui| chart::chart_ui(ui, record));
    });
}
