//! The bottom panel: the stages, the playback of their frames, and efficiency against time.

mod chart;
mod playback;
mod stages;
mod track;

use egui::{Align, Layout, Ui, vec2};

use super::workspace::Workspace;
pub(super) use playback::Playback;

const CHART_SHARE: f32 = 0.25;
/// After a stall the playback goes on from where it was, rather than jumping.
const LONGEST_STEP_SECONDS: f32 = 0.1;

pub(super) fn timeline_ui(ui: &mut Ui, workspace: &mut Workspace) {
    let chart_width = (ui.available_width() * CHART_SHARE).clamp(200.0, 440.0);
    ui.horizontal_top(|ui| {
        let size = vec2(ui.available_width() - chart_width - 12.0, ui.available_height());
        ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
            ui.set_min_size(size);
            track::transport_ui(ui, workspace);
            ui.add_space(5.0);
            stages::stages_ui(ui, workspace);
        });
        ui.add_space(6.0);
        ui.vertical(|ui| chart::chart_ui(ui, &workspace.runs.record));
    });
}

/// Moves the playback on, whether or not the timeline is on view.
pub(super) fn play(ui: &Ui, workspace: &mut Workspace) {
    let seconds = ui.input(|input| input.stable_dt.min(LONGEST_STEP_SECONDS));
    workspace.playback.advance(seconds.into(), &workspace.runs.record.recording, workspace.runs.is_running());
    if workspace.playback.is_playing() {
        ui.request_repaint();
    }
}
