//! The window's parts, and what happens once in each frame.

use std::path::PathBuf;
use std::time::Duration;

use egui::{CentralPanel, Context, Frame, Margin, Panel, Ui, ViewportCommand};

use super::apply::{apply, receive_runs};
use super::command::{Command, Commands};
use super::files::Files;
use super::handling::take_keys;
use super::header::header_ui;
use super::panel::ProjectPanel;
use super::parameters::parameters_ui;
use super::preferences::Preferences;
use super::shortcuts::pressed_shortcut;
use super::tabs::Tabs;
use super::theme::{self, palette, panel_frame};
use super::timeline::timeline_ui;
use super::wording::file_name;
use super::workspace::Workspace;
use crate::model::printable;

/// The solver never calls into the window, so the window looks for its events this often while it runs.
const POLLING_INTERVAL: Duration = Duration::from_millis(50);
/// After a stall the playback goes on from where it was, rather than jumping.
const LONGEST_PLAYBACK_STEP_SECONDS: f32 = 0.1;

pub(super) struct App {
    pub workspace: Workspace,
    pub files: Files,
    pub tabs: Tabs,
    project_panel: ProjectPanel,
    title: String,
}

impl App {
    /// Preferences and autosaves are kept in `home`. With no `files`, the first sample is opened.
    pub fn new(context: &Context, home: Option<PathBuf>, files: Vec<PathBuf>) -> Self {
        theme::install(context);
        let preferences = home.as_deref().map(Preferences::read).transpose();
        let mut workspace = Workspace::new(preferences.clone().ok().flatten().unwrap_or_default());
        context.set_theme(workspace.preferences.theme());
        let files = Files::start(context, home, files, &mut workspace);
        if let Err(error) = preferences {
            workspace.messages.report(&error, workspace.wording());
        }
        Self { workspace, files, tabs: Tabs::default(), project_panel: ProjectPanel::default(), title: String::new() }
    }

    /// Takes in what other threads have done. It runs while the window is hidden too.
    pub fn receive(&mut self, context: &Context) {
        let is_user_busy = context.text_edit_focused() || context.dragged_id().is_some() || self.has_dialog();
        receive_runs(&mut self.workspace, is_user_busy);
        self.files.receive(&mut self.workspace);
        if self.workspace.runs.is_running() {
            context.request_repaint_after(POLLING_INTERVAL);
        }
    }

    pub fn window_ui(&mut self, ui: &mut Ui) {
        let mut commands = Commands::new();
        if !self.has_dialog() {
            take_keys(ui, &self.workspace, &mut commands);
            commands.extend(pressed_shortcut(ui));
        }
        self.play(ui);
        self.panels_ui(ui, &mut commands);
        for command in commands {
            self.carry_out(command, ui.ctx());
            ui.request_repaint();
        }
        self.files.dialogs_ui(ui, &mut self.workspace);

        if !ui.input(|input| input.pointer.any_down()) && !ui.text_edit_focused() {
            self.workspace.document.end_gesture();
        }
        if self.workspace.runs.is_running() {
            ui.request_repaint_after(POLLING_INTERVAL);
        }
        self.files.keep(&self.workspace);
        self.retitle(ui.ctx());
    }

    pub fn carry_out(&mut self, command: Command, context: &Context) {
        if !self.workspace.is_possible(&command) {
            return;
        }
        let theme = self.workspace.preferences.theme();
        match command {
            Command::File(command) => self.files.carry_out(command, &mut self.workspace),
            Command::Fit => self.tabs.marker.camera.fit(),
            other => apply(other, &mut self.workspace),
        }
        if self.workspace.preferences.theme() != theme {
            context.set_theme(self.workspace.preferences.theme());
        }
    }

    fn has_dialog(&self) -> bool {
        self.files.has_dialog() || self.project_panel.has_dialog()
    }

    /// Moves the playback on, whether or not the timeline is on view.
    fn play(&mut self, ui: &Ui) {
        let Workspace { playback, runs, .. } = &mut self.workspace;
        let seconds = ui.input(|input| input.stable_dt.min(LONGEST_PLAYBACK_STEP_SECONDS));
        playback.advance(seconds.into(), &runs.record.recording, runs.is_running());
        if playback.is_playing() {
            ui.request_repaint();
        }
    }

    /// The header's commands come last, so that a value typed in a panel is set before a button there acts on it.
    fn panels_ui(&mut self, ui: &mut Ui, commands: &mut Commands) {
        let (frame, workspace, mut of_header) = (panel_frame(ui), &self.workspace, Commands::new());
        let header = Panel::top("header").frame(frame.inner_margin(Margin::symmetric(10, 0))).exact_size(50.0);
        header.resizable(false).show(ui, |ui| header_ui(ui, workspace, self.files.busy_with(), &mut of_header));
        let side = |panel: Panel| panel.frame(frame).default_size(280.0).size_range(280.0..=460.0);
        side(Panel::left("job")).show(ui, |ui| self.project_panel.ui(ui, workspace, commands));
        if workspace.shows_timeline {
            let timeline = Panel::bottom("timeline").frame(frame).exact_size(108.0).resizable(false);
            timeline.show(ui, |ui| timeline_ui(ui, workspace, commands));
        }
        if workspace.shows_parameters {
            side(Panel::right("parameters")).show(ui, |ui| parameters_ui(ui, workspace, commands));
        }
        let centre = CentralPanel::default().frame(Frame::new().fill(palette(ui).canvas));
        let centre = centre.show(ui, |ui| self.tabs.ui(ui, workspace, commands)).response.rect;
        commands.append(&mut of_header);
        self.workspace.messages.ui(ui, centre);
    }

    fn retitle(&mut self, context: &Context) {
        let document = &self.workspace.document;
        let name = match &document.path {
            Some(path) => file_name(path),
            None if self.workspace.has_pattern() => printable(&self.workspace.project().name()),
            None => "Untitled".to_owned(),
        };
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
