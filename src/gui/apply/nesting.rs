//! Starts runs, and takes in what they find.

use crate::gui::run::Goal;
use crate::gui::tab::Tab;
use crate::gui::wording::lay_title;
use crate::gui::workspace::Workspace;
use crate::model::LayId;
use crate::opus::PartitionChoice;
use crate::pipeline::{Settings, Stage};
use crate::project::Cause;

/// Shows this lay as the document has it now, with no replay and nothing selected.
pub(super) fn turn_to(workspace: &mut Workspace, lay: LayId) {
    workspace.chosen_lay = Some(lay);
    workspace.playback.go_live();
    workspace.selection.clear();
    (workspace.grip, workspace.taken_off) = (None, Vec::new());
}

/// So that a marker which was laid by hand, say, is not lost to the next.
pub(super) fn keep_marker(workspace: &mut Workspace, lay: LayId) {
    let state = workspace.document.state();
    if let Some(lay) = state.lay(lay) {
        workspace.runs.past.keep_marker_of(lay, state);
    }
}

/// Nests the lay on view.
pub(super) fn start(workspace: &mut Workspace, goal: Goal) {
    start_on(workspace, &[workspace.shown().id], goal);
}

pub(super) fn start_with(workspace: &mut Workspace, goal: Goal, change: impl FnOnce(&mut Settings)) {
    workspace.document.change(Cause::Gesture, |state| change(&mut state.settings));
    start(workspace, goal);
}

pub(super) fn nest_all_lays(workspace: &mut Workspace) {
    let with_copies = workspace.state().lays().iter().filter(|lay| lay.job.copy_count() > 0);
    let lays: Vec<LayId> = with_copies.map(|lay| lay.id).collect();
    start_on(workspace, &lays, Goal::Afresh);
    workspace.runs.is_followed = true;
}

fn start_on(workspace: &mut Workspace, lays: &[LayId], goal: Goal) {
    workspace.messages.clear_problems();
    workspace.sweeps.stop();
    workspace.planner.abandon();
    if !matches!(goal, Goal::Tuning(_)) && !workspace.runs.is_running() {
        lays.iter().for_each(|&lay| keep_marker(workspace, lay));
    }
    workspace.playback.go_live();
    workspace.runs.start(lays, goal, workspace.document.state(), &workspace.preferences.sampler);
}

pub(super) fn run_if_automatic(workspace: &mut Workspace) {
    let goal = match workspace.tuned_stage() {
        // Until it is planned, the lay on view holds the whole order.
        _ if workspace.tab == Tab::Plan => return,
        Some(Stage::Refining) => Goal::AfterEdit,
        Some(stage) => Goal::Tuning(stage),
        None if workspace.preferences.auto_run => Goal::AfterEdit,
        None => return,
    };
    if workspace.copies().is_ok() {
        start(workspace, goal);
    }
}

pub(super) fn nest_selection(workspace: &mut Workspace) {
    start(workspace, Goal::Only(workspace.selection.as_slice().into()));
    let news = "All other pieces stay. The marker gets shorter only if its last pieces are among the selected ones.";
    workspace.messages.tell(news.to_owned());
}

pub(super) fn choose_partition(workspace: &mut Workspace, choice: PartitionChoice) {
    let Some(partitions) = workspace.runs.record.values.partitions.clone() else { return };
    let earlier = workspace.settings().opus.chosen_partition.map(|earlier| partitions.at(earlier));
    workspace.document.change(Cause::Gesture, |state| state.settings.opus.chosen_partition = Some(choice));
    if earlier != Some(partitions.at(choice)) {
        start(workspace, if workspace.preferences.auto_run { Goal::AfterEdit } else { Goal::OpusOnly });
    }
}

/// While all lays are nested the view follows the run, but not from under a user who is typing or dragging.
pub(super) fn receive_runs(workspace: &mut Workspace, is_user_busy: bool) {
    let was_nesting_afresh = workspace.runs.is_nesting_afresh();
    if let Err((lay, error)) = workspace.runs.receive(&mut workspace.document) {
        let among_several = workspace.state().lay(lay).filter(|_| workspace.state().lays().len() > 1);
        let title = among_several.map(|lay| lay_title(&lay.job));
        workspace.messages.report_of(title.as_deref(), &error, workspace.wording());
    }
    let has_ended = was_nesting_afresh && !workspace.runs.is_running();
    if let Some(run) = has_ended.then(|| workspace.runs.past.shorter_than(workspace.shown())).flatten() {
        let (number, figure) = (run.kept.number, run.figure());
        workspace.messages.tell(format!("Run {number} was better, at {figure}. Click it under Runs to go back to it."));
    }
    workspace.sweeps.receive();
    workspace.runs.start_next(workspace.document.state());
    workspace.runs.is_followed &= !is_user_busy;
    if let Some(lay) = workspace.runs.running_lay().filter(|_| workspace.runs.is_followed)
        && lay != workspace.shown().id
    {
        turn_to(workspace, lay);
    }
}
