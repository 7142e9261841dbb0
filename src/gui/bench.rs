//! The window without a screen, for `benches/window.rs`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Context, RawInput, Rect, ViewportId, vec2};

use super::app::App;
use super::apply::replace_document;
use super::command::{Command, FileCommand};
use super::tab::TABS;
use crate::export::Format;
use crate::model::{Edit, Job};
use crate::pipeline::Settings;
use crate::project::{Document, Saved, State};

pub struct Window {
    context: Context,
    app: App,
    opened: Instant,
    is_idle: bool,
}

impl Window {
    /// At 1920 x 1080, with this file or else the first sample.
    pub fn open(home: &Path, file: Option<PathBuf>) -> Self {
        let context = Context::default();
        let app = App::new(&context, Some(home.to_owned()), Vec::new());
        let mut window = Self { context, app, opened: Instant::now(), is_idle: false };
        while window.is_busy() {
            window.frame();
        }
        if let Some(file) = file {
            let saved = Saved::open(&[file], &Default::default()).expect("a file that opens");
            let document = Document::new(State::new(saved.project, saved.settings));
            replace_document(&mut window.app.workspace, document, saved.last_lay);
        }
        window
    }

    /// Takes the solver's events, lays out the window and tessellates it: all of a frame but the GPU's part.
    pub fn frame(&mut self) -> Duration {
        let started = Instant::now();
        let screen_rect = Some(Rect::from_min_size(egui::Pos2::ZERO, vec2(1920.0, 1080.0)));
        let input = RawInput { screen_rect, time: Some(self.opened.elapsed().as_secs_f64()), ..RawInput::default() };
        let mut output = self.context.run_ui(input, |ui| {
            self.app.receive(ui.ctx());
            self.app.window_ui(ui);
        });
        std::hint::black_box(self.context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
        self.is_idle = output.viewport_output[&ViewportId::ROOT].repaint_delay == Duration::MAX;
        output.drop_without_applying_deltas();
        started.elapsed()
    }

    /// Whether the last frame asked for no other.
    pub fn is_idle(&self) -> bool {
        self.is_idle
    }

    pub fn is_busy(&self) -> bool {
        self.app.workspace.runs.is_running() || !self.app.files.is_idle()
    }

    pub fn job(&self) -> &Job {
        self.app.workspace.job()
    }

    pub fn copies(&self) -> usize {
        self.app.workspace.copies().map_or(0, <[_]>::len)
    }

    pub fn order_in_every_size(&mut self, garments: u32) {
        for mut line in self.app.workspace.project().current_order().lines {
            line.garments = garments;
            self.carry_out(Edit::SetGarments(line).into());
        }
    }

    pub fn nest(&mut self, settings: Settings) {
        self.carry_out(Command::SetSettings(Box::new(settings)));
        self.nest_or_stop();
    }

    pub fn nest_or_stop(&mut self) {
        self.carry_out(Command::NestOrStop);
    }

    pub fn is_refining(&self) -> bool {
        self.app.workspace.runs.record.stages.contains_key(&crate::pipeline::Stage::Refining)
    }

    /// Returns the view's title, or `None` past the last.
    pub fn show_view(&mut self, index: usize) -> Option<&'static str> {
        let &(tab, title) = TABS.get(index)?;
        self.app.workspace.tab = tab;
        Some(title)
    }

    pub fn play(&mut self) {
        self.carry_out(Command::PlayOrPause);
    }

    /// Moves the threshold to the partition of this rank, as a drag does. Returns false if there is none.
    pub fn move_threshold(&mut self, rank: usize) -> bool {
        let values = &self.app.workspace.runs.record.values;
        let origin = || Some(values.partitions.as_ref()?.all[values.ranking.as_ref()?.get(rank)?.partition].origin);
        origin().map(|choice| self.carry_out(Command::ChoosePartition(choice))).is_some()
    }

    /// Whether Opus Incertum's marker on view is of the chosen partition.
    pub fn shows_chosen_partition(&self) -> bool {
        let workspace = &self.app.workspace;
        let values = &workspace.runs.record.values;
        values.opus.as_ref().map(|opus| opus.1) == values.shown_partition(workspace.settings().opus.chosen_partition)
    }

    pub fn import(&mut self, path: PathBuf) {
        self.carry_out(FileCommand::OpenRecent(path).into());
    }

    pub fn export(&mut self, format: Format, path: PathBuf) {
        self.app.files.export_to(format, &path, &self.app.workspace);
    }

    fn carry_out(&mut self, command: Command) {
        self.app.carry_out(command, &self.context);
    }
}
