//! Acts on file commands, on the dialogs' answers, and on the outcomes of tasks.

use std::path::PathBuf;

use egui::{Context, Ui, ViewportCommand};

use super::autosaver::Autosaver;
use super::choosing::{ask_for_path, end_waiting};
use super::desk::{Desk, Dialog, Outcome};
use super::import::{Import, Origin, Usage};
use super::picker::{Choice, Picker};
use super::preview::{Decision, Preview};
use super::prompts::{self, Answer};
use super::purpose::{Departure, Purpose};
use super::tasks::Tasks;
use super::{opening, saving, stock};
use crate::diagnostics::{crash_folder, report_text, take_unseen_crash};
use crate::export::export_plan;
use crate::gui::apply::take_order;
use crate::gui::command::FileCommand;
use crate::gui::wording::file_name;
use crate::gui::workspace::Workspace;
use crate::project::Machines;

pub(in crate::gui) struct Files(Desk);

impl Files {
    pub fn start(context: &Context, home: Option<PathBuf>, paths: Vec<PathBuf>, workspace: &mut Workspace) -> Self {
        let crash = home.as_deref().and_then(|home| take_unseen_crash(&crash_folder(home)));
        let mut desk = Desk {
            context: context.clone(),
            tasks: Tasks::new(context),
            home: home.clone(),
            autosaver: home.map(|home| Autosaver::new(home, workspace.preferences.clone())),
            dialogs: Vec::from_iter(crash.map(Dialog::Crashed)),
            generation: 0,
            is_closing: false,
        };
        match desk.home.as_deref().map(Machines::read).transpose() {
            Ok(machines) => workspace.machines = machines.unwrap_or_default(),
            Err(error) => workspace.messages.report(&error, workspace.wording()),
        }
        opening::open_at_start(&mut desk, paths, workspace);
        Self(desk)
    }

    pub fn has_dialog(&self) -> bool {
        !self.0.dialogs.is_empty()
    }

    #[cfg(any(test, feature = "bench"))]
    pub fn is_idle(&self) -> bool {
        self.0.tasks.pending().is_empty()
    }

    /// Exports the marker on view with no dialog.
    #[cfg(feature = "bench")]
    pub fn export_to(&mut self, format: crate::export::Format, path: &std::path::Path, workspace: &mut Workspace) {
        saving::export_markers(&mut self.0, path, format, workspace.marker().into_iter().cloned().collect(), workspace);
    }

    pub fn busy_with(&self) -> Option<&'static str> {
        self.0.tasks.pending().iter().copied().find(|doing| !doing.is_empty())
    }

    /// Autosaves, and stores the preferences, if they have changed.
    pub fn keep(&mut self, workspace: &Workspace) {
        let Desk { context, autosaver, tasks, is_closing, .. } = &mut self.0;
        if let Some(autosaver) = autosaver.as_mut().filter(|_| !*is_closing) {
            autosaver.keep(context, workspace, tasks);
        }
    }

    pub fn carry_out(&mut self, command: FileCommand, workspace: &mut Workspace) {
        let desk = &mut self.0;
        match command {
            FileCommand::Open => ask_for_path(desk, Purpose::Open, workspace),
            FileCommand::Add => ask_for_path(desk, Purpose::Add, workspace),
            FileCommand::OpenRecent(path) => opening::open(desk, vec![path], workspace),
            FileCommand::OpenSample(sample) => opening::read_unless_in_doubt(desk, Import::new(Origin::Sample(sample))),
            FileCommand::ReviewImport(style) => opening::review(desk, style, None, workspace),
            FileCommand::Answer(style, kind, choice) => opening::review(desk, style, Some((kind, choice)), workspace),
            FileCommand::Reload => opening::reload(desk, workspace),
            FileCommand::ReplaceFile(style) => ask_for_path(desk, Purpose::Replace(style), workspace),
            FileCommand::Save => saving::save(desk, None, workspace),
            FileCommand::SaveAs => ask_for_path(desk, Purpose::Save(None), workspace),
            FileCommand::Export(format) => saving::ask_to_export(desk, format, &[workspace.shown().clone()], workspace),
            FileCommand::ExportEveryLay(format) => {
                let with_copies = workspace.state().lays().iter().filter(|lay| lay.job.copy_count() > 0);
                saving::ask_to_export(desk, format, &with_copies.cloned().collect::<Vec<_>>(), workspace);
            }
            FileCommand::ReadOrder => ask_for_path(desk, Purpose::Order, workspace),
            FileCommand::ReadStock(fabric, unit) => ask_for_path(desk, Purpose::Stock(fabric, unit), workspace),
            FileCommand::ReadPhoto => ask_for_path(desk, Purpose::Photo, workspace),
            FileCommand::KeepOffcuts => ask_for_path(desk, Purpose::Offcuts(workspace.shown().id), workspace),
            FileCommand::ExportPlan(format) => saving::ask_to_export_plan(desk, format, workspace),
            FileCommand::ExportCircuit(qasm) => ask_for_path(desk, Purpose::Circuit(qasm), workspace),
            FileCommand::ReplaceMachine(name, by) => saving::replace_machine(desk, name, by, workspace),
            FileCommand::Help => desk.dialogs.push(Dialog::Help),
            FileCommand::Quit => {
                desk.dialogs.retain(|dialog| !matches!(dialog, Dialog::Unsaved(Departure::Quit)));
                if workspace.document.has_unsaved_work() {
                    desk.context.send_viewport_cmd(ViewportCommand::Minimized(false));
                }
                desk.depart_if_saved(Departure::Quit, workspace);
            }
        }
    }

    pub fn receive(&mut self, workspace: &mut Workspace) {
        while let Some(outcome) = self.0.tasks.next_outcome() {
            match outcome {
                Ok(outcome) => take_outcome(&mut self.0, outcome, workspace),
                Err(error) => workspace.messages.report(&error, workspace.wording()),
            }
        }
        if self.0.context.input(|input| input.viewport().close_requested()) && !self.0.is_closing {
            self.0.context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.carry_out(FileCommand::Quit, workspace);
        }
    }

    pub fn dialogs_ui(&mut self, ui: &Ui, workspace: &mut Workspace) {
        prompts::paint_drop_target(ui);
        let dropped: Vec<_> = ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        if !dropped.is_empty() {
            opening::open(&mut self.0, dropped, workspace);
        }
        let Some(dialog) = self.0.dialogs.pop() else { return };
        match dialog_ui(&mut self.0, ui, dialog, workspace) {
            Some(still_open) => self.0.dialogs.push(still_open),
            None => ui.request_repaint(),
        }
    }
}

fn take_outcome(desk: &mut Desk, outcome: Outcome, workspace: &mut Workspace) {
    match outcome {
        Outcome::Nothing => {}
        Outcome::Written(news) => workspace.messages.tell(news),
        Outcome::Saved { state, path, generation, then } => {
            workspace.messages.tell(format!("Saved {}", file_name(&path)));
            workspace.preferences.remember(&path);
            if generation == desk.generation {
                workspace.document.mark_saved(*state, path);
                if let Some(departure) = then {
                    desk.depart_if_saved(departure, workspace);
                }
            }
        }
        Outcome::ProjectRead(opened) => {
            if let Some(path) = &opened.document.path {
                workspace.preferences.remember(path);
            }
            desk.depart_if_saved(Departure::Open(opened), workspace);
        }
        Outcome::Read { import: Import { origin: Origin::Again(..), .. }, generation, .. }
        | Outcome::Reloaded { generation, .. }
        | Outcome::OrderRead { generation, .. }
        | Outcome::StockRead { generation, .. }
            if generation != desk.generation => {}
        Outcome::Read { import, found, .. } => match *found {
            Ok(found) if found.has_pieces() && !(matches!(import.origin, Origin::Files(_)) && found.leaves_doubt()) => {
                opening::accept(desk, &import, Usage::NewProject, found, workspace);
            }
            doubtful => {
                let mut preview = Box::new(Preview::new(import, Usage::NewProject));
                preview.show(doubtful);
                desk.dialogs.push(Dialog::Preview(preview));
            }
        },
        Outcome::ReadForPreview(import, found) => {
            let waiting = desk.dialogs.iter_mut().find_map(|dialog| match dialog {
                Dialog::Preview(preview) if preview.waits_for(&import) => Some(preview),
                _ => None,
            });
            if let Some(preview) = waiting {
                preview.show(*found);
            }
        }
        Outcome::Reloaded { edits, .. } => {
            let before = workspace.state().clone();
            opening::edit_as_one_step(workspace, edits);
            let news = if workspace.state().is_same_as(&before) { "The pattern has not changed" } else { "Reloaded" };
            workspace.messages.tell(news.to_owned());
        }
        Outcome::OrderRead { path, order, .. } => {
            workspace.side_files.push(path);
            take_order(workspace, *order);
        }
        Outcome::StockRead { taken, .. } => stock::take(*taken, workspace),
        Outcome::OrphanFound(orphan, saved) => desk.dialogs.push(Dialog::Recovery(orphan, saved)),
        Outcome::PathsChosen(purpose, paths) => {
            if end_waiting(desk) {
                use_system_answer(desk, purpose, paths, workspace);
            }
        }
        Outcome::ChoiceCancelled => {
            end_waiting(desk);
        }
        Outcome::NoSystemDialog(picker) => {
            if end_waiting(desk) {
                desk.dialogs.push(Dialog::Picker(*picker));
            }
        }
    }
}

/// Shows the dialog and acts on its answer. Returns it if it has none yet.
fn dialog_ui(desk: &mut Desk, ui: &Ui, dialog: Dialog, workspace: &mut Workspace) -> Option<Dialog> {
    match dialog {
        Dialog::System => return prompts::waiting_ui(ui).is_none().then_some(dialog),
        Dialog::Crashed(ref report) => return prompts::crashed_ui(ui, report).is_none().then_some(dialog),
        Dialog::Picker(mut picker) => match picker.ui(ui) {
            None => return Some(Dialog::Picker(picker)),
            Some(Choice::Paths(paths)) => use_paths(desk, picker.purpose, paths, workspace),
            Some(Choice::Cancelled) => {}
        },
        Dialog::Preview(mut preview) => match preview.ui(ui, workspace) {
            None => return Some(Dialog::Preview(preview)),
            Some(Decision::ReadAgain) => {
                opening::read_for_preview(desk, preview.import.clone());
                return Some(Dialog::Preview(preview));
            }
            Some(Decision::Accept(usage, found)) => opening::accept(desk, &preview.import, usage, *found, workspace),
            Some(Decision::ChooseFile(style)) => ask_for_path(desk, Purpose::Replace(style), workspace),
            Some(Decision::Cancel) => {}
        },
        Dialog::Unsaved(departure) => match prompts::unsaved_ui(ui, &workspace.project().name()) {
            None => return Some(Dialog::Unsaved(departure)),
            Some(Answer::Yes) => saving::save(desk, Some(departure), workspace),
            Some(Answer::No) => desk.depart(departure, workspace),
            Some(Answer::Cancel) => {}
        },
        Dialog::Doubts(format, markers, left_out) => {
            match prompts::doubts_ui(ui, &saving::doubts(&markers, workspace.wording()), &left_out) {
                None => return Some(Dialog::Doubts(format, markers, left_out)),
                Some(Answer::Yes) => ask_for_path(desk, Purpose::Export(format, markers), workspace),
                Some(_) => {}
            }
        }
        Dialog::Replacing(format, files) => match prompts::replacing_ui(ui, &saving::existing_names(format, &files)) {
            None => return Some(Dialog::Replacing(format, files)),
            Some(Answer::Yes) => saving::write_markers(desk, format, files, workspace),
            Some(_) => {}
        },
        Dialog::Recovery(orphan, saved) => {
            let work = (*saved).as_ref().map(|saved| saved.project.name());
            let work = work.map_err(|error| workspace.wording().error(error));
            match (prompts::recovery_ui(ui, orphan.saved_at, work), *saved) {
                (None, saved) => return Some(Dialog::Recovery(orphan, Box::new(saved))),
                (Some(Answer::Yes), Ok(saved)) => opening::recover(desk, orphan, saved, workspace),
                (Some(Answer::No), _) => orphan.into_autosave().discard(),
                (Some(_), _) => {}
            }
        }
        Dialog::Help => match prompts::help_ui(ui) {
            None => return Some(Dialog::Help),
            Some(Answer::Yes) => ask_for_path(desk, Purpose::Report, workspace),
            Some(_) => {}
        },
    }
    None
}

fn use_system_answer(desk: &mut Desk, purpose: Purpose, paths: Vec<PathBuf>, workspace: &mut Workspace) {
    let Some(path) = paths.first() else { return };
    let completed = purpose.completed(path.clone());
    if completed != *path && completed.exists() {
        // The system asked about replacing another file than this.
        desk.dialogs.push(Dialog::Picker(Picker::replacing(purpose, &completed)));
    } else {
        use_paths(desk, purpose, paths, workspace);
    }
}

fn use_paths(desk: &mut Desk, purpose: Purpose, paths: Vec<PathBuf>, workspace: &mut Workspace) {
    let Some(path) = paths.first().map(|path| purpose.completed(path.clone())) else { return };
    match purpose {
        Purpose::Open => opening::open(desk, paths, workspace),
        Purpose::Add => opening::preview(desk, Import::new(Origin::Files(paths)), Usage::Addition),
        Purpose::Replace(style) => opening::replace_file(desk, style, &paths, workspace),
        Purpose::Save(then) => saving::save_to(desk, path, then, workspace),
        Purpose::Export(format, markers) => saving::export_markers(desk, &path, format, markers, workspace),
        Purpose::Order => opening::read_order(desk, path, workspace),
        Purpose::Stock(fabric, unit) => stock::read_sheets(desk, fabric, unit, paths, workspace),
        Purpose::Photo => stock::read_photo(desk, path, workspace),
        Purpose::Offcuts(lay) => stock::write_offcuts(desk, path, lay, workspace),
        Purpose::Plan(format, paperwork) => {
            saving::export_to(desk, vec![path], workspace, move || Ok(vec![export_plan(&paperwork, format)?]));
        }
        Purpose::Circuit(qasm) => saving::export_to(desk, vec![path], workspace, || Ok(vec![qasm.into_bytes()])),
        Purpose::Report => {
            let text = report_text("The user asked for this report.");
            saving::export_to(desk, vec![path], workspace, || Ok(vec![text.into_bytes()]));
        }
    }
}
