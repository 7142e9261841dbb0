//! The RON project file, and what the window keeps around it: undo history and autosave.

#[cfg(feature = "gui")]
mod autosave;
mod check;
#[cfg(feature = "gui")]
mod document;
mod file;
#[cfg(feature = "gui")]
mod judged;
#[cfg(feature = "gui")]
mod state;
#[cfg(test)]
mod tests;

#[cfg(feature = "gui")]
pub(crate) use autosave::{Autosave, Orphan};
#[cfg(feature = "gui")]
pub(crate) use document::Document;
#[cfg(feature = "gui")]
pub(crate) use file::EXTENSION;
pub(crate) use file::{Project, is_project, project_among};
#[cfg(feature = "gui")]
pub(crate) use judged::{Judged, same_search};
#[cfg(feature = "gui")]
pub(crate) use state::{Origin, Source, State};
