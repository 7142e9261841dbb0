//! The RON project file, and what the window keeps around it: undo history and autosave.

mod autosave;
mod check;
mod document;
mod file;
mod importing;
mod inputs;
mod judged;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use autosave::{Autosave, Orphan};
pub(crate) use document::Document;
pub(crate) use file::{EXTENSION, Project, is_project, project_among};
pub(crate) use importing::{joined, with_choices_of};
pub(crate) use inputs::Inputs;
pub(crate) use judged::{Judged, same_search};
pub(crate) use state::{Origin, Source, State};
