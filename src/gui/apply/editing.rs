//! Changes to the document, and what follows from them for the run and the view.

use std::sync::Arc;

use super::nesting::{keep_marker, run_if_automatic, turn_to};
use crate::gui::draw::Sprites;
use crate::gui::opened::Opened;
use crate::gui::parameters::differences_of_jobs;
use crate::gui::planner::Planner;
use crate::gui::stocktaking::Stocktaking;
use crate::gui::tab::{Tab, Tool};
use crate::gui::wording::lay_title;
use crate::gui::workspace::Workspace;
use crate::model::{Edit, LayId, Material, WarningKind};
use crate::pipeline::{Settings, Stage};
use crate::project::{Cause, Document, edits_to_restore, lays_with_work};

/// Puts another project in place of the open one, and forgets all that concerned that.
pub(in crate::gui) fn replace_document(workspace: &mut Workspace, Opened { document, lay, runs }: Opened) {
    workspace.runs.forget();
    workspace.sweeps.forget();
    (workspace.planner, workspace.stocktaking) = (Planner::default(), Stocktaking::default());
    (workspace.runs.past, workspace.tool, workspace.stop_at) = (runs, Tool::Move, None);
    workspace.messages.clear();
    (workspace.document, workspace.tab, workspace.sprites) = (document, Tab::Marker, Sprites::default());
    let first = lay.or_else(|| lays_with_work(workspace.project()).first().copied());
    turn_to(workspace, first.unwrap_or_default());
}

pub(in crate::gui) fn edit(workspace: &mut Workspace, edits: Vec<Edit>) {
    let before = Arc::clone(workspace.job());
    edit_quietly(workspace, edits);
    if !workspace.job().is_same_search(&before) {
        turn_to(workspace, workspace.shown().id);
        run_if_automatic(workspace);
    }
}

/// Keeps the selection and starts no run, as work by hand needs. A run of a job that is no more ends.
pub(super) fn edit_quietly(workspace: &mut Workspace, edits: Vec<Edit>) {
    let (unit, wording) = (workspace.project().unit, workspace.wording());
    let before = workspace.state().clone();
    match workspace.document.change(Cause::Gesture, |state| state.apply(edits)) {
        Ok(warnings) => workspace.messages.warn(&warnings, wording),
        Err(error) => workspace.messages.report(&error, wording),
    }
    let out_of_view = workspace.state().spoilt_since(&before).filter(|(lay, _)| lay.id != workspace.shown().id);
    let spoilt: Vec<String> = out_of_view.map(|(lay, _)| lay_title(&lay.job)).collect();
    if !spoilt.is_empty() {
        workspace.messages.refuse(format!("Now not valid: {}", spoilt.join("; ")));
    }
    if workspace.project().unit != unit {
        workspace.runs.forget();
        workspace.sweeps.forget();
    }
    let running = workspace.runs.running_lay().filter(|_| workspace.runs.is_nesting());
    workspace.runs.abandon_if_outdated(workspace.document.state());
    if running.is_some() && running != workspace.runs.running_lay() && !workspace.preferences.auto_run {
        workspace.messages.tell("The edit has ended the run. Its best marker is kept.".to_owned());
    }
}

pub(super) fn add_lay(workspace: &mut Workspace, material: Material) {
    edit_quietly(workspace, vec![Edit::AddLay(material)]);
    if let Some(newest) = workspace.project().lays.iter().map(|lay| lay.id).max() {
        turn_to(workspace, newest);
    }
}

pub(super) fn show_lay(workspace: &mut Workspace, lay: LayId) {
    if workspace.shown().id != lay {
        workspace.document.end_gesture();
        turn_to(workspace, lay);
    }
}

/// A step that leaves the lay on view as it is but changes another shows that one, or it would seem to do nothing.
pub(super) fn undo_or_redo(workspace: &mut Workspace, step: fn(&mut Document)) {
    workspace.runs.abandon_all();
    workspace.planner.abandon();
    workspace.messages.clear();
    let before = workspace.state().clone();
    step(&mut workspace.document);
    let is_changed = |id: LayId| {
        before.project().lay(id) != workspace.project().lay(id)
            || before.lay(id).map(|lay| &lay.job) != workspace.state().lay(id).map(|lay| &lay.job)
    };
    let shown = workspace.shown().id;
    let other = workspace.state().lays().iter().find(|lay| is_changed(lay.id)).filter(|_| !is_changed(shown));
    let (lay, news) = other.map_or((shown, None), |lay| (lay.id, Some(lay_title(&lay.job))));
    if let Some(title) = news {
        workspace.messages.tell(format!("That step changed {title}"));
    }
    turn_to(workspace, lay);
    if workspace.tuned_stage().is_some_and(|stage| stage < Stage::Refining) {
        run_if_automatic(workspace);
    }
}

pub(super) fn set_settings(workspace: &mut Workspace, settings: Settings) {
    if settings != *workspace.settings() {
        workspace.document.change(Cause::Gesture, |state| state.settings = settings);
        run_if_automatic(workspace);
    }
}

/// Brings back the run's marker, rules and settings, as one step that can be undone.
pub(super) fn restore_run(workspace: &mut Workspace, number: usize) {
    let Some(run) = workspace.runs.past.numbered(number) else { return };
    if run.checked.job().fabric.stock.is_empty() && !workspace.job().fabric.stock.is_empty() {
        let text = format!("Run {number} was on a roll, so going back would lose the stock. Remove its sheets first");
        return workspace.messages.refuse(text);
    }
    let (lay, settings) = (run.kept.lay, run.kept.settings.clone());
    let edits = edits_to_restore(lay, &run.kept.project, workspace.project());
    let before = Arc::clone(workspace.job());
    workspace.runs.abandon_all();
    workspace.messages.clear();
    keep_marker(workspace, lay);
    edit_quietly(workspace, edits);
    workspace.document.change(Cause::Gesture, |state| state.settings = settings);
    turn_to(workspace, lay);
    let changes = differences_of_jobs([workspace.job(), &before], workspace.units_of(&before).shown);
    let changes: Vec<String> =
        changes.into_iter().map(|(name, [now, was])| format!("{name} {now} (was {was})")).collect();
    if !changes.is_empty() {
        let text = format!("going back to run {number} has also set: {}. Undo takes it back", changes.join("; "));
        workspace.messages.warn(&[WarningKind::Changed.warning(text)], workspace.wording());
    }
    workspace.tab = Tab::Marker;
}
