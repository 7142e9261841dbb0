//! The bar along the top: the menus, the marker's figures, and Nest.

use egui::containers::menu::MenuButton;
use egui::{Align, Button, Layout, RichText, Ui, vec2};

use super::command::{Command, Commands};
use super::menus::{exports_ui, menus_ui};
use super::shortcuts::shortcut_text;
use super::tab::Tab;
use super::verdict::Verdict;
use super::widgets::{figure_ui, primary_button};
use super::wording::percent;
use super::workspace::Workspace;
use crate::export::summary::figures;

/// The figures begin where the marker's view does.
const MENUS_WIDTH: f32 = 276.0;

/// `busy_with` is what is being done with files just now.
pub(super) fn header_ui(ui: &mut Ui, workspace: &Workspace, busy_with: Option<&str>, commands: &mut Commands) {
    ui.horizontal_centered(|ui| {
        let size = vec2(MENUS_WIDTH, ui.available_height());
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            menus_ui(ui, workspace, commands);
        });
        figures_ui(ui, workspace);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            buttons_ui(ui, workspace, commands);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| verdict_ui(ui, workspace, busy_with));
        });
    });
}

fn figures_ui(ui: &mut Ui, workspace: &Workspace) {
    let (units, checked) = (workspace.units_of(workspace.job()), workspace.marker());
    let [length, efficiency, waste] = checked.map_or(["–"; 3].map(str::to_owned), |checked| {
        // Pieces that stand well over the fabric's edge, or cover more than all of it, have no efficiency.
        let (job, placements) = (checked.job(), &checked.marker().placements);
        let mut at_fault = checked.findings().iter().flat_map(|finding| &finding.placements);
        let overhangs = at_fault
            .any(|&at| workspace.sprites.bounds(job, &placements[at]).max.y > 1.002 * job.fabric.marker_width());
        let efficiency = Some(checked.efficiency()).filter(|&share| share < 1.001 && !overhangs);
        let shown = |share: Option<f64>| share.map_or("–".to_owned(), percent);
        [units.extent(checked.marker(), job), shown(efficiency), shown(efficiency.map(|share| 1.0 - share))]
    });

    figure_ui(ui, if workspace.job().fabric.stock.is_empty() { "Length" } else { "Stock" }, &length, 112.0)
        .on_hover_ui(|ui| {
            ui.label("The fabric that the marker uses");
            let whole = checked.filter(|checked| checked.tray().is_empty());
            for (name, value) in whole.iter().flat_map(|checked| figures(checked.job(), checked.marker())) {
                ui.weak(format!("{name}: {value}"));
            }
        });
    let tip = match workspace.job().fabric.stock.is_empty() {
        true => "The pieces' area over width × length",
        false => "The pieces' area over that of the sheets that are cut into, less the largest offcut",
    };
    figure_ui(ui, "Efficiency", &efficiency, 80.0).on_hover_text(tip);
    figure_ui(ui, "Waste", &waste, 80.0).on_hover_text("The share of the fabric that is in no piece");
}

fn verdict_ui(ui: &mut Ui, workspace: &Workspace, busy_with: Option<&str>) {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
    if let Some(doing) = busy_with {
        ui.spinner();
        ui.weak(doing);
        return;
    }
    let verdict = if workspace.is_replaying() {
        Some(Verdict::Replay)
    } else if workspace.is_watching() && workspace.tab == Tab::Marker {
        Some(Verdict::Searching)
    } else if workspace.grip.is_some() {
        Some(Verdict::InHand)
    } else {
        workspace.marker().map(Verdict::of)
    };
    if let Some(verdict) = verdict {
        let colour = verdict.colour(ui);
        verdict.icon().ui(ui, colour);
        ui.label(RichText::new(verdict.title()).color(colour)).on_hover_text(verdict.explanation());
    }
}

/// From right to left.
fn buttons_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let size = vec2(72.0, 30.0);
    let has_marker = workspace.state().lays().iter().any(|lay| lay.marker.is_some());
    let export = ui.add_enabled_ui(has_marker, |ui| {
        let menu = MenuButton::from_button(Button::new("Export").min_size(size));
        menu.ui(ui, |ui| exports_ui(ui, workspace, commands)).0
    });
    export.inner.on_disabled_hover_text("Nest first; there is no marker yet");

    let (title, tip) = if workspace.planner.is_running() {
        ("Stop", "End the planning and keep the best plan")
    } else if workspace.runs.is_nesting() {
        ("Stop", "End the search and keep the best marker")
    } else {
        ("Nest", "Search for a new marker of this lay")
    };
    let mut nest = primary_button(title).min_size(vec2(104.0, size.y));
    if workspace.runs.is_nesting() || workspace.planner.is_running() {
        nest = nest.fill(egui::Color32::from_rgb(0xb8, 0x3a, 0x2e));
    }
    let carry_on = "Search on from this marker, and place what waits in the tray";
    for (button, tip, command) in
        [(Button::new("Continue").min_size(size), carry_on, Command::Continue), (nest, tip, Command::NestOrStop)]
    {
        let tip = format!("{tip} ({})", shortcut_text(&command, ui.ctx()));
        if ui.add_enabled(workspace.is_possible(&command), button).on_hover_text(tip).clicked() {
            commands.push(command);
        }
    }
}
