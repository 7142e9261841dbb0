//! Questions that need an answer before the window goes on.

use egui::{Grid, ScrollArea, Ui};

use super::{Departure, Dialog, Files, Purpose};
use crate::export::Format;
use crate::gui::commands::Command;
use crate::gui::tabs::Tab;
use crate::gui::theme::palette;
use crate::gui::widgets::{buttons_ui, callout_ui, dialog_ui, is_entered, primary_button, small};
use crate::gui::wording::{counted, explained};
use crate::gui::workspace::Workspace;
use crate::model::Error;
use crate::project::{Judged, Orphan, Project};

const CANCEL: &str = "Cancel";
const LATER: &str = "Ask next time";

/// Returns the answer given. Enter gives the first, which is the one advised, and Escape gives [`CANCEL`].
fn question_ui<'a>(ui: &Ui, title: &str, answers: &[&'a str], body_ui: impl FnOnce(&mut Ui)) -> Option<&'a str> {
    let mut given = None;
    let escaped = dialog_ui(ui, title, 420.0, |ui| {
        body_ui(ui);
        buttons_ui(ui, |ui| {
            given = (ui.add(primary_button(answers[0])).clicked() || is_entered(ui)).then_some(answers[0]);
            for &answer in &answers[1..] {
                given = ui.button(answer).clicked().then_some(answer).or(given);
            }
        });
    });
    given.or(escaped.then_some(CANCEL))
}

impl Files {
    pub(super) fn unsaved_ui(&mut self, ui: &Ui, departure: Departure, workspace: &mut Workspace) -> Option<Dialog> {
        let text = format!("“{}” has changes that are not saved.", workspace.document.job().name);
        match question_ui(ui, "Save your work?", &["Save", "Don't save", CANCEL], |ui| drop(ui.label(text))) {
            None => return Some(Dialog::Unsaved(departure)),
            Some("Save") => self.save(Some(departure), workspace),
            Some("Don't save") => self.depart(departure, workspace),
            Some(_) => {}
        }
        None
    }

    pub(super) fn doubts_ui(
        &mut self,
        ui: &Ui,
        format: Format,
        markers: Vec<Judged>,
        workspace: &Workspace,
    ) -> Option<Dialog> {
        let answer = question_ui(ui, "Export this marker?", &[CANCEL, "Export anyway"], |ui| {
            ui.label("Garments cut from it would be faulty or incomplete:");
            ScrollArea::vertical().max_height(240.0).show(ui, |ui| {
                super::saving::doubts(&markers).iter().for_each(|doubt| callout_ui(ui, palette(ui).bad, doubt, |_| ()));
            });
        });
        match answer {
            None => return Some(Dialog::Doubts(format, markers)),
            Some(CANCEL) => {}
            Some(_) => self.ask_for_path(Purpose::Export(format, markers), workspace),
        }
        None
    }

    pub(super) fn recovery_ui(
        &mut self,
        ui: &Ui,
        orphan: Orphan,
        project: Box<Result<Project, Error>>,
        workspace: &mut Workspace,
    ) -> Option<Dialog> {
        let age = match orphan.saved_at.elapsed().unwrap_or_default().as_secs() as usize / 60 {
            minutes @ ..120 => counted(minutes.max(1), "minute"),
            minutes @ ..2880 => counted(minutes / 60, "hour"),
            minutes => counted(minutes / 1440, "day"),
        };
        let (text, answers) = match &*project {
            Ok(project) => (
                format!("Incertum ended before “{}” was saved. It was autosaved {age} ago.", project.job.name),
                &["Recover", "Discard", LATER][..],
            ),
            Err(error) => (explained(error), &[LATER, "Discard"][..]),
        };
        let Some(answer) = question_ui(ui, "Recover unsaved work?", answers, |ui| drop(ui.label(text))) else {
            return Some(Dialog::Recovery(orphan, project));
        };
        match (answer, *project) {
            ("Recover", Ok(project)) => self.recover(orphan, project, workspace),
            ("Discard", _) => orphan.into_autosave().discard(),
            _ => {}
        }
        None
    }
}

pub(super) fn help_ui(ui: &Ui) -> Option<Dialog> {
    let keys = |command: Command| command.shortcut_text(ui.ctx());
    let rows = [
        ("Open a pattern or a project", keys(Command::Open) + ", or drop it on the window"),
        ("Nest, or stop", keys(Command::NestOrStop)),
        ("Search on from the marker", keys(Command::Continue)),
        ("Export SVG", keys(Command::Export(Format::Svg))),
        ("Pan and zoom", "Drag the fabric, and turn the wheel".to_owned()),
        ("Fit the marker", keys(Command::Fit) + ", or double-click"),
        ("Select pieces", "Click; Shift-click or Shift-drag for more".to_owned()),
        ("Move them", "Drag; arrows nudge, with Shift slide".to_owned()),
        ("Turn, tilt, flip, pin", "R, T, X, P".to_owned()),
        ("Play and step the timeline", "Space, Left, Right; L for live".to_owned()),
        ("Change the view", format!("{} to 7", keys(Command::Show(Tab::Marker)))),
    ];
    let title = concat!("Incertum ", env!("CARGO_PKG_VERSION"));
    let answer = question_ui(ui, title, &["Close"], |ui| {
        ui.label("Open a pattern, set the fabric and the order on the left, press Nest, and export the marker.");
        Grid::new("shortcuts").spacing([16.0, 0.0]).show(ui, |ui| {
            for (what, how) in rows {
                ui.label(what);
                ui.weak(how);
                ui.end_row();
            }
        });
        ui.label(small(ui, "The Opus Incertum algorithm is by Matt and Roth, arXiv:2402.17542."));
    });
    answer.is_none().then_some(Dialog::Help)
}
