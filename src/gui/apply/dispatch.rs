use super::counting::{receive_count, start_count, use_count};
use super::dragging::{drag, handle_in_grip};
use super::editing::{add_lay, edit, restore_run, set_settings, show_lay, undo_or_redo};
use super::handling::{close_up, handle, place_from_tray, widen_selection};
use super::nesting::{choose_partition, nest_all_lays, nest_selection, receive_runs, start, start_with};
use super::planning::{receive_plans, start_planning, take_order, use_offer};
use super::tuning::{start_sweep, stop_at, take_point, use_stage};
use crate::gui::command::Command;
use crate::gui::grip::Grip;
use crate::gui::run::Goal;
use crate::gui::stocktaking::Count;
use crate::gui::tab::{Tab, Tool};
use crate::gui::workspace::Workspace;
use crate::import::{read_pasted_order, read_sample_order};
use crate::model::Job;
use crate::project::Document;

/// Takes in what the runs and the planning have found.
pub(in crate::gui) fn receive(workspace: &mut Workspace, is_user_busy: bool) {
    receive_runs(workspace, is_user_busy);
    receive_plans(workspace);
    receive_count(workspace);
}

pub(in crate::gui) fn apply(command: Command, workspace: &mut Workspace) {
    match command {
        // These concern the files, the camera and dialogs, which the application holds itself.
        Command::File(_) | Command::Fit | Command::OpenMatches(_) | Command::OpenStock(_) | Command::OpenMachines => {}
        Command::Edit(one) => edit(workspace, vec![one]),
        Command::Edits(edits) => edit(workspace, edits),
        Command::Pieces(command) => match command.edits(workspace.project()) {
            Ok(edits) => edit(workspace, edits),
            Err(error) => workspace.messages.report(&error, workspace.wording()),
        },
        Command::AddLay(material) => add_lay(workspace, material),
        // The key that lifts a piece is also half of these shortcuts.
        Command::Undo | Command::Redo if workspace.grip.is_some() => workspace.grip = None,
        Command::Undo => undo_or_redo(workspace, Document::undo),
        Command::Redo => undo_or_redo(workspace, Document::redo),

        Command::PasteOrder(cells) => take_order(workspace, read_pasted_order(&cells, workspace.project())),
        Command::UseSampleOrder => take_order(workspace, read_sample_order(workspace.project())),
        Command::Refuse(reason) => workspace.messages.refuse(reason),
        Command::Plan(only) => start_planning(workspace, only),
        Command::UseOffer(fabric, aim) => use_offer(workspace, fabric, aim),

        Command::CountGarments => start_count(workspace),
        Command::StopCounting => workspace.stocktaking.count.iter().for_each(Count::stop),
        Command::UseCount => use_count(workspace),

        Command::NestOrStop if workspace.planner.is_running() => workspace.planner.stop(),
        Command::NestOrStop if workspace.runs.is_nesting() => workspace.runs.stop(),
        Command::NestOrStop => {
            // That view shows the run, or says what stands in its way.
            if workspace.copies().is_err() || workspace.tab.is_page() {
                workspace.tab = Tab::Marker;
            }
            workspace.stop_at = None;
            start(workspace, Goal::Afresh);
        }
        Command::NestAllLays => nest_all_lays(workspace),
        Command::Continue => start(workspace, Goal::Continue),
        Command::NestSelection => nest_selection(workspace),
        Command::PlaceTray => start(workspace, Goal::Only([].into())),
        Command::StopAt(stage) => stop_at(workspace, stage),
        Command::UseStage(stage) => use_stage(workspace, stage),
        Command::StartSweep(plan) => start_sweep(workspace, plan),
        Command::StopSweep => workspace.sweeps.stop(),
        Command::TakePoint(index) => take_point(workspace, index),
        Command::SetSettings(settings) => set_settings(workspace, *settings),
        Command::ChoosePartition(choice) => choose_partition(workspace, choice),
        Command::NestFromPartition(choice) => {
            start_with(workspace, Goal::Afresh, |settings| settings.opus.chosen_partition = Some(choice));
            workspace.tab = Tab::Marker;
        }
        Command::NestWithSolver(solver) => {
            start_with(workspace, Goal::AfterEdit, |settings| settings.tsp.solver = solver);
        }
        Command::RestoreRun(number) => restore_run(workspace, number),
        Command::CompareRun(number) => {
            let present = workspace.runs.past.on_lay(workspace.shown()).map(|run| run.kept.number);
            for number in present.into_iter().chain([number]) {
                workspace.runs.past.choose(number);
            }
            workspace.tab = Tab::Compare;
        }

        Command::Select(copies) => workspace.selection = copies,
        Command::SelectAll => workspace.selection = (0..workspace.copies().map_or(0, <[_]>::len)).collect(),
        Command::SelectGarments => widen_selection(workspace, Job::bundle_of),
        Command::SelectAlike => widen_selection(workspace, |_, copy| copy.piece.0),
        Command::Handle(handling) if workspace.grip.is_some() => handle_in_grip(workspace, &handling),
        Command::Handle(handling) => handle(workspace, &handling),
        Command::CloseUp => close_up(workspace),
        Command::Drag(dragging) => drag(workspace, dragging),
        Command::PlaceFromTray(copy) => place_from_tray(workspace, copy),
        Command::UseTool(tool) => (workspace.tool, workspace.tab) = (tool, Tab::Marker),
        Command::Escape => escape(workspace),

        Command::ShowLay(lay) => {
            workspace.runs.is_followed = false;
            show_lay(workspace, lay);
        }
        Command::Show(tab) => workspace.tab = tab,
        Command::ShowParameters(shows) => workspace.shows_parameters = shows,
        Command::ShowTimeline(shows) => workspace.shows_timeline = shows,
        Command::SetPreferences(preferences) => workspace.preferences = preferences,
        Command::PlayOrPause => {
            workspace.tab = Tab::Marker;
            workspace.playback.play_or_pause(&workspace.runs.record.recording);
        }
        Command::Step(by) => {
            workspace.tab = Tab::Marker;
            workspace.playback.step(by, &workspace.runs.record.recording);
        }
        Command::Seek(frame) => {
            workspace.tab = Tab::Marker;
            workspace.playback.seek(frame);
        }
        Command::SetPlaybackSpeed(speed) => workspace.playback.speed = speed,
        Command::Live => {
            workspace.playback.go_live();
            workspace.show.end();
        }
    }
    let is_spent = |grip: &Grip| !grip.state.is_same_as(workspace.state()) || workspace.tab != Tab::Marker;
    if workspace.grip.as_ref().is_some_and(|grip| is_spent(grip) || !workspace.allows_handling()) {
        workspace.grip = None;
    }
}

fn escape(workspace: &mut Workspace) {
    if workspace.grip.is_some() {
        workspace.grip = None;
    } else if workspace.is_watching() {
        workspace.show.end();
    } else if workspace.tool != Tool::Move {
        workspace.tool = Tool::Move;
    } else {
        workspace.selection.clear();
    }
}
