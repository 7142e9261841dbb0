//! The menu bar.

use egui::{Button, Ui};

use super::app::App;
use super::commands::Command;
use super::widgets::small;
use super::wording::file_name;
use super::workspace::Workspace;
use crate::export::Format;
use crate::import::SAMPLES;

pub(super) fn menus_ui(ui: &mut Ui, app: &mut App) {
    egui::containers::menu::menu_style(ui.style_mut());
    ui.spacing_mut().button_padding.x = 7.0;
    ui.spacing_mut().item_spacing.x = 0.0;
    let workspace = &mut app.workspace;
    ui.menu_button("File", |ui| file_ui(ui, workspace));
    ui.menu_button("Edit", |ui| {
        item_ui(ui, workspace, "Undo", Command::Undo);
        item_ui(ui, workspace, "Redo", Command::Redo);
    });
    ui.menu_button("View", |ui| {
        item_ui(ui, workspace, "Fit the marker", Command::Fit);
        ui.checkbox(&mut app.shows_parameters, "Parameters");
        ui.checkbox(&mut app.shows_timeline, "Timeline");
        ui.separator();
        for (dark, title) in [(None, "System theme"), (Some(false), "Light theme"), (Some(true), "Dark theme")] {
            if ui.radio_value(&mut workspace.preferences.dark, dark, title).changed() {
                ui.set_theme(workspace.preferences.theme());
            }
        }
        ui.separator();
        egui::gui_zoom::zoom_menu_buttons(ui);
    });
    ui.menu_button("Samples", |ui| {
        for &sample in SAMPLES {
            item_ui(ui, workspace, sample.title, Command::OpenSample(sample));
        }
    });
    if ui.button("Help").clicked() {
        workspace.commands.push(Command::Help);
    }
}

fn file_ui(ui: &mut Ui, workspace: &mut Workspace) {
    item_ui(ui, workspace, "Open…", Command::Open);
    item_ui(ui, workspace, "Add files to this job…", Command::Add);
    ui.menu_button("Open recent", |ui| {
        if workspace.preferences.recent_files.is_empty() {
            ui.label(small(ui, "Nothing yet"));
        }
        for path in &workspace.preferences.recent_files {
            if ui.button(file_name(path)).on_hover_text(path.display().to_string()).clicked() {
                workspace.commands.push(Command::OpenRecent(path.clone()));
            }
        }
    });
    item_ui(ui, workspace, "Review the import…", Command::ReviewImport);
    ui.separator();
    item_ui(ui, workspace, "Save project", Command::Save);
    item_ui(ui, workspace, "Save project as…", Command::SaveAs);
    ui.separator();
    ui.menu_button("Export the marker", |ui| exports_ui(ui, workspace));
    ui.separator();
    ui.checkbox(&mut workspace.preferences.built_in_file_dialog, "Use the built-in file dialog");
    item_ui(ui, workspace, "Quit", Command::Quit);
}

pub(super) fn exports_ui(ui: &mut Ui, workspace: &mut Workspace) {
    let formats_ui = |ui: &mut Ui, workspace: &mut Workspace, command: fn(Format) -> Command| {
        for format in Format::ALL {
            item_ui(ui, workspace, &format!("{}…", format.title()), command(format));
        }
    };
    formats_ui(ui, workspace, Command::Export);
    if workspace.document.job().materials().len() > 1 {
        ui.separator();
        ui.menu_button("Every material", |ui| formats_ui(ui, workspace, Command::ExportEveryMaterial));
    }
}

fn item_ui(ui: &mut Ui, workspace: &mut Workspace, title: &str, command: Command) {
    let button = Button::new(title).shortcut_text(command.shortcut_text(ui.ctx()));
    if ui.add_enabled(command.is_possible(workspace), button).accessible_name(title).clicked() {
        workspace.commands.push(command);
    }
}
