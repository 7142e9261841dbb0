//! The project: the left panel with the lay on view, and the pages for its pieces, its fabrics, its cut plan and its output.

mod controls;
mod count;
mod editor;
mod fabric;
mod fabric_cards;
mod fold;
mod gallery;
mod lays;
mod length_field;
mod machine;
mod matches;
mod order;
mod output;
mod page;
mod pieces;
mod plan;
mod purchases;
mod rules;
mod stock;
mod warnings;

use egui::{Align, Button, Label, Layout, RichText, Ui};

use super::command::{Command, Commands, FileCommand};
use super::tab::Tab;
use super::widgets::{placeholder_ui, side_scroll_ui};
use super::workspace::Workspace;
use crate::model::FabricId;
use editor::PieceEditor;
use fabric::FabricSection;
use fabric_cards::FabricCards;
use fold::FoldPicker;
use machine::MachineDialog;
use matches::MatchDialog;
use pieces::{Opening, PieceList};
use plan::PlanPage;
use stock::StockDialog;

#[derive(Default)]
pub(super) struct ProjectPanel {
    fabric: FabricSection,
    cards: FabricCards,
    pieces: PieceList,
    plan: PlanPage,
    fold_picker: Option<FoldPicker>,
    editor: Option<PieceEditor>,
    matches: Option<MatchDialog>,
    machine: Option<MachineDialog>,
    stock: Option<StockDialog>,
}

impl ProjectPanel {
    pub fn has_dialog(&self) -> bool {
        self.fold_picker.is_some()
            || self.editor.is_some()
            || self.matches.is_some()
            || self.machine.is_some()
            || self.stock.is_some()
    }

    pub fn open_matches(&mut self, fabric: FabricId) {
        self.matches = Some(MatchDialog::new(fabric));
    }

    pub fn open_stock(&mut self, fabric: FabricId) {
        self.stock = Some(StockDialog::new(fabric));
    }

    pub fn open_machines(&mut self, workspace: &Workspace) {
        self.machine = Some(MachineDialog::new(workspace.machine()));
    }

    /// It holds what the step on view is about.
    pub fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        title_ui(ui, workspace, commands);
        ui.separator();
        side_scroll_ui(ui, |ui| {
            let (Some(lay), tab) = (workspace.lay(), workspace.tab) else { return };
            warnings::warnings_ui(ui, workspace, commands);
            lays::lays_ui(ui, workspace, commands);
            // Each lay has widgets of its own, so that what is typed for one never reaches another.
            ui.scope_builder(egui::UiBuilder::new().scope_id(egui::Id::unique(("lay", lay.id))), |ui| {
                if !tab.is_page() {
                    ui.separator();
                    self.fabric.ui(ui, &workspace.job().fabric, workspace, commands);
                    rules::rules_ui(ui, workspace, commands);
                }
                if !tab.is_page() || tab == Tab::Fabrics {
                    ui.separator();
                    order::order_ui(ui, lay, workspace, commands);
                    count::count_ui(ui, workspace, commands);
                }
                if !tab.is_page() || tab == Tab::Pieces {
                    ui.separator();
                    let opening = self.pieces.ui(ui, workspace, commands);
                    self.open(opening, workspace);
                }
            });
        });
        self.editor.take_if(|editor| editor.is_done_ui(ui, workspace, commands));
        self.matches.take_if(|dialog| dialog.is_done_ui(ui, workspace, commands));
        self.stock.take_if(|dialog| dialog.is_done_ui(ui, workspace, commands));
        self.machine.take_if(|dialog| dialog.is_done_ui(ui, workspace, commands));
        self.fold_picker.take_if(|picker| picker.is_done_ui(ui, workspace, commands));
    }

    /// The centre of the window, for the steps before and after the marker.
    pub fn page_ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        match workspace.tab {
            _ if !workspace.has_pattern() => placeholder_ui(ui, "Open a pattern first.", |_| ()),
            Tab::Pieces => {
                let opening = gallery::gallery_ui(ui, workspace, commands);
                self.open(opening, workspace);
            }
            Tab::Fabrics => self.cards.ui(ui, workspace, commands),
            Tab::Plan => self.plan.ui(ui, workspace, commands),
            _ => output::output_ui(ui, workspace, commands),
        }
    }

    fn open(&mut self, opening: Option<Opening>, workspace: &Workspace) {
        match opening {
            Some(Opening::Fold(piece)) => self.fold_picker = Some(FoldPicker::new(workspace.project(), piece)),
            Some(Opening::Editor(pieces, page)) => self.editor = Some(PieceEditor::new(pieces, page)),
            None => {}
        }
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
