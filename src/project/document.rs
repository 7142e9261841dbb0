//! The open project, with its undo history and where it is saved.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Judged, State};
use crate::model::{Error, Job, PieceCopy};

const MOST_UNDO_STEPS: usize = 200;

pub(crate) struct Document {
    state: State,
    /// The job's copies, or why it cannot be nested.
    copies: Result<Vec<PieceCopy>, Error>,
    undone: Vec<State>,
    done: VecDeque<State>,
    /// Further edits join the last undo step, as those of one drag do.
    mid_gesture: bool,
    /// What was last opened or saved; `None` for recovered work.
    saved: Option<State>,
    pub path: Option<PathBuf>,
    /// The files that the job was read from, which no export may overwrite.
    pub inputs: Vec<PathBuf>,
}

impl Document {
    pub fn new(state: State) -> Self {
        Self {
            copies: state.job().copies(),
            undone: Vec::new(),
            done: VecDeque::new(),
            mid_gesture: false,
            saved: Some(state.clone()),
            path: None,
            inputs: Vec::new(),
            state,
        }
    }

    pub fn recovered(state: State) -> Self {
        Self { saved: None, ..Self::new(state) }
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn job(&self) -> &Arc<Job> {
        self.state.job()
    }

    pub fn copies(&self) -> Result<&[PieceCopy], &Error> {
        self.copies.as_deref()
    }

    pub fn has_unsaved_work(&self) -> bool {
        !self.saved.as_ref().is_some_and(|saved| saved.is_same_as(&self.state))
    }

    pub fn mark_saved(&mut self, state: State, path: PathBuf) {
        (self.saved, self.path) = (Some(state), Some(path));
    }

    /// Makes a change that can be undone. All changes until [`Self::end_gesture`] undo as one.
    pub fn edit(&mut self, change: impl FnOnce(&mut State)) {
        let mut next = self.state.clone();
        change(&mut next);
        if next.is_same_as(&self.state) {
            return;
        }
        let before = self.swap(next);
        self.undone.clear();
        if !std::mem::replace(&mut self.mid_gesture, true) {
            self.done.push_back(before);
        }
        if self.done.len() > MOST_UNDO_STEPS {
            self.done.pop_front();
        }
    }

    pub fn end_gesture(&mut self) {
        self.mid_gesture = false;
    }

    /// Replaces the marker within the last undo step, as a run does each time that it finds a shorter one.
    pub fn amend_marker(&mut self, judged: Judged) {
        self.state.set_marker(judged);
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self) {
        self.end_gesture();
        if let Some(earlier) = self.done.pop_back() {
            let later = self.swap(earlier);
            self.undone.push(later);
        }
    }

    pub fn redo(&mut self) {
        self.end_gesture();
        if let Some(later) = self.undone.pop() {
            let earlier = self.swap(later);
            self.done.push_back(earlier);
        }
    }

    fn swap(&mut self, next: State) -> State {
        if !Arc::ptr_eq(next.job(), self.job()) {
            self.copies = next.job().copies();
        }
        std::mem::replace(&mut self.state, next)
    }
}
