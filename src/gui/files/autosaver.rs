//! Writes what must outlast a kill: unsaved work and the preferences.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use egui::Context;

use super::tasks::Tasks;
use crate::gui::preferences::Preferences;
use crate::gui::workspace::Workspace;
use crate::project::{Autosave, State};

/// A change is written at once, and further ones this often at most.
const SECONDS_BETWEEN_AUTOSAVES: f64 = 3.0;

pub(super) struct Autosaver {
    home: PathBuf,
    /// Claimed at the first autosave. Only the writing thread waits for the disk while it holds this.
    place: Arc<Mutex<Option<Autosave>>>,
    autosaved: Option<State>,
    next_autosave: f64,
    preferences: Preferences,
}

impl Autosaver {
    pub fn new(home: PathBuf, preferences: Preferences) -> Self {
        Self { home, place: Arc::default(), autosaved: None, next_autosave: 0.0, preferences }
    }

    pub fn folder(&self) -> PathBuf {
        self.home.join("autosave")
    }

    pub fn keep(&mut self, context: &Context, workspace: &Workspace, tasks: &mut Tasks<impl Default + Send + 'static>) {
        if workspace.preferences != self.preferences {
            self.preferences.clone_from(&workspace.preferences);
            let (preferences, home) = (self.preferences.clone(), self.home.clone());
            tasks.write("", move || preferences.write(&home).map(|()| Default::default()));
        }
        let state = workspace.document.state();
        if !workspace.document.has_unsaved_work() {
            self.discard(tasks);
        } else if !self.autosaved.as_ref().is_some_and(|autosaved| autosaved.is_same_as(state)) {
            match self.next_autosave - context.time() {
                ..=0.0 => {
                    self.next_autosave = context.time() + SECONDS_BETWEEN_AUTOSAVES;
                    self.autosave(workspace, tasks);
                }
                wait => context.request_repaint_after(Duration::from_secs_f64(wait)),
            }
        }
    }

    /// Takes over the place of recovered work, so that the work is on disk throughout.
    pub fn adopt(&mut self, place: Autosave, state: &State, tasks: &mut Tasks<impl Default + Send + 'static>) {
        self.autosaved = Some(state.clone());
        self.exchange_place(Some(place), tasks);
    }

    pub fn discard(&mut self, tasks: &mut Tasks<impl Default + Send + 'static>) {
        if self.autosaved.take().is_some() {
            self.exchange_place(None, tasks);
        }
    }

    fn exchange_place(&self, new: Option<Autosave>, tasks: &mut Tasks<impl Default + Send + 'static>) {
        let place = Arc::clone(&self.place);
        let exchange = move || {
            let old = std::mem::replace(&mut *place.lock().unwrap_or_else(PoisonError::into_inner), new);
            if let Some(old) = old {
                old.discard();
            }
            Ok(Default::default())
        };
        tasks.write("", exchange);
    }

    fn autosave(&mut self, workspace: &Workspace, tasks: &mut Tasks<impl Default + Send + 'static>) {
        let (state, lay, runs) = (workspace.state().clone(), workspace.shown().id, workspace.runs.past.to_save());
        let (place, folder) = (Arc::clone(&self.place), self.folder());
        self.autosaved = Some(state.clone());
        let write = move || {
            let mut place = place.lock().unwrap_or_else(PoisonError::into_inner);
            let claimed = place.take().map_or_else(|| Autosave::claim(&folder), Ok)?;
            place.insert(claimed).write(&state.to_saved(Some(lay), runs)).map(|()| Default::default())
        };
        tasks.write("", write);
    }
}
