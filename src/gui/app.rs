//! The window's parts, and what happens once in each frame.

use std::path::PathBuf;
use std::time::Duration;

use egui::{CentralPanel, Context, Frame, Margin, Panel, Ui, ViewportCommand};

use super::commands::pressed_shortcut;
use super::files::Files;
use super::header::header_ui;
use super::job::JobPanel;
use super::parameters::parameters_ui;
use super::preferences::Preferences;
use super::tabs::Tabs;
use super::theme::{self, palette, panel_frame};
use super::timeline::{play, timeline_ui};
use super::workspace::Workspace;
use crate::model::{Job, Unit};
use crate::pipeline::Settings;
use crate::project::{Document, State};

/// The solver never calls into the window, so the window looks for its events this often while it runs.
const POLLING_INTERVAL: Duration = Duration::from_millis(50);

pub(super) struct App {
    pub workspace: Workspace,
    pub files: Files,
    pub tabs: Tabs,
    pub shows_parameters: bool,
    pub shows_timeline: bool,
    job_panel: JobPanel,
    title: String,
}

impl App {
    /// Preferences and autosaves are kept in `home`. With no `files`, the first sample is opened.
    pub fn new(context: &Context, home: Option<PathBuf>, files: Vec<PathBuf>) -> Self {
        theme::install(context);
        let preferences = home.as_deref().map(Preferences::read).transpose();
        let empty = State::new(Job::new("Untitled", Unit::Mm, Vec::new()), Settings::default());
        let mut workspace =
            Workspace::new(Document::new(empty), preferences.clone().ok().flatten().unwrap_or_default());
        context.set_theme(workspace.preferences.theme());
        let files = Files::start(context, home, files, &mut workspace);
        preferences.err().inspect(|error| workspace.messages.report(error));
        Self {
            workspace,
            files,
            tabs: Tabs::default(),
            shows_parameters: true,
            shows_timeline: true,
            job_panel: JobPanel::default(),
            title: String::new(),
        }
    }

    /// Takes in what other threads have done. It runs while the window is hidden too.
    pub fn receive(&mut self, context: &Context) {
        let workspace = &mut self.workspace;
        if let Err(error) = workspace.runs.receive(&mut workspace.document) {
            workspace.messages.report(&error);
        }
        workspace.start_next_material();
        self.files.receive(context, workspace);
        if workspace.runs.is_running() {
            context.request_repaint_after(POLLING_INTERVAL);
        }
    }

    pub fn window_ui(&mut self, ui: &mut Ui) {
        if !self.files.has_dialog() && !self.job_panel.has_dialog() {
            super::handling::take_keys(ui, &mut self.workspace);
            self.workspace.commands.extend(pressed_shortcut(ui));
        }
        play(ui, &mut self.workspace);
        self.panels_ui(ui);
        self.files.dialogs_ui(ui, &mut self.workspace);

        if !ui.input(|input| input.pointer.any_down()) && !ui.text_edit_focused() {
            self.workspace.document.end_gesture();
        }
        for command in std::mem::take(&mut self.workspace.commands) {
            command.carry_out(self, ui.ctx());
            ui.request_repaint();
        }
        if self.workspace.runs.is_running() {
            ui.request_repaint_after(POLLING_INTERVAL);
        }
        self.files.keep(ui.ctx(), &self.workspace);
        self.retitle(ui.ctx());
    }

    fn panels_ui(&mut self, ui: &mut Ui) {
        let frame = panel_frame(ui);
        let header = Panel::top("header").frame(frame.inner_margin(Margin::symmetric(10, 0))).exact_size(50.0);
        header.resizable(false).show(ui, |ui| header_ui(ui, self));
        let workspace = &mut self.workspace;
        let side = |panel: Panel| panel.frame(frame).default_size(280.0).size_range(280.0..=460.0);
        side(Panel::left("job")).show(ui, |ui| self.job_panel.ui(ui, workspace));
        if self.shows_timeline {
            let timeline = Panel::bottom("timeline").frame(frame).exact_size(108.0).resizable(false);
            timeline.show(ui, |ui| timeline_ui(ui, workspace));
        }
        if self.shows_parameters {
            side(Panel::right("parameters")).show(ui, |ui| parameters_ui(ui, workspace));
        }
        let centre = CentralPanel::default().frame(Frame::new().fill(palette(ui).canvas));
        let centre = centre.show(ui, |ui| self.tabs.ui(ui, workspace)).response.rect;
        workspace.messages.ui(ui, centre);
    }

    fn retitle(&mut self, context: &Context) {
        let document = &self.workspace.document;
        let name = document.path.as_deref().map_or_else(|| document.job().name.clone(), super::wording::file_name);
        let name = crate::model::printable(&name);
        let title = format!("{name}{} - Incertum", if document.has_unsaved_work() { "*" } else { "" });
        if title != self.title {
            self.title.clone_from(&title);
            context.send_viewport_cmd(ViewportCommand::Title(title));
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        self.receive(context);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.window_ui(ui);
    }
}
