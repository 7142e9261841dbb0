//! The left panel: the lays, and the fabric, the order and the pieces of the one on view.

mod controls;
mod cuts;
mod fabric;
mod fold;
mod lays;
mod length_field;
mod order;
mod piece_rules;
mod pieces;
mod rules;
mod warnings;

use egui::{Align, Button, Label, Layout, RichText, Ui};

use super::command::{Command, Commands, FileCommand};
use super::widgets::side_scroll_ui;
use super::workspace::Workspace;
use fabric::FabricSection;
use fold::FoldPicker;
use piece_rules::PieceDialog;
use pieces::{Opening, PieceList};

#[derive(Default)]
pub(super) struct ProjectPanel {
    fabric: FabricSection,
    pieces: PieceList,
    fold_picker: Option<FoldPicker>,
    piece_dialog: Option<PieceDialog>,
}

impl ProjectPanel {
    pub fn has_dialog(&self) -> bool {
        self.fold_picker.is_some() || self.piece_dialog.is_some()
    }

    pub fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        title_ui(ui, workspace, commands);
        ui.separator();
        side_scroll_ui(ui, |ui| {
            let Some(lay) = workspace.lay() else { return };
            warnings::warnings_ui(ui, workspace, commands);
            lays::lays_ui(ui, workspace, commands);
            ui.separator();
            // Each lay has widgets of its own, so that what is typed for one never reaches another.
            ui.scope_builder(egui::UiBuilder::new().scope_id(egui::Id::unique(("lay", lay.id))), |ui| {
                self.fabric.ui(ui, workspace, commands);
                rules::rules_ui(ui, workspace, commands);
                ui.separator();
                order::order_ui(ui, lay, workspace, commands);
                ui.separator();
                match self.pieces.ui(ui, workspace, commands) {
                    Some(Opening::Fold(piece)) => self.fold_picker = Some(FoldPicker::new(workspace.project(), piece)),
                    Some(Opening::Rules(piece)) => self.piece_dialog = Some(PieceDialog::new(piece.id)),
                    None => {}
                }
            });
        });
        self.piece_dialog.take_if(|dialog| dialog.is_done_ui(ui, workspace, commands));
        self.fold_picker.take_if(|picker| picker.is_done_ui(ui, workspace, commands));
    }
}

fn title_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (title, tip, command) in [
                ("Add…", "Add the pieces of other files to this project", FileCommand::Add),
                ("Open…", "Open DXF, SVG, JSON or XML patterns, or a project", FileCommand::Open),
            ] {
                let command = Command::File(command);
                if ui.add_enabled(workspace.is_possible(&command), Button::new(title)).on_hover_text(tip).clicked() {
                    commands.push(command);
                }
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(workspace.project().name()).size(15.0).strong()).truncate());
            });
        });
    });
}
