//! The menu bar.

use egui::text::LayoutJob;
use egui::{Key, Modifiers, Popup, Stroke, TextFormat, Ui};

use super::command::{Command, Commands, FileCommand};
use super::handling::handling_menu_ui;
use super::preferences::Preferences;
use super::shortcuts::shortcut_text;
use super::tab::Tab;
use super::theme::{BODY, palette};
use super::widgets::{menu_item_ui, small};
use super::wording::{file_name, machine_title};
use super::workspace::Workspace;
use crate::export::Format;
use crate::export::plan::PlanFormat;
use crate::import::{SAMPLE_ORDER, SAMPLES};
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
    keyed_menu_ui(ui, "File", |ui| menus.file_ui(ui));
    keyed_menu_ui(ui, "Edit", |ui| {
        menus.item_ui(ui, "Undo", Command::Undo);
        menus.item_ui(ui, "Redo", Command::Redo);
        if workspace.tab == Tab::Marker {
            ui.separator();
            handling_menu_ui(ui, workspace, menus.commands);
        }
    });
    keyed_menu_ui(ui, "View", |ui| menus.view_ui(ui));
    keyed_menu_ui(ui, "Samples", |ui| {
        for &sample in SAMPLES {
            menus.item_ui(ui, sample.title, FileCommand::OpenSample(sample));
        }
        ui.separator();
        menus.item_ui(ui, SAMPLE_ORDER.title, Command::UseSampleOrder);
    });
    if ui.button(keyed_title(ui, "Help")).clicked() {
        commands.push(FileCommand::Help.into());
    }
}

/// Alt and its first letter open it too.
fn keyed_menu_ui(ui: &mut Ui, title: &str, items_ui: impl FnOnce(&mut Ui)) {
    let button = ui.menu_button(keyed_title(ui, title), items_ui).response;
    let is_reachable = ui.memory(|memory| memory.top_modal_layer().is_none());
    let is_pressed = |key| is_reachable && ui.input_mut(|input| input.consume_key(Modifiers::ALT, key));
    if Key::from_name(&title[..1]).is_some_and(is_pressed) {
        Popup::open_id(ui.ctx(), Popup::default_response_id(&button));
        ui.request_repaint();
    }
}

/// With its first letter underlined while Alt is down.
fn keyed_title(ui: &Ui, title: &str) -> LayoutJob {
    let (plain, mut text) = (TextFormat::simple(BODY, palette(ui).text), LayoutJob::default());
    let underline = Stroke::new(if ui.input(|input| input.modifiers.alt) { 1.0 } else { 0.0 }, plain.color);
    text.append(&title[..1], 0.0, TextFormat { underline, ..plain.clone() });
    text.append(&title[1..], 0.0, plain);
    text
}

pub(super) fn formats_ui(
    ui: &mut Ui,
    command: fn(Format) -> FileCommand,
    workspace: &Workspace,
    commands: &mut Commands,
) {
    for format in Format::BY_KIND {
        Menus { workspace, commands }.item_ui(ui, &format!("{}…", format.title()), command(format));
    }
}

pub(super) fn exports_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    formats_ui(ui, FileCommand::Export, workspace, commands);
    if workspace.project().lays.len() > 1 {
        ui.separator();
        ui.menu_button("Every lay", |ui| formats_ui(ui, FileCommand::ExportEveryLay, workspace, commands));
    }
    if workspace.is_possible(&FileCommand::ExportPlan(PlanFormat::Pdf).into()) {
        ui.menu_button("The cut plan", |ui| plan_formats_ui(ui, workspace, commands));
    }
    ui.separator();
    Menus { workspace, commands }.item_ui(ui, "Keep the offcuts as stock…", FileCommand::KeepOffcuts);
    let title = format!("Machine: {}…", machine_title(&workspace.machine()));
    Menus { workspace, commands }.item_ui(ui, &title, Command::OpenMachines);
}

pub(super) fn plan_formats_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    for format in PlanFormat::ALL {
        Menus { workspace, commands }.item_ui(ui, &format!("{}…", format.title()), FileCommand::ExportPlan(format));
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
        self.item_ui(ui, "Read an order…", FileCommand::ReadOrder);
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
        let mut watches = !preferences.skips_show;
        if ui.checkbox(&mut watches, "Watch it pack").changed() {
            self.commands.push(Command::SetPreferences(Preferences { skips_show: !watches, ..preferences.clone() }));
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
        if menu_item_ui(ui, title, &shortcut_text(&command, ui.ctx()), self.workspace.is_possible(&command)) {
            self.commands.push(command);
        }
    }
}
