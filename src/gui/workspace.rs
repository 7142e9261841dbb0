//! What every view reads and changes.

use std::sync::Arc;

use super::commands::Command;
use super::draw::Sprites;
use super::messages::Messages;
use super::preferences::Preferences;
use super::run::{Goal, Runs};
use super::tabs::Tab;
use super::timeline::Playback;
use super::wording::{Units, counted};
use crate::model::{Job, MaterialChoice};
use crate::pipeline::{Frame, Settings};
use crate::project::{Document, State, same_search};

pub(super) struct Workspace {
    pub document: Document,
    pub runs: Runs,
    /// The numbers of the selected copies. The first two are the pair whose no-fit function is shown.
    pub selection: Vec<usize>,
    pub tab: Tab,
    pub playback: Playback,
    pub preferences: Preferences,
    pub messages: Messages,
    pub sprites: Sprites,
    /// Carried out at the end of the frame, once every field has handed over what was typed in it.
    pub commands: Vec<Command>,
    /// The materials that wait to be nested, the next last, each with its share of the budget.
    waiting_materials: Vec<(MaterialChoice, f64)>,
}

impl Workspace {
    pub fn new(document: Document, preferences: Preferences) -> Self {
        Self {
            document,
            runs: Runs::default(),
            selection: Vec::new(),
            tab: Tab::Marker,
            playback: Playback::default(),
            preferences,
            messages: Messages::default(),
            sprites: Sprites::default(),
            commands: Vec::new(),
            waiting_materials: Vec::new(),
        }
    }

    /// Puts another project in place of the open one, and forgets all that concerned that.
    pub fn replace_document(&mut self, document: Document) {
        self.turn_to_document();
        self.runs.forget();
        self.messages.clear();
        (self.document, self.tab, self.sprites) = (document, Tab::Marker, Sprites::default());
    }

    pub fn job(&self) -> Arc<Job> {
        Arc::clone(self.document.job())
    }

    pub fn settings(&self) -> &Settings {
        &self.document.state().settings
    }

    /// What the timeline can play: the latest run's frames, while the job is still that run's.
    pub fn frames(&self) -> &[Frame] {
        if self.runs.is_of(self.document.job()) { self.runs.record.recording.frames() } else { &[] }
    }

    pub fn units_of(&self, job: &Job) -> Units {
        Units { job: job.unit, shown: self.preferences.unit.unwrap_or(job.unit) }
    }

    pub fn edit_job(&mut self, change: impl FnOnce(&mut Job)) {
        let mut job = Job::clone(self.document.job());
        change(&mut job);
        if let Some(copies) = (!job.pins.is_empty()).then(|| job.copies().ok()).flatten() {
            let mut unclaimed = copies;
            let mut claims =
                |copy| unclaimed.iter().position(|other| *other == copy).map(|at| unclaimed.swap_remove(at));
            let unordered: Vec<_> = job.active_pins().filter(|pin| claims(pin.copy).is_none()).copied().collect();
            if !unordered.is_empty() {
                job.pins.retain(|pin| !unordered.contains(pin));
                self.messages
                    .tell(format!("Removed {} of pieces that are no longer ordered", counted(unordered.len(), "pin")));
            }
        }
        self.edit(|state| state.set_job(job));
    }

    /// A run of the job as it was is of no more use, and ends.
    pub fn edit(&mut self, change: impl FnOnce(&mut State)) {
        let before = self.job();
        self.document.edit(change);
        if !same_search(self.document.job(), &before) {
            self.turn_to_document();
            self.run_if_automatic();
        }
    }

    /// Drops what would hide or overwrite a change in the document: the run, the replay and the selection.
    pub fn turn_to_document(&mut self) {
        self.waiting_materials.clear();
        self.runs.abandon();
        self.playback.go_live();
        self.selection.clear();
    }

    pub fn set_settings(&mut self, settings: Settings) {
        if settings != *self.settings() {
            self.document.edit(|state| state.settings = settings);
            self.run_if_automatic();
        }
    }

    pub fn start(&mut self, goal: Goal) {
        self.messages.clear();
        self.playback.go_live();
        self.waiting_materials.clear();
        self.runs.start(goal, self.document.state(), &self.preferences.sampler, 1.0);
    }

    pub fn stop(&mut self) {
        self.waiting_materials.clear();
        self.runs.stop();
    }

    /// Nests each material in turn, sharing the budget by their numbers of copies.
    pub fn nest_all_materials(&mut self) {
        self.turn_to_document();
        self.messages.clear();
        let count = |job: Job| (job.copies().map_or(1, |copies| copies.len()) as f64, job.order.material);
        let counts: Vec<_> = self.job().by_material().into_iter().map(count).collect();
        let total: f64 = counts.iter().map(|(count, _)| count).sum();
        self.waiting_materials = counts.into_iter().rev().map(|(count, material)| (material, count / total)).collect();
        self.start_next_material();
    }

    pub fn start_next_material(&mut self) {
        if let Some((material, share)) = self.waiting_materials.pop_if(|_| !self.runs.is_running()) {
            let mut job = Job::clone(self.document.job());
            job.choose_material(material);
            self.document.edit(|state| state.set_job(job));
            self.selection.clear();
            self.runs.start(Goal::Afresh, self.document.state(), &self.preferences.sampler, share);
        }
    }

    fn run_if_automatic(&mut self) {
        if self.preferences.auto_run && self.document.copies().is_ok() {
            self.start(Goal::AfterEdit);
        }
    }
}
