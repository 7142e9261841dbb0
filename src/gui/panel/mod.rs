//! The left panel: the lays, and the fabric, the order and the pieces of the one on view.

mod controls;
mod editor;
mod fabric;
mod fold;
mod lays;
mod length_field;
mod order;
mod pieces;
mod rules;
mod warnings;

use egui::{Align, Button, Label, Layout, RichText, Ui};

use super::command::{Command, Commands, FileCommand};
use super::widgets::side_scroll_ui;
use super::workspace::Workspace;
use editor::PieceEditor;
use fabric::FabricSection;
use fold::FoldPicker;
use pieces::{Opening, PieceList};

#[derive(Default)]
pub(super) struct ProjectPanel {
    fabric: FabricSection,
    pieces: PieceList,
    fold_picker: Option<FoldPicker>,
    editor: Option<PieceEditor>,
}

impl ProjectPanel {
    pub fn has_dialog(&self) -> bool {
        self.fold_picker.is_some() || self.editor.is_some()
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
                    Some(Opening::Editor(pieces, page)) => self.editor = Some(PieceEditor::new(pieces, page)),
                    None => {}
                }
            });
        });
        self.editor.take_if(|editor| editor.is_done_ui(ui, workspace, commands));
        self.fold_picker.take_if(|picker| picker.is_done_ui(ui, workspace, commands));
    }
}

fn title_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (title, tip, command) in [
                ("Add…", "Add the pieces of other files to this project", FileCommand::Add),
                ("Open…", "Open patterns (DXF, SVG, PDF, plots, JSON, zip) or a project", FileCommand::Open),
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
