//! Drives the real application through its widgets, as a user would.

mod by_hand;
mod cutting_room;
mod editor;
mod files;
mod importing;
mod keyboard;
mod lays;
mod machines;
mod matching;
mod nesting;
mod pages;
mod planning;
mod questions;
mod stock;
mod tiles;
mod tuning;
mod views;
mod watching;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::app::App;
use super::command::Command;
use super::workspace::Workspace;
use crate::geometry::Bounds;
use crate::model::{Job, Marker, Project, verify};
use crate::pipeline::Settings;

/// Only a hung test waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

struct Window {
    harness: Harness<'static, App>,
    folder: PathBuf,
}

impl Window {
    /// Its preferences and autosaves go into `folder`, and its runs are brief and counted in work.
    fn open(folder: &Path, files: &[&str]) -> Self {
        let (home, files) = (folder.join("home"), files.iter().map(|name| folder.join(name)).collect());
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.05).with_max_steps(400);
        let harness =
            builder.allow_missing_glyphs().build_eframe(|context| App::new(&context.egui_ctx, Some(home), files));
        let mut window = Self { harness, folder: folder.to_owned() };
        window.workspace().preferences.built_in_file_dialog = true;
        window.settle();
        window
    }

    fn workspace(&mut self) -> &mut Workspace {
        &mut self.harness.state_mut().workspace
    }

    fn job(&self) -> &Job {
        self.harness.state().workspace.job()
    }

    fn settings(&self) -> &Settings {
        self.harness.state().workspace.settings()
    }

    /// The marker that the window calls valid, which is checked here once more.
    fn marker(&self) -> Option<Marker> {
        let checked = self.harness.state().workspace.marker().filter(|checked| checked.breach().is_none())?;
        let marker = Marker::clone(checked.marker());
        assert_eq!(verify(self.job(), &marker), Ok(()));
        Some(marker)
    }

    /// Refining takes this many million steps.
    fn set_work(&mut self, millions: f64) {
        let mut settings = self.settings().clone().with_work(millions).with_threads(2);
        (settings.opus.orbit_angles, settings.opus.partitions, settings.opus.bins) = (24, 3, 4);
        (settings.opus.relocation_grid, settings.grid_cells) = (20, 400);
        self.set_settings(settings);
    }

    fn set_settings(&mut self, settings: Settings) {
        let context = self.harness.ctx.clone();
        self.harness.state_mut().carry_out(Command::SetSettings(Box::new(settings)), &context);
        self.harness.step();
    }

    fn project(&self) -> &Project {
        self.harness.state().workspace.project()
    }

    fn wait_until(&mut self, what: &str, holds: impl Fn(&App) -> bool) {
        let started = Instant::now();
        self.harness.run_steps(2);
        while !holds(self.harness.state()) {
            assert!(started.elapsed() < PATIENCE, "never happened: {what}");
            std::thread::sleep(Duration::from_millis(10));
            self.harness.step();
        }
        self.harness.run_steps(2);
    }

    fn settle(&mut self) {
        self.wait_until("the files were done with", |app| app.files.is_idle());
    }

    fn finish_run(&mut self) {
        self.wait_until("the run ended", |app| !app.workspace.runs.is_running());
    }

    fn nest(&mut self) -> Marker {
        self.set_work(0.1);
        self.click("Nest");
        self.finish_run();
        self.marker().expect("the run gave no marker")
    }

    /// Clicks the topmost control of this name with the pointer.
    fn click(&mut self, name: &str) {
        let control = self.harness.get_all_by_label(name).rfind(|node| node.accesskit_node().role() != Role::Label);
        control.unwrap_or_else(|| panic!("there is no control {name:?}")).click();
        self.settle();
    }

    fn click_all(&mut self, names: &[&str]) {
        for name in names {
            self.click(name);
        }
    }

    fn click_at(&mut self, pos: Pos2) {
        self.drag(pos, pos);
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.hold(from, to);
        self.set_button(PointerButton::Primary, to, false);
        self.settle();
    }

    /// A drag that has not been let go.
    fn hold(&mut self, from: Pos2, to: Pos2) {
        self.harness.event(Event::PointerMoved(from));
        self.set_button(PointerButton::Primary, from, true);
        self.harness.event(Event::PointerMoved(to));
        self.harness.step();
    }

    /// A drag with the key that lifts pieces.
    fn lift(&mut self, from: Pos2, to: Pos2) {
        self.harness.event(Event::ModifiersChanged(Modifiers::COMMAND));
        self.drag(from, to);
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
        self.settle();
    }

    fn set_button(&mut self, button: PointerButton, pos: Pos2, pressed: bool) {
        self.harness.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn type_into(&mut self, field: &str, text: &str) {
        self.harness.get_by_label(field).focus();
        self.harness.run_steps(2);
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.to_owned()));
        self.harness.run_steps(2);
    }

    fn enter(&mut self, field: &str, text: &str) {
        self.type_into(field, text);
        self.press(Modifiers::NONE, Key::Enter);
    }

    /// Answers the file dialog with a name in the test's folder.
    fn choose_file(&mut self, name: &str) -> PathBuf {
        let path = self.folder.join(name);
        self.enter("File name", path.to_str().unwrap());
        path
    }

    fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    fn is_enabled(&self, name: &str) -> bool {
        !self.harness.get_by_label(name).accesskit_node().is_disabled()
    }

    /// Of this placement, on the fabric.
    fn bounds_of(&self, placement: usize) -> Bounds {
        let checked = self.harness.state().workspace.marker().unwrap();
        checked.job().bounds_of(&checked.marker().placements[placement])
    }

    fn middle_of(&mut self, placement: usize) -> Pos2 {
        self.on_screen(self.bounds_of(placement).centre().x_y())
    }

    /// Once all has come to rest.
    fn on_screen(&mut self, on_fabric: (f64, f64)) -> Pos2 {
        self.wait_until("the view rested", |app| !app.tabs.marker.is_gliding());
        self.harness.state().tabs.marker.view.unwrap().screen_from_fabric(on_fabric.into())
    }

    fn rect_of(&self, name: &str) -> egui::Rect {
        self.harness.get_by_label(name).rect()
    }
}

/// A temporary folder that holds these files.
fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

const SHIRT: &str = include_str!("../../../assets/shirt.dxf");
const PUZZLE: &str = include_str!("../../../assets/puzzle3.json");
