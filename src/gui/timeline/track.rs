//! The playback's buttons and the track to scrub along.

use egui::{Align, Align2, Button, ComboBox, Layout, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::gui::command::{Command, Commands};
use crate::gui::icons::Icon;
use crate::gui::run::MOST_COPIES_RECORDED;
use crate::gui::theme::{RADIUS, SMALL, palette};
use crate::gui::widgets::small;
use crate::gui::workspace::Workspace;
use crate::pipeline::Stage;

const SPEEDS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

pub(super) fn transport_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let frames = workspace.frames().len();
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.label(small(ui, "Replay"));
        let (icon, name) = if workspace.playback.is_playing() { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
        for (icon, name, command) in [
            (Icon::StepBack, "Step back", Command::Step(-1)),
            (icon, name, Command::PlayOrPause),
            (Icon::StepForward, "Step forward", Command::Step(1)),
        ] {
            if ui.add_enabled_ui(frames > 0, |ui| icon.button_ui(ui, name)).inner.clicked() {
                commands.push(command);
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            let live = Button::new("Live").selected(!workspace.is_replaying() && !workspace.is_watching());
            if ui.add(live).on_hover_text("Leave the replay, and show the shortest verified marker").clicked() {
                commands.push(Command::Live);
            }
            let speed = workspace.playback.speed;
            let list = ComboBox::from_id_salt("speed").width(62.0).selected_text(format!("{speed}×"));
            let list = list.show_ui(ui, |ui| {
                for option in SPEEDS {
                    if ui.selectable_label(option == speed, format!("{option}×")).clicked() {
                        commands.push(Command::SetPlaybackSpeed(option));
                    }
                }
            });
            list.response.accessible_name("Playback speed").on_hover_text("Playback speed");
            track_ui(ui, workspace, commands);
        });
    });
}

/// Each stage gets an equal stretch, however many frames it has.
fn track_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let (rect, track) = ui.allocate_exact_size(vec2(ui.available_width() - 4.0, 22.0), Sense::click_and_drag());
    track.widget_info(|| WidgetInfo::labeled(Role::Slider, true, "Replay position"));
    let (palette, frames) = (palette(ui), workspace.frames().len());
    if frames == 0 {
        let is_vast = workspace.job().copy_count() > MOST_COPIES_RECORDED;
        let text =
            if is_vast { "A job this large is not recorded" } else { "A run is recorded here, to be played back" };
        ui.painter().rect_filled(rect, RADIUS, palette.control.gamma_multiply(0.5));
        ui.painter_at(rect).text(rect.center(), Align2::CENTER_CENTER, text, SMALL, palette.weak);
        return;
    }
    let (stages, position) = (workspace.runs.record.recording.stages(), workspace.playback.position(frames));
    let stretch = rect.width() / stages.len() as f32;
    for (place, (stage, range)) in stages.iter().enumerate() {
        let part =
            Rect::from_min_size(rect.min + vec2(stretch * place as f32, 0.0), vec2(stretch - 2.0, rect.height()));
        let played =
            position.map(|position| ((position - range.start as f64) / (range.len() - 1).max(1) as f64) as f32);
        let x = part.left() + part.width() * played.unwrap_or(0.0).clamp(0.0, 1.0);
        ui.painter().rect_filled(part, RADIUS, palette.control);
        ui.painter_at(part.with_max_x(x)).rect_filled(part, RADIUS, palette.selected);
        let title = if stretch > 112.0 { stage.title() } else { short_title(*stage) };
        ui.painter_at(part).text(part.center(), Align2::CENTER_CENTER, title, SMALL, palette.text);
        if position.is_some_and(|position| range.contains(&(position as usize))) {
            ui.painter().vline(x, rect.expand(2.0).y_range(), (2.0, palette.accent));
        }
    }
    if let Some(pointer) = track.interact_pointer_pos() {
        let along = ((pointer.x - rect.left()) / stretch).clamp(0.0, stages.len() as f32 - 1e-3);
        let range = &stages[along as usize].1;
        commands.push(Command::Seek(range.start + (along.fract() * range.len() as f32) as usize));
    }
}

fn short_title(stage: Stage) -> &'static str {
    match stage {
        Stage::GreedyPacking => "Orbiting",
        Stage::RectanglePacking => "Boxes",
        Stage::LocalOptimisation => "Sliding",
        other => other.title(),
    }
}
