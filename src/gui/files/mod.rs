//! Opening, saving and exporting, and the dialogs on the way.

mod choosing;
mod findings;
mod keeper;
mod opening;
mod picker;
mod preview;
mod prompts;
mod saving;
mod tasks;

use std::path::PathBuf;

use egui::{Align2, Context, FontId, Id, LayerId, Order, Ui, ViewportCommand};

use super::theme::palette;
use super::workspace::Workspace;
use crate::export::Format;
use crate::model::Error;
use crate::project::{Document, Judged, Orphan, Project};
pub(super) use choosing::Purpose;
use keeper::Keeper;
use picker::Picker;
use preview::Preview;
use tasks::Tasks;

pub(super) struct Files {
    context: Context,
    tasks: Tasks,
    /// `None` on a system with no folder for the user's data.
    keeper: Option<Keeper>,
    /// The last is on view, and the others wait.
    dialogs: Vec<Dialog>,
    /// Counts the documents, so that a slow save is not credited to the next one.
    generation: u64,
    is_closing: bool,
}

enum Dialog {
    /// The system's file dialog is open.
    System,
    Picker(Picker),
    Preview(Box<Preview>),
    Unsaved(Departure),
    Doubts(Format, Vec<Judged>),
    Recovery(Orphan, Box<Result<Project, Error>>),
    Help,
}

/// What would lose the open document.
pub(super) enum Departure {
    /// With anything to say once it is open.
    Open(Box<Document>, Option<Error>),
    Quit,
}

impl Files {
    pub fn start(context: &Context, home: Option<PathBuf>, paths: Vec<PathBuf>, workspace: &mut Workspace) -> Self {
        let mut files = Self {
            context: context.clone(),
            tasks: Tasks::new(context),
            keeper: home.map(|home| Keeper::new(home, workspace.preferences.clone())),
            dialogs: Vec::new(),
            generation: 0,
            is_closing: false,
        };
        files.open_at_start(paths, workspace);
        files
    }

    pub fn has_dialog(&self) -> bool {
        !self.dialogs.is_empty()
    }

    #[cfg(any(test, feature = "bench"))]
    pub fn is_idle(&self) -> bool {
        self.tasks.pending().is_empty()
    }

    pub fn busy_with(&self) -> Option<&'static str> {
        self.tasks.pending().iter().copied().find(|doing| !doing.is_empty())
    }

    pub fn receive(&mut self, context: &Context, workspace: &mut Workspace) {
        while let Some(reply) = self.tasks.next_reply() {
            reply(self, workspace);
        }
        if context.input(|input| input.viewport().close_requested()) && !self.is_closing {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.quit(context, workspace);
        }
    }

    /// Autosaves, and stores the preferences, if they have changed.
    pub fn keep(&mut self, context: &Context, workspace: &Workspace) {
        if let Some(keeper) = self.keeper.as_mut().filter(|_| !self.is_closing) {
            keeper.keep(context, workspace, &mut self.tasks);
        }
    }

    pub fn quit(&mut self, context: &Context, workspace: &mut Workspace) {
        self.dialogs.retain(|dialog| !matches!(dialog, Dialog::Unsaved(Departure::Quit)));
        if workspace.document.has_unsaved_work() {
            context.send_viewport_cmd(ViewportCommand::Minimized(false));
        }
        self.depart_if_saved(Departure::Quit, workspace);
    }

    pub fn show_help(&mut self) {
        self.dialogs.push(Dialog::Help);
    }

    pub fn dialogs_ui(&mut self, ui: &Ui, workspace: &mut Workspace) {
        self.take_dropped_files(ui, workspace);
        let Some(dialog) = self.dialogs.pop() else { return };
        let still_open = match dialog {
            Dialog::System => self.waiting_ui(ui),
            Dialog::Picker(picker) => self.picker_ui(ui, picker, workspace),
            Dialog::Preview(preview) => self.preview_ui(ui, preview, workspace),
            Dialog::Unsaved(departure) => self.unsaved_ui(ui, departure, workspace),
            Dialog::Doubts(format, markers) => self.doubts_ui(ui, format, markers, workspace),
            Dialog::Recovery(orphan, project) => self.recovery_ui(ui, orphan, project, workspace),
            Dialog::Help => prompts::help_ui(ui),
        };
        match still_open {
            Some(dialog) => self.dialogs.push(dialog),
            None => ui.request_repaint(),
        }
    }

    fn take_dropped_files(&mut self, ui: &Ui, workspace: &mut Workspace) {
        if ui.input(|input| !input.raw.hovered_files.is_empty()) {
            let (painter, rect) =
                (ui.layer_painter(LayerId::new(Order::Tooltip, Id::unique("drop"))), ui.content_rect());
            painter.rect_filled(rect, 0, palette(ui).canvas.gamma_multiply(0.85));
            painter.text(
                rect.center(),
                Align2::CENTER_CENTER,
                "Drop to open",
                FontId::proportional(24.0),
                palette(ui).text,
            );
        }
        let dropped: Vec<_> = ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        if !dropped.is_empty() {
            self.open(dropped, workspace);
        }
    }

    fn depart_if_saved(&mut self, departure: Departure, workspace: &mut Workspace) {
        if workspace.document.has_unsaved_work() {
            workspace.stop();
            self.dialogs.push(Dialog::Unsaved(departure));
        } else {
            self.depart(departure, workspace);
        }
    }

    fn depart(&mut self, departure: Departure, workspace: &mut Workspace) {
        match departure {
            Departure::Open(document, remark) => {
                self.generation += 1;
                workspace.replace_document(*document);
                remark.inspect(|remark| workspace.messages.report(remark));
            }
            Departure::Quit => {
                self.is_closing = true;
                self.keeper.iter_mut().for_each(|keeper| keeper.discard(&mut self.tasks));
                self.context.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }
}
