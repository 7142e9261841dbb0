//! The controls for a piece's name, size, grain, fold, seam allowance and notches.

use egui::{Align, Button, Key, Layout, TextEdit, Ui};

use super::picture::{Picture, Tool};
use crate::gui::command::PieceCommand;
use crate::gui::fields::length_ui;
use crate::gui::icons::Icon;
use crate::gui::widgets::{field_ui, section_ui, select_all, small};
use crate::gui::wording::Units;
use crate::gui::workspace::Workspace;
use crate::model::{Allowance, Correction, Piece, PieceId, Provenance, Unit, trimmed};

#[derive(Default)]
pub(super) struct ShapeForm {
    name: WordsField,
    size: WordsField,
}

/// What is being typed, and for which pieces, so that it reaches no others.
#[derive(Default)]
struct WordsField(Option<(Vec<PieceId>, String)>);

impl ShapeForm {
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        pieces: &[&Piece],
        picture: &mut Picture,
        workspace: &Workspace,
        asked: &mut Vec<PieceCommand>,
    ) {
        let (ids, first): (Vec<PieceId>, _) = (pieces.iter().map(|piece| piece.id).collect(), pieces[0]);
        let (is_one, in_mm) = (pieces.len() == 1, Units { job: Unit::Mm, ..workspace.units_of(workspace.job()) });
        if is_one {
            let entered =
                field_ui(ui, "Name", "In every size", |ui| self.name.ui(ui, "Name of the piece", &ids, &first.name));
            asked.extend(entered.map(|(ids, name)| PieceCommand::Correct(ids, Correction::Name(name))));
        }
        let shared = first.size.as_deref().filter(|_| pieces.iter().all(|piece| piece.size == first.size));
        let tip = "Relabels just the outline that is shown. Leave it empty for a piece that has no size.";
        let entered = field_ui(ui, "Size", tip, |ui| self.size.ui(ui, "Size of the piece", &ids, shared.unwrap_or("")));
        asked.extend(entered.map(|(ids, size)| PieceCommand::Correct(ids, Correction::Size(Some(size)))));

        let mut steps = Vec::new();
        let mut step_ui =
            |ui: &mut Ui, title: &str, step: Correction| steps.extend(ui.button(title).clicked().then_some(step));
        let mut tool_ui = |ui: &mut Ui, title: &str, tool: Tool| {
            let button = ui.add_enabled(is_one, Button::new(title).selected(picture.tool == tool));
            if button.on_disabled_hover_text("For one piece at a time").clicked() {
                picture.tool = if picture.tool == tool { Tool::None } else { tool };
            }
        };
        field_ui(ui, "Grain", "It is laid along the fabric", |ui| {
            for (title, degrees) in [("Upright", 90.0), ("Level", 0.0), ("Bias", 45.0)] {
                step_ui(ui, title, Correction::Grain(degrees));
            }
        });
        field_ui(ui, "", "", |ui| {
            tool_ui(ui, "Draw it", Tool::DrawGrain);
            tool_ui(ui, "Along an edge", Tool::GrainAlongEdge);
        });
        field_ui(ui, "Fold", "For a piece that is drawn as a half", |ui| {
            tool_ui(ui, "Unfold on an edge", Tool::Unfold);
            if pieces.iter().any(|piece| piece.fold_missing) {
                step_ui(ui, "It is whole", Correction::NoFold);
            }
        });
        field_ui(ui, "Allowance", "Seam allowance, added outside the present outline", |ui| {
            length_ui(ui, &mut picture.allowance_mm, in_mm).accessible_name("Width of the seam allowance");
            step_ui(ui, "All edges", Correction::Allowance(Allowance { width_mm: picture.allowance_mm, edge: None }));
            tool_ui(ui, "One edge", Tool::AllowanceOnEdge);
        });
        field_ui(ui, "Notches", "Clips in the edge", |ui| tool_ui(ui, "Add or remove", Tool::Notches));
        ui.separator();
        ui.horizontal(|ui| {
            step_ui(ui, "Mirror", Correction::Mirror);
            asked.extend(ui.button("Duplicate").clicked().then(|| PieceCommand::Duplicate(ids.clone())));
            asked.extend(ui.button("Delete").clicked().then(|| PieceCommand::Delete(ids.clone())));
        });
        asked.extend(steps.into_iter().map(|step| PieceCommand::Correct(ids.clone(), step)));
        if is_one {
            corrections_ui(ui, first, in_mm, asked);
        }
    }
}

fn corrections_ui(ui: &mut Ui, piece: &Piece, in_mm: Units, asked: &mut Vec<PieceCommand>) {
    if piece.corrections.steps.is_empty() {
        return;
    }
    ui.separator();
    section_ui(ui, "Your corrections", |_| ());
    for step in &piece.corrections.steps {
        let title = step_title(step, piece, in_mm);
        // Without its own name, a duplicate would pass for a size of its original.
        let is_needed = matches!(step, Correction::Name(_)) && piece.corrections.provenance == Provenance::Duplicate;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if !is_needed && Icon::Close.button_ui(ui, &format!("Take back: {title}")).clicked() {
                    asked.push(PieceCommand::TakeBack(piece.id, step.clone()));
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(small(ui, title)).truncate())
                });
            });
        });
    }
}

fn step_title(step: &Correction, piece: &Piece, in_mm: Units) -> String {
    match step {
        Correction::Name(_) if piece.corrections.provenance == Provenance::Duplicate => {
            format!("A duplicate of {}", piece.as_read().name)
        }
        Correction::Name(_) => format!("Renamed from {}", piece.as_read().name),
        Correction::Size(_) => "Size changed".to_owned(),
        Correction::Grain(degrees) => format!("Grain at {}°", trimmed(*degrees, 1)),
        Correction::GrainAlong(_) => "Grain along an edge".to_owned(),
        Correction::Unfold(_) => "Unfolded".to_owned(),
        Correction::NoFold => "Whole, with no fold".to_owned(),
        Correction::Allowance(Allowance { width_mm, edge }) => {
            format!("{} on {}", in_mm.length(*width_mm), if edge.is_some() { "one edge" } else { "all edges" })
        }
        Correction::AddNotch(_) => "Notch added".to_owned(),
        Correction::RemoveNotch(_) => "Notch removed".to_owned(),
        Correction::Mirror => "Mirrored".to_owned(),
    }
}

impl WordsField {
    /// Returns other words than `shown` once they are entered, with the pieces that they were typed for.
    fn ui(&mut self, ui: &mut Ui, name: &str, pieces: &[PieceId], shown: &str) -> Option<(Vec<PieceId>, String)> {
        let mut text = self.0.as_ref().map_or(shown, |(_, typed)| typed).to_owned();
        let field = ui.add(TextEdit::singleline(&mut text).id_salt(name).margin(4)).accessible_name(name);
        if field.gained_focus() {
            select_all(ui, &field, &text);
        }
        if field.changed() {
            self.0.get_or_insert_with(|| (pieces.to_vec(), String::new())).1 = text;
        }
        let entered = self.0.take_if(|_| !field.has_focus());
        entered.filter(|_| !ui.input(|input| input.key_pressed(Key::Escape)))
    }
}
