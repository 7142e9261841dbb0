//! Questions that need an answer before the window goes on. Each returns `None` until it has one.

use std::path::Path;
use std::time::SystemTime;

use egui::{Align2, FontId, Grid, Id, Label, LayerId, Order, ScrollArea, Ui};

use crate::export::Format;
use crate::gui::command::{Command, FileCommand};
use crate::gui::shortcuts::shortcut_text;
use crate::gui::tab::Tab;
use crate::gui::theme::palette;
use crate::gui::widgets::{buttons_ui, callout_ui, dialog_ui, is_entered, primary_button, small};
use crate::gui::wording::counted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Answer {
    /// Do what the question offers.
    Yes,
    /// Go on without it.
    No,
    /// Leave things as they are. Escape gives this too.
    Cancel,
}

/// Enter gives the first answer, which is the one advised.
fn question_ui(ui: &Ui, title: &str, answers: &[(&str, Answer)], body_ui: impl FnOnce(&mut Ui)) -> Option<Answer> {
    let mut given = None;
    let escaped = dialog_ui(ui, title, 420.0, |ui| {
        body_ui(ui);
        buttons_ui(ui, |ui| {
            if ui.add(primary_button(answers[0].0)).clicked() || is_entered(ui) {
                given = Some(answers[0].1);
            }
            for &(title, answer) in &answers[1..] {
                if ui.button(title).clicked() {
                    given = Some(answer);
                }
            }
        });
    });
    given.or(escaped.then_some(Answer::Cancel))
}

pub(super) fn unsaved_ui(ui: &Ui, name: &str) -> Option<Answer> {
    let answers = [("Save", Answer::Yes), ("Don't save", Answer::No), ("Cancel", Answer::Cancel)];
    question_ui(ui, "Save your work?", &answers, |ui| {
        ui.label(format!("“{name}” has changes that are not saved."));
    })
}

pub(super) fn doubts_ui(ui: &Ui, doubts: &[String], left_out: &[String]) -> Option<Answer> {
    let (title, yes) = if doubts.is_empty() {
        ("Export the other lays?", "Export the others")
    } else {
        ("Export this marker?", "Export anyway")
    };
    question_ui(ui, title, &[("Cancel", Answer::Cancel), (yes, Answer::Yes)], |ui| {
        ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
            for (heading, lines, colour) in [
                ("Garments cut from it would be faulty or incomplete:", doubts, palette(ui).bad),
                ("These lays are left out:", left_out, palette(ui).warning),
            ] {
                if !lines.is_empty() {
                    ui.label(heading);
                }
                for line in lines {
                    callout_ui(ui, colour, line, |_| ());
                }
            }
        });
    })
}

pub(super) fn replacing_ui(ui: &Ui, names: &[String]) -> Option<Answer> {
    question_ui(ui, "Replace these files?", &[("Cancel", Answer::Cancel), ("Replace", Answer::Yes)], |ui| {
        ScrollArea::vertical().max_height(240.0).show(ui, |ui| ui.label(names.join("\n")));
    })
}

/// `work` is the name of the autosaved project, or why it cannot be read.
pub(super) fn recovery_ui(ui: &Ui, saved_at: SystemTime, work: Result<String, String>) -> Option<Answer> {
    let age = match saved_at.elapsed().unwrap_or_default().as_secs() as usize / 60 {
        minutes @ ..120 => counted(minutes.max(1), "minute"),
        minutes @ ..2880 => counted(minutes / 60, "hour"),
        minutes => counted(minutes / 1440, "day"),
    };
    let (recover, discard, later) =
        (("Recover", Answer::Yes), ("Discard", Answer::No), ("Ask next time", Answer::Cancel));
    let (text, answers) = match work {
        Ok(name) => (
            format!("Incertum ended before “{name}” was saved. It was autosaved {age} ago."),
            vec![recover, discard, later],
        ),
        Err(fault) => (fault, vec![later, discard]),
    };
    question_ui(ui, "Recover unsaved work?", &answers, |ui| {
        ui.label(text);
    })
}

pub(super) fn crashed_ui(ui: &Ui, report: &Path) -> Option<Answer> {
    question_ui(ui, "Incertum met a fault of its own last time", &[("Close", Answer::Cancel)], |ui| {
        ui.label("A report of it was written. Please send it to whoever gave you Incertum; nothing is sent by itself.");
        ui.add(Label::new(small(ui, report.display().to_string())).selectable(true).wrap());
        if ui.button("Copy its path").clicked() {
            ui.copy_text(report.display().to_string());
        }
    })
}

pub(super) fn waiting_ui(ui: &Ui) -> Option<Answer> {
    let mut gave_up = false;
    gave_up |= dialog_ui(ui, "Choose a file", 380.0, |ui| {
        ui.label("The system's file dialog is open.");
        ui.weak("If you cannot see it, cancel, and choose “Use the built-in file dialog” in the File menu.");
        buttons_ui(ui, |ui| gave_up = ui.button("Cancel").clicked());
    });
    gave_up.then_some(Answer::Cancel)
}

/// [`Answer::Yes`] asks for a report.
pub(super) fn help_ui(ui: &Ui) -> Option<Answer> {
    let keys = |command: Command| shortcut_text(&command, ui.ctx());
    let lift = ui.ctx().format_modifiers(egui::Modifiers::COMMAND);
    let rows = [
        ("Open a pattern or a project", keys(FileCommand::Open.into()) + ", or drop it on the window"),
        ("Reload a pattern that has changed", keys(FileCommand::Reload.into())),
        ("Nest, or stop", keys(Command::NestOrStop)),
        ("Search on from the marker", keys(Command::Continue)),
        ("Export SVG", keys(FileCommand::Export(Format::Svg).into())),
        ("Pan and zoom", "Drag the fabric, and turn the wheel".to_owned()),
        ("Fit the marker", keys(Command::Fit) + ", or double-click"),
        ("Select pieces", "Click; Shift-click or Shift-drag for more; G for the garment".to_owned()),
        ("Move them", format!("Drag, with {lift} to lift; arrows nudge, with Shift slide")),
        ("Turn, tilt, flip, pin", "R, T, X, P; a right click has more".to_owned()),
        ("Play and step the timeline", "Space, Left, Right; L for live".to_owned()),
        ("Go to a step, or a view", format!("F5 to F9; {} to 9", keys(Command::Show(Tab::NoFit)))),
        ("Open a menu", "Alt and its first letter".to_owned()),
    ];
    let title = concat!("Incertum ", env!("CARGO_PKG_VERSION"));
    question_ui(ui, title, &[("Close", Answer::Cancel), ("Save a report of a problem…", Answer::Yes)], |ui| {
        ui.label("Open a pattern, set the fabric and the order on the left, press Nest, and export the marker.");
        Grid::new("shortcuts").spacing([16.0, 0.0]).show(ui, |ui| {
            for (what, how) in rows {
                ui.label(what);
                ui.weak(how);
                ui.end_row();
            }
        });
        ui.label(small(ui, "The Opus Incertum algorithm is by Matt and Roth, arXiv:2402.17542."));
    })
}

/// Covers the window while files are dragged over it.
pub(super) fn paint_drop_target(ui: &Ui) {
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let (painter, rect) = (ui.layer_painter(LayerId::new(Order::Tooltip, Id::unique("drop"))), ui.content_rect());
        painter.rect_filled(rect, 0, palette(ui).canvas.gamma_multiply(0.85));
        painter.text(
            rect.center(),
            Align2::CENTER_CENTER,
            "Drop to open",
            FontId::proportional(24.0),
            palette(ui).text,
        );
    }
}
