//! Asks how many garments the cloth gives, and orders them.

use super::editing::edit_quietly;
use super::nesting::{keep_marker, turn_to};
use crate::gui::stocktaking::Count;
use crate::gui::workspace::Workspace;

pub(super) fn start_count(workspace: &mut Workspace) {
    workspace.runs.stop();
    workspace.sweeps.stop();
    match Count::start(workspace.shown().id, workspace.job(), workspace.settings()) {
        Ok(count) => workspace.stocktaking.count = Some(count),
        Err(error) => workspace.messages.report(&error, workspace.wording()),
    }
}

/// A count is dropped once its lay's job has changed.
pub(super) fn receive_count(workspace: &mut Workspace) {
    let state = workspace.document.state();
    let count = &mut workspace.stocktaking.count;
    count.take_if(|count| state.lay(count.lay).is_none_or(|lay| !lay.job.is_same_search(&count.job)));
    count.iter_mut().for_each(Count::receive);
}

pub(super) fn use_count(workspace: &mut Workspace) {
    let Some(count) = workspace.stocktaking.count.take() else { return };
    let (Some(Ok(answer)), Some(lay)) = (&count.answer, workspace.project().lay(count.lay)) else { return };
    let edits = answer.edits(lay);
    workspace.runs.abandon_all();
    keep_marker(workspace, count.lay);
    edit_quietly(workspace, edits);
    turn_to(workspace, count.lay);
}
