//! The left panel: the fabric, the order and the pieces.

mod fabric;
mod fold;
mod length_field;
mod order;
mod piece_rules;
mod pieces;
mod rules;

use egui::{Align, Button, Label, Layout, RichText, Ui};

use super::commands::Command;
use super::theme::palette;
use super::widgets::{callout_ui, side_scroll_ui};
use super::wording::notice;
use super::workspace::Workspace;
use crate::model::{Job, Notice, Unit};
use fabric::FabricSection;
use fold::FoldPicker;

/// Further warnings about the files are folded away.
const MOST_NOTICES_SHOWN: usize = 3;

#[derive(Default)]
pub(super) struct JobPanel {
    fabric: FabricSection,
    lists_all_pieces: bool,
    fold_picker: Option<FoldPicker>,
    /// The piece whose own rules are on view.
    ruled_piece: Option<usize>,
}

impl JobPanel {
    pub fn has_dialog(&self) -> bool {
        self.fold_picker.is_some() || self.ruled_piece.is_some()
    }

    pub fn ui(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let job = workspace.job();
        title_ui(ui, &job, workspace);
        ui.separator();
        side_scroll_ui(ui, |ui| {
            if job.pieces.is_empty() {
                return;
            }
            notices_ui(ui, &job, workspace);
            self.fabric.ui(ui, &job, workspace);
            rules::rules_ui(ui, &workspace.job(), workspace);
            ui.separator();
            order::order_ui(ui, &job, workspace);
            let to_unfold = pieces::pieces_ui(ui, &job, (&mut self.lists_all_pieces, &mut self.ruled_piece), workspace);
            self.fold_picker = to_unfold.map(|piece| FoldPicker::new(&job, piece)).or(self.fold_picker.take());
        });
        self.ruled_piece.take_if(|&mut piece| piece_rules::is_done_ui(ui, piece, workspace));
        self.fold_picker.take_if(|picker| picker.is_done_ui(ui, workspace));
    }
}

fn title_ui(ui: &mut Ui, job: &Job, workspace: &mut Workspace) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (title, tip, command) in [
                ("Add…", "Add the pieces of other files to this job", Command::Add),
                ("Open…", "Open DXF, SVG, JSON or XML patterns, or a project", Command::Open),
            ] {
                if ui.add_enabled(command.is_possible(workspace), Button::new(title)).on_hover_text(tip).clicked() {
                    workspace.commands.push(command);
                }
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(&job.name).size(15.0).strong()).truncate());
            });
        });
    });
}

fn notices_ui(ui: &mut Ui, job: &Job, workspace: &mut Workspace) {
    if job.unit_assumed {
        callout_ui(ui, palette(ui).warning, "The unit is assumed. Check the pieces' sizes below.", |ui| {
            if Command::ReviewImport.is_possible(workspace) {
                ui.horizontal(|ui| {
                    ui.label("Drawn in");
                    for unit in Unit::ALL {
                        if ui.button(unit.symbol()).accessible_name(format!("Drawn in {unit}")).clicked() {
                            workspace.commands.push(Command::ReadInUnit(unit));
                        }
                    }
                });
            }
        });
    }
    let (lost, others): (Vec<_>, Vec<_>) = job.notices.iter().partition(|notice| notice.piece_lost);
    let one_ui = |ui: &mut Ui, one: &&Notice| {
        callout_ui(ui, if one.piece_lost { palette(ui).bad } else { palette(ui).warning }, &notice(one, job), |_| ());
    };
    let all = [lost, others].concat();
    let (shown, folded) = all.split_at(all.len().min(MOST_NOTICES_SHOWN));
    shown.iter().for_each(|one| one_ui(ui, one));
    if !folded.is_empty() {
        let title = RichText::new(format!("Further warnings ({})", folded.len())).color(palette(ui).warning);
        egui::CollapsingHeader::new(title).show_unindented(ui, |ui| folded.iter().for_each(|one| one_ui(ui, one)));
    }
}
