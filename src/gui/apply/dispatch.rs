use super::editing::{add_lay, edit, restore_run, set_settings, show_lay, undo_or_redo};
use super::handling::handle;
use super::nesting::{choose_partition, nest_all_lays, start, start_with};
use crate::gui::command::Command;
use crate::gui::run::Goal;
use crate::gui::tab::Tab;
use crate::gui::workspace::Workspace;
use crate::project::Document;

pub(in crate::gui) fn apply(command: Command, workspace: &mut Workspace) {
    match command {
        // These concern the files and the camera, which the application holds itself.
        Command::File(_) | Command::Fit => {}
        Command::Edit(one) => edit(workspace, vec![one]),
        Command::Edits(edits) => edit(workspace, edits),
        Command::Pieces(command) => match command.edits(workspace.project()) {
            Ok(edits) => edit(workspace, edits),
            Err(error) => workspace.messages.report(&error, workspace.wording()),
        },
        Command::AddLay(material) => add_lay(workspace, material),
        Command::Undo => undo_or_redo(workspace, Document::undo),
        Command::Redo => undo_or_redo(workspace, Document::redo),

        Command::NestOrStop if workspace.runs.is_running() => workspace.runs.stop(),
        Command::NestOrStop => {
            if workspace.copies().is_err() {
                // That view says what stands in the way.
                workspace.tab = Tab::Marker;
            }
            start(workspace, Goal::Afresh);
        }
        Command::NestAllLays => nest_all_lays(workspace),
        Command::Continue => start(workspace, Goal::Continue),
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
            workspace.runs.past.choose(number);
            workspace.tab = Tab::Compare;
        }

        Command::Select(copies) => workspace.selection = copies,
        Command::Handle(handling) => handle(workspace, handling),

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
        Command::Live => workspace.playback.go_live(),
    }
}
