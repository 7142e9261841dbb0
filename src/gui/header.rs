//! The bar along the top: the menus, the marker's figures, and Nest.

use egui::containers::menu::MenuButton;
use egui::{Align, Button, Layout, RichText, Ui, vec2};

use super::app::App;
use super::commands::Command;
use super::icons::Icon;
use super::menus::{exports_ui, menus_ui};
use super::theme::palette;
use super::widgets::{figure_ui, primary_button};
use super::wording::{counted, percent};
use super::workspace::Workspace;
use crate::model::Placement;

/// The figures begin where the marker's view does.
const MENUS_WIDTH: f32 = 276.0;

pub(super) fn header_ui(ui: &mut Ui, app: &mut App) {
    ui.horizontal_centered(|ui| {
        let size = vec2(MENUS_WIDTH, ui.available_height());
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            menus_ui(ui, app);
        });
        figures_ui(ui, &app.workspace);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            buttons_ui(ui, &mut app.workspace);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| verdict_ui(ui, app));
        });
    });
}

fn figures_ui(ui: &mut Ui, workspace: &Workspace) {
    let units = workspace.units_of(workspace.document.job());
    let judged = workspace.document.state().marker();
    let [length, efficiency, waste] = judged.map_or(["–"; 3].map(str::to_owned), |judged| {
        let efficiency = judged.efficiency();
        [units.length(judged.marker().length), percent(efficiency), percent(1.0 - efficiency)]
    });

    figure_ui(ui, "Length", &length, 112.0).on_hover_ui(|ui| {
        ui.label("The fabric that the marker uses");
        for (name, value) in
            judged.iter().flat_map(|judged| crate::export::summary::figures(judged.job(), judged.marker()))
        {
            ui.weak(format!("{name}: {value}"));
        }
    });
    figure_ui(ui, "Efficiency", &efficiency, 80.0).on_hover_text("The pieces' area over width × length");
    figure_ui(ui, "Waste", &waste, 80.0).on_hover_text("The share of the fabric that is in no piece");
}

fn verdict_ui(ui: &mut Ui, app: &App) {
    let (state, palette) = (app.workspace.document.state(), palette(ui));
    let lost = state.job().notices.iter().filter(|notice| notice.piece_lost).count();
    let is_replaying = app.workspace.playback.position(app.workspace.frames().len()).is_some();
    let is_half = |placement: &Placement| state.job().pieces[placement.copy.piece].fold_missing;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
    if let Some(doing) = app.files.busy_with() {
        ui.spinner();
        ui.weak(doing);
        return;
    }
    let (icon, colour, text, tip) = match (state.marker(), state.stale_marker()) {
        _ if is_replaying => (
            Icon::Play,
            palette.warning,
            "Replay".to_owned(),
            "The figures are the verified marker's, not this frame's.",
        ),
        (Some(judged), _) if judged.breach().is_some() => {
            (Icon::Warning, palette.bad, "Not valid".to_owned(), "Mend it by hand, undo, or press Continue or Nest.")
        }
        (Some(_), _) if lost > 0 => {
            let text = format!("Lacks {}", counted(lost, "piece"));
            (Icon::Warning, palette.bad, text, "The file has pieces that could not be read. See the job's warnings.")
        }
        (Some(judged), _) if judged.marker().placements.iter().any(is_half) => (
            Icon::Warning,
            palette.warning,
            "Has a half piece".to_owned(),
            "A piece's fold is yet to be picked. See the list of pieces.",
        ),
        (Some(judged), _) => (
            Icon::Tick,
            palette.good,
            format!("Verified, {}", counted(judged.marker().placements.len(), "piece")),
            "Checked on the exact outlines: each ordered piece lies once on the fabric, turned an allowed way, \
             with no overlap, and the gap and every rule kept.",
        ),
        (None, Some(_)) => {
            (Icon::Warning, palette.warning, "Out of date".to_owned(), "The job has changed since it was nested.")
        }
        (None, None) => return,
    };
    icon.ui(ui, colour);
    ui.label(RichText::new(text).color(colour)).on_hover_text(tip);
}

/// From right to left.
fn buttons_ui(ui: &mut Ui, workspace: &mut Workspace) {
    let size = vec2(72.0, 30.0);
    let has_marker = workspace.document.state().marker().is_some();
    let export = ui.add_enabled_ui(has_marker, |ui| {
        MenuButton::from_button(Button::new("Export").min_size(size)).ui(ui, |ui| exports_ui(ui, workspace)).0
    });
    export.inner.on_disabled_hover_text("Nest first; there is no marker of this job yet");

    let (title, tip) = if workspace.runs.is_running() {
        ("Stop", "End the search and keep the best marker")
    } else {
        ("Nest", "Search for a short marker")
    };
    let mut nest = primary_button(title).min_size(vec2(104.0, size.y));
    if workspace.runs.is_running() {
        nest = nest.fill(egui::Color32::from_rgb(0xb8, 0x3a, 0x2e));
    }
    for (button, tip, command) in [
        (Button::new("Continue").min_size(size), "Search on from this marker", Command::Continue),
        (nest, tip, Command::NestOrStop),
    ] {
        let tip = format!("{tip} ({})", command.shortcut_text(ui.ctx()));
        if ui.add_enabled(command.is_possible(workspace), button).on_hover_text(tip).clicked() {
            workspace.commands.push(command);
        }
    }
}
