//! The project file and its migrations, and what the fronts keep around a project: verdicts, undo and autosave.

mod autosave;
mod check;
mod checked;
mod choosing;
mod correcting;
mod cut_plans;
mod document;
mod file;
mod format;
mod importing;
mod inputs;
mod kept_run;
mod machines;
mod purchase;
mod restoring;
mod saved;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use autosave::{Autosave, Orphan};
pub(crate) use checked::CheckedMarker;
pub(crate) use choosing::{
    include_unnamed, lays_for, lays_with_work, obvious_lay, order_sizes, ordered_materials, several_lays,
};
#[cfg(feature = "gui")]
pub(crate) use correcting::edge_at;
pub(crate) use correcting::{
    NewRectangle, edits_to_add, edits_to_correct, edits_to_cut, edits_to_delete, edits_to_duplicate, edits_to_take_back,
};
pub(crate) use document::{Cause, Document};
pub(crate) use file::{EXTENSION, is_of_earlier_format, is_project, project_among};
pub(crate) use importing::read_again;
pub(crate) use inputs::Inputs;
pub(crate) use kept_run::{KeptRun, RunKind};
pub(crate) use machines::Machines;
pub(crate) use purchase::Purchase;
pub(crate) use restoring::edits_to_restore;
pub(crate) use saved::Saved;
pub(crate) use state::{LayState, State};
