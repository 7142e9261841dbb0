//! The dialogs that are open and the tasks that are under way, which opening and saving share.

use std::path::PathBuf;

use egui::{ColorImage, Context, ViewportCommand};

use super::autosaver::Autosaver;
use super::import::{Found, Import};
use super::picker::Picker;
use super::preview::Preview;
use super::purpose::{Departure, Purpose};
use super::tasks::Tasks;
use crate::export::Format;
use crate::gui::apply::replace_document;
use crate::gui::opened::Opened;
use crate::gui::workspace::Workspace;
use crate::import::ReadOrder;
use crate::model::{Edit, Error, FabricId, Sheet, Warning, WarningKind};
use crate::project::{CheckedMarker, Orphan, Saved, State};

pub(super) struct Desk {
    pub context: Context,
    pub tasks: Tasks<Outcome>,
    /// These two are `None` on a system with no folder for the user's data.
    pub autosaver: Option<Autosaver>,
    pub home: Option<PathBuf>,
    /// The last is on view, and the others wait.
    pub dialogs: Vec<Dialog>,
    /// Counts the documents, so that a slow save or reading is not credited to the next one.
    pub generation: u64,
    pub is_closing: bool,
}

pub(super) enum Dialog {
    /// The system's file dialog is open.
    System,
    Picker(Picker),
    Preview(Box<Preview>),
    Unsaved(Departure),
    /// With why each lay that is left out of the export cannot be part of it.
    Doubts(Format, Vec<CheckedMarker>, Vec<String>),
    /// Some of these paths, which were made from the name that the user chose, exist already.
    Replacing(Format, Vec<(PathBuf, CheckedMarker)>),
    Recovery(Orphan, Box<Result<Saved, Error>>),
    /// With the report of a crash that the user has not been told of.
    Crashed(PathBuf),
    Help,
}

/// What a task has done.
#[derive(Default)]
pub(super) enum Outcome {
    #[default]
    Nothing,
    /// What to say of it.
    Written(String),
    Saved {
        state: Box<State>,
        path: PathBuf,
        generation: u64,
        then: Option<Departure>,
    },
    ProjectRead(Box<Opened>),
    /// To be used at once, unless it leaves doubt.
    Read {
        import: Import,
        found: Box<Result<Found, Error>>,
        generation: u64,
    },
    ReadForPreview(Import, Box<Result<Found, Error>>),
    Reloaded {
        edits: Vec<Edit>,
        generation: u64,
    },
    OrderRead {
        path: PathBuf,
        order: Box<Result<ReadOrder, Error>>,
        generation: u64,
    },
    StockRead {
        taken: Box<Result<Taken, Error>>,
        generation: u64,
    },
    OrphanFound(Orphan, Box<Result<Saved, Error>>),
    PathsChosen(Purpose, Vec<PathBuf>),
    ChoiceCancelled,
    /// The system has no file dialog, so ours takes its place.
    NoSystemDialog(Box<Picker>),
}

/// What reading a file for the stock has come to.
pub(super) enum Taken {
    Sheets(FabricId, PathBuf, Vec<Sheet>, Vec<Warning>),
    Photo(ColorImage),
}

impl Desk {
    pub fn depart_if_saved(&mut self, departure: Departure, workspace: &mut Workspace) {
        if workspace.document.has_unsaved_work() {
            workspace.runs.stop();
            workspace.planner.stop();
            self.dialogs.push(Dialog::Unsaved(departure));
        } else {
            self.depart(departure, workspace);
        }
    }

    pub fn depart(&mut self, departure: Departure, workspace: &mut Workspace) {
        match departure {
            Departure::Open(opened) => {
                self.generation += 1;
                let is_migrated = opened.document.is_migrated;
                replace_document(workspace, *opened);
                if is_migrated {
                    let text = "an earlier release saved this project, and cannot open it once it is saved again; \
                        to keep that file, use “Save project as…”";
                    workspace.messages.warn(&[WarningKind::Changed.warning(text)], workspace.wording());
                }
            }
            Departure::Quit => {
                self.is_closing = true;
                if let Some(autosaver) = &mut self.autosaver {
                    autosaver.discard(&mut self.tasks);
                }
                self.context.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }
}
