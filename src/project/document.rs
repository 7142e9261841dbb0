//! The open project, with its undo history and where it is saved.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::State;

const MOST_UNDO_STEPS: usize = 200;

pub(crate) struct Document {
    state: State,
    undone: Vec<State>,
    done: VecDeque<State>,
    /// A further change with this cause joins the last undo step.
    open_step: Option<Cause>,
    /// What was last opened or saved; `None` for recovered work.
    saved: Option<State>,
    pub path: Option<PathBuf>,
    /// The file that it was opened from is of an earlier format.
    pub is_migrated: bool,
}

/// Changes that follow one another and have the same cause undo as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// What the user is doing, such as one drag, until [`Document::end_gesture`].
    Gesture,
    /// The markers of the run with this number.
    Run(u64),
    /// The lays of the planning with this number.
    Planning(u64),
}

impl Document {
    pub fn new(state: State) -> Self {
        let (undone, done) = Default::default();
        Self { undone, done, open_step: None, saved: Some(state.clone()), path: None, is_migrated: false, state }
    }

    pub fn recovered(state: State) -> Self {
        Self { saved: None, ..Self::new(state) }
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn has_unsaved_work(&self) -> bool {
        !self.saved.as_ref().is_some_and(|saved| saved.is_same_as(&self.state))
    }

    pub fn mark_saved(&mut self, state: State, path: PathBuf) {
        (self.saved, self.path) = (Some(state), Some(path));
    }

    /// Makes a change that can be undone.
    pub fn change<T>(&mut self, cause: Cause, change: impl FnOnce(&mut State) -> T) -> T {
        let before = self.state.clone();
        let outcome = change(&mut self.state);
        if !self.state.is_same_as(&before) {
            self.undone.clear();
            if self.open_step.replace(cause) != Some(cause) {
                self.done.push_back(before);
            }
            if self.done.len() > MOST_UNDO_STEPS {
                self.done.pop_front();
            }
        }
        outcome
    }

    /// Makes a change that is undone with the last one, as the markers of an automatic run are with its edit.
    pub fn amend(&mut self, change: impl FnOnce(&mut State)) {
        change(&mut self.state);
    }

    pub fn end_gesture(&mut self) {
        self.open_step.take_if(|cause| *cause == Cause::Gesture);
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self) {
        self.open_step = None;
        if let Some(earlier) = self.done.pop_back() {
            self.undone.push(std::mem::replace(&mut self.state, earlier));
        }
    }

    pub fn redo(&mut self) {
        self.open_step = None;
        if let Some(later) = self.undone.pop() {
            self.done.push_back(std::mem::replace(&mut self.state, later));
        }
    }
}
