//! The window's parts, and what happens once in each frame.

use std::path::PathBuf;
use std::time::Duration;

use egui::{CentralPanel, Context, Frame, Id, Margin, Panel, Ui, ViewportCommand};

use super::apply::{apply, receive};
use super::command::{Command, Commands};
use super::files::Files;
use super::handling::take_keys;
use super::header::header_ui;
use super::keyboard::Keyboard;
use super::pace::{request_next_frame, seconds_of_frame};
use super::panel::ProjectPanel;
use super::parameters::parameters_ui;
use super::preferences::Preferences;
use super::shortcuts::pressed_shortcut;
use super::tab::{Tab, Tool};
use super::tab_bar::tab_bar_ui;
use super::tabs::Tabs;
use super::theme::{self, palette, panel_frame};
use super::timeline::timeline_ui;
use super::wording::file_name;
use super::workspace::Workspace;
use crate::model::{FabricId, printable};

/// The solver never calls into the window, so the window looks for its events this often while it runs.
const POLLING_INTERVAL: Duration = Duration::from_millis(40);

pub(super) struct App {
    pub workspace: Workspace,
    pub files: Files,
    pub tabs: Tabs,
    project_panel: ProjectPanel,
    keyboard: Keyboard,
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
        let (tabs, project_panel, keyboard, title) = Default::default();
        Self { workspace, files, tabs, project_panel, keyboard, title }
    }

    /// Takes in what other threads have done. It runs while the window is hidden too.
    pub fn receive(&mut self, context: &Context) {
        let is_user_busy = context.text_edit_focused() || context.dragged_id().is_some() || self.has_dialog();
        receive(&mut self.workspace, is_user_busy);
        self.files.receive(&mut self.workspace);
        if self.workspace.is_solving() {
            context.request_repaint_after(POLLING_INTERVAL);
        }
    }

    pub fn window_ui(&mut self, ui: &mut Ui) {
        let mut commands = Commands::new();
        self.keyboard.begin_frame(ui);
        if !self.has_dialog() {
            let is_urgent = self.workspace.is_watching() || self.workspace.grip.is_some();
            commands.extend(self.keyboard.is_escaping(ui, is_urgent).then_some(Command::Escape));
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
        self.keyboard.end_frame(ui);

        if !ui.input(|input| input.pointer.any_down()) && !ui.text_edit_focused() {
            self.workspace.document.end_gesture();
        }
        if self.workspace.is_solving() {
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
            Command::OpenMatches(fabric) => self.project_panel.open_matches(fabric),
            Command::OpenStock(fabric) => self.open_stock(fabric),
            // Each sheet has its own flaws.
            Command::UseTool(Tool::Flaws) if !self.workspace.job().fabric.stock.is_empty() => {
                self.open_stock(self.workspace.job().fabric.id);
            }
            Command::OpenMachines => self.project_panel.open_machines(&self.workspace),
            other => apply(other, &mut self.workspace),
        }
        if self.workspace.preferences.theme() != theme {
            context.set_theme(self.workspace.preferences.theme());
        }
    }

    fn open_stock(&mut self, fabric: FabricId) {
        (self.workspace.stocktaking.photo, self.workspace.stocktaking.remarks) = Default::default();
        self.workspace.tool = Tool::Move;
        self.project_panel.open_stock(fabric);
    }

    fn has_dialog(&self) -> bool {
        self.files.has_dialog() || self.project_panel.has_dialog()
    }

    /// Moves the show and the playback on, whatever is on view.
    fn play(&mut self, ui: &Ui) {
        let Workspace { show, playback, runs, preferences, tab, .. } = &mut self.workspace;
        if show.advance(seconds_of_frame(ui), runs, !preferences.skips_show) {
            self.tabs.marker.camera.fit();
        }
        playback.advance(seconds_of_frame(ui), &runs.record.recording, runs.is_running());
        if playback.is_playing() || (show.is_on() && *tab == Tab::Marker) {
            request_next_frame(ui);
        }
    }

    /// The commands of the bars at the top come last, so that a value typed in a panel is set before they act on it.
    fn panels_ui(&mut self, ui: &mut Ui, commands: &mut Commands) {
        let (frame, workspace, mut of_bars) = (panel_frame(ui), &self.workspace, Commands::new());
        let bar = |name, height| {
            Panel::top(name).frame(frame.inner_margin(Margin::symmetric(10, 0))).exact_size(height).resizable(false)
        };
        let side = |panel: Panel| panel.frame(frame).default_size(280.0).size_range(280.0..=460.0);
        let header =
            id_of(bar("header", 50.0), ui, |ui| header_ui(ui, workspace, self.files.busy_with(), &mut of_bars));
        let tabs = id_of(bar("tabs", 34.0), ui, |ui| tab_bar_ui(ui, workspace.tab, &mut of_bars));
        let project = id_of(side(Panel::left("job")), ui, |ui| self.project_panel.ui(ui, workspace, commands));
        let has_timeline = workspace.shows_timeline && !workspace.tab.is_page() && workspace.tab != Tab::Sweep;
        let timeline = Panel::bottom("timeline").frame(frame).exact_size(108.0).resizable(false);
        let timeline = has_timeline.then(|| id_of(timeline, ui, |ui| timeline_ui(ui, workspace, commands)));
        let has_parameters = workspace.shows_parameters && !workspace.tab.is_page();
        let parameters = has_parameters
            .then(|| id_of(side(Panel::right("parameters")), ui, |ui| parameters_ui(ui, workspace, commands)));
        let centre = CentralPanel::default().frame(Frame::new().fill(palette(ui).canvas)).show(ui, |ui| {
            match workspace.tab.is_page() {
                true => self.project_panel.page_ui(ui, workspace, commands),
                false => self.tabs.ui(ui, workspace, commands),
            }
            ui.unique_id()
        });
        self.keyboard.panels =
            [header, tabs, project, centre.inner].into_iter().chain(parameters).chain(timeline).collect();
        commands.append(&mut of_bars);
        let has_tray =
            workspace.tab == Tab::Marker && workspace.marker().is_some_and(|checked| !checked.tray().is_empty());
        self.workspace.messages.ui(ui, centre.response.rect, if has_tray { 106.0 } else { 40.0 });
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

/// Shows the panel, and returns the id that all its controls descend from.
fn id_of(panel: Panel, ui: &mut Ui, contents_ui: impl FnOnce(&mut Ui)) -> Id {
    let shown = panel.show(ui, |ui| {
        contents_ui(ui);
        ui.unique_id()
    });
    shown.inner
}

impl eframe::App for App {
    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        self.receive(context);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.window_ui(ui);
    }
}
