//! The window without a screen, for `benches/window.rs`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, ViewportId, vec2};

use super::app::App;
use super::apply::replace_document;
use super::command::{Command, FileCommand};
use super::opened::Opened;
use super::parameter::PARAMETERS;
use super::tab::{ALGORITHM_VIEWS, STEPS, TUNING_VIEWS, Tab};
use super::workspace::Workspace;
use crate::export::Format;
use crate::model::{Edit, FabricRule, Job};
use crate::pipeline::{Settings, Stage};
use crate::project::{Document, Saved};

pub struct Window {
    context: Context,
    app: App,
    opened: Instant,
    is_idle: bool,
    pointer: Pos2,
    /// For the next frame.
    events: Vec<Event>,
}

impl Window {
    /// At 1920 x 1080, with this file or else the first sample.
    pub fn open(home: &Path, file: Option<PathBuf>) -> Self {
        let context = Context::default();
        let app = App::new(&context, Some(home.to_owned()), Vec::new());
        let mut window =
            Self { context, app, opened: Instant::now(), is_idle: false, pointer: Pos2::ZERO, events: Vec::new() };
        while window.is_busy() {
            window.frame();
        }
        if let Some(file) = file {
            let saved = Saved::open(&[file], &Default::default()).expect("a file that opens");
            replace_document(&mut window.app.workspace, *Opened::new(saved, Document::new));
        }
        window
    }

    /// Takes the solver's events, lays out the window and tessellates it: all of a frame but the GPU's part.
    /// Returns the CPU time that this took.
    pub fn frame(&mut self) -> Duration {
        let started = thread_time(self.opened);
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0)));
        let (time, events) = (Some(self.opened.elapsed().as_secs_f64()), std::mem::take(&mut self.events));
        let input = RawInput { screen_rect, time, events, ..RawInput::default() };
        let mut output = self.context.run_ui(input, |ui| {
            self.app.receive(ui.ctx());
            self.app.window_ui(ui);
        });
        std::hint::black_box(self.context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
        self.is_idle = output.viewport_output[&ViewportId::ROOT].repaint_delay == Duration::MAX;
        output.drop_without_applying_deltas();
        thread_time(self.opened) - started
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
        self.app.workspace.runs.record.stages.contains_key(&Stage::Refining)
    }

    pub fn view_titles() -> impl Iterator<Item = &'static str> {
        all_views().map(|(_, title)| title)
    }

    pub fn show_view(&mut self, title: &str) {
        let (tab, _) = all_views().find(|(_, known)| *known == title).expect("a view of that title");
        self.carry_out(Command::Show(tab));
    }

    /// Whether the show is still at one of Opus Incertum's stages.
    pub fn is_showing_stages(&self) -> bool {
        let Workspace { show, runs, .. } = &self.app.workspace;
        show.is_on() && show.frame(&runs.record.recording).is_none_or(|frame| frame.stage < Stage::Refining)
    }

    /// Presses the pointer on the middle of this piece, with the key that lifts it if need be.
    pub fn press_on(&mut self, placement: usize, lifts: bool) {
        let (workspace, view) = (&self.app.workspace, self.app.tabs.marker.view.expect("a marker on view"));
        let placed = workspace.marker().expect("a marker").marker().placements[placement];
        self.pointer = view.screen_from_fabric(workspace.sprites.bounds(workspace.job(), &placed).centre());
        self.events.push(Event::ModifiersChanged(if lifts { Modifiers::COMMAND } else { Modifiers::NONE }));
        self.move_pointer([0.0, 0.0]);
        self.frame();
        self.set_button(true);
    }

    pub fn move_pointer(&mut self, by: [f32; 2]) {
        self.pointer += by.into();
        self.events.push(Event::PointerMoved(self.pointer));
    }

    pub fn set_button(&mut self, pressed: bool) {
        let (pos, button) = (self.pointer, PointerButton::Primary);
        self.events.push(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
    }

    pub fn is_dragging(&self) -> bool {
        self.app.workspace.grip.is_some()
    }

    pub fn leave_replay(&mut self) {
        self.carry_out(Command::Live);
    }

    pub fn set_width(&mut self, width: f64) {
        self.carry_out(Edit::SetFabricRule(self.job().fabric.id, FabricRule::Width(width)).into());
    }

    pub fn undo(&mut self) {
        self.carry_out(Command::Undo);
    }

    /// Stops at the last of the parameter's stages, and gives it this value.
    pub fn tune(&mut self, name: &str, value: f64) {
        let parameter = PARAMETERS.iter().find(|parameter| parameter.name == name).expect("a parameter of that name");
        let mut settings = self.app.workspace.settings().clone();
        (parameter.set)(&mut settings, value);
        (self.app.workspace.tab, self.app.workspace.stop_at) = (Tab::Stages, parameter.stages.last().copied());
        self.carry_out(Command::SetSettings(Box::new(settings)));
    }

    /// Whether the picture of the stage that is being tuned is the latest run's.
    pub fn shows_tuned_picture(&self) -> bool {
        let Workspace { stop_at, runs, .. } = &self.app.workspace;
        stop_at.and_then(|stage| runs.record.pictures.get(&stage)).is_some_and(|picture| !picture.is_outdated)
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
        self.app.files.export_to(format, &path, &mut self.app.workspace);
    }

    fn carry_out(&mut self, command: Command) {
        self.app.carry_out(command, &self.context);
    }
}

fn all_views() -> impl Iterator<Item = (Tab, &'static str)> {
    STEPS.into_iter().chain(TUNING_VIEWS).chain(ALGORITHM_VIEWS)
}

#[cfg(unix)]
fn thread_time(_opened: Instant) -> Duration {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// The clock stands in for the thread's own time, which it cannot fall short of.
#[cfg(not(unix))]
fn thread_time(opened: Instant) -> Duration {
    opened.elapsed()
}
