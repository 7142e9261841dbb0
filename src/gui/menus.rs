//! The menu bar.

use egui::{Button, Ui};

use super::command::{Command, Commands, FileCommand};
use super::preferences::Preferences;
use super::shortcuts::shortcut_text;
use super::widgets::small;
use super::wording::file_name;
use super::workspace::Workspace;
use crate::export::Format;
use crate::import::SAMPLES;
use crate::model::StyleId;

/// Draws menu items, and collects the commands of those that are clicked.
struct Menus<'a> {
    workspace: &'a Workspace,
    commands: &'a mut Commands,
}

pub(super) fn menus_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    egui::containers::menu::menu_style(ui.style_mut());
    ui.spacing_mut().button_padding.x = 7.0;
    ui.spacing_mut().item_spacing.x = 0.0;
    let mut menus = Menus { workspace, commands };
    ui.menu_button("File", |ui| menus.file_ui(ui));
    ui.menu_button("Edit", |ui| {
        menus.item_ui(ui, "Undo", Command::Undo);
        menus.item_ui(ui, "Redo", Command::Redo);
    });
    ui.menu_button("View", |ui| menus.view_ui(ui));
    ui.menu_button("Samples", |ui| {
        for &sample in SAMPLES {
            menus.item_ui(ui, sample.title, FileCommand::OpenSample(sample));
        }
    });
    if ui.button("Help").clicked() {
        commands.push(FileCommand::Help.into());
    }
}

pub(super) fn exports_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let mut menus = Menus { workspace, commands };
    menus.formats_ui(ui, FileCommand::Export);
    if workspace.project().lays.len() > 1 {
        ui.separator();
        ui.menu_button("Every lay", |ui| menus.formats_ui(ui, FileCommand::ExportEveryLay));
    }
}

impl Menus<'_> {
    fn file_ui(&mut self, ui: &mut Ui) {
        let preferences = &self.workspace.preferences;
        self.item_ui(ui, "Open…", FileCommand::Open);
        self.item_ui(ui, "Add files to this project…", FileCommand::Add);
        ui.menu_button("Open recent", |ui| {
            if preferences.recent_files.is_empty() {
                ui.label(small(ui, "Nothing yet"));
            }
            for path in &preferences.recent_files {
                if ui.button(file_name(path)).on_hover_text(path.display().to_string()).clicked() {
                    self.commands.push(FileCommand::OpenRecent(path.clone()).into());
                }
            }
        });
        ui.separator();
        self.item_ui(ui, "Reload the pattern", FileCommand::Reload);
        self.style_item_ui(ui, "Review the import", FileCommand::ReviewImport);
        self.style_item_ui(ui, "Replace a pattern file", FileCommand::ReplaceFile);
        ui.separator();
        self.item_ui(ui, "Save project", FileCommand::Save);
        self.item_ui(ui, "Save project as…", FileCommand::SaveAs);
        ui.separator();
        ui.menu_button("Export the marker", |ui| exports_ui(ui, self.workspace, self.commands));
        ui.separator();
        let mut built_in_file_dialog = preferences.built_in_file_dialog;
        if ui.checkbox(&mut built_in_file_dialog, "Use the built-in file dialog").changed() {
            self.commands.push(Command::SetPreferences(Preferences { built_in_file_dialog, ..preferences.clone() }));
        }
        self.item_ui(ui, "Quit", FileCommand::Quit);
    }

    fn view_ui(&mut self, ui: &mut Ui) {
        let Workspace { shows_parameters, shows_timeline, preferences, .. } = self.workspace;
        self.item_ui(ui, "Fit the marker", Command::Fit);
        for (title, mut shows, command) in [
            ("Parameters", *shows_parameters, Command::ShowParameters as fn(bool) -> Command),
            ("Timeline", *shows_timeline, Command::ShowTimeline),
        ] {
            if ui.checkbox(&mut shows, title).changed() {
                self.commands.push(command(shows));
            }
        }
        ui.separator();
        for (dark, title) in [(None, "System theme"), (Some(false), "Light theme"), (Some(true), "Dark theme")] {
            if ui.radio(preferences.dark == dark, title).clicked() {
                self.commands.push(Command::SetPreferences(Preferences { dark, ..preferences.clone() }));
            }
        }
        ui.separator();
        egui::gui_zoom::zoom_menu_buttons(ui);
    }

    fn formats_ui(&mut self, ui: &mut Ui, command: fn(Format) -> FileCommand) {
        for format in Format::ALL {
            self.item_ui(ui, &format!("{}…", format.title()), command(format));
        }
    }

    /// An item for the only pattern file, or a menu of the files.
    fn style_item_ui(&mut self, ui: &mut Ui, title: &str, command: fn(StyleId) -> FileCommand) {
        match self.workspace.project().styles.as_slice() {
            [] => {}
            [only] => self.item_ui(ui, &format!("{title}…"), command(only.id)),
            several => {
                ui.menu_button(title, |ui| {
                    for style in several {
                        self.item_ui(ui, &format!("{}…", style.file), command(style.id));
                    }
                });
            }
        }
    }

    fn item_ui(&mut self, ui: &mut Ui, title: &str, command: impl Into<Command>) {
        let command = command.into();
        let button = Button::new(title).shortcut_text(shortcut_text(&command, ui.ctx()));
        if ui.add_enabled(self.workspace.is_possible(&command), button).accessible_name(title).clicked() {
            self.commands.push(command);
        }
    }
}
