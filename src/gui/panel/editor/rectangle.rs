//! The form for a new rectangular piece.

use egui::{TextEdit, Ui};

use crate::gui::command::PieceCommand;
use crate::gui::fields::length_ui;
use crate::gui::panel::controls::rule_ui;
use crate::gui::widgets::{buttons_ui, primary_button, section_ui, small};
use crate::gui::wording::material_title;
use crate::gui::workspace::Workspace;
use crate::model::{Cut, Material, PieceId, Quantity, Unit};
use crate::project::NewRectangle;

const USUAL_SIDES_MM: [f64; 2] = [800.0, 40.0];

pub(super) struct RectangleForm {
    rectangle: NewRectangle,
    /// Of the piece that was on view.
    size: Option<String>,
}

impl RectangleForm {
    /// It joins the style and the material of `beside`, or else of the lay's first piece.
    pub fn new(workspace: &Workspace, beside: Option<PieceId>) -> Self {
        let project = workspace.project();
        let beside =
            beside.and_then(|id| project.piece(id)).or(workspace.job().pieces.first()).or(project.pieces().next());
        let material = beside.map_or(Material::Unnamed, |piece| piece.cuts[0].material.clone());
        let [length, width] = USUAL_SIDES_MM.map(|side| Unit::Mm.convert(side, project.unit));
        let (style, cut) =
            (beside.map(|piece| piece.style).unwrap_or_default(), Cut { material, quantity: Quantity::plain(1) });
        let rectangle = NewRectangle { style, name: "Binding".to_owned(), size: None, length, width, cut };
        Self { rectangle, size: beside.and_then(|piece| piece.size.clone()) }
    }

    pub fn is_cancelled_ui(&mut self, ui: &mut Ui, workspace: &Workspace, asked: &mut Vec<PieceCommand>) -> bool {
        let (rectangle, units, mut is_cancelled) = (&mut self.rectangle, workspace.units_of(workspace.job()), false);
        section_ui(ui, "New rectangle", |_| ());
        rule_ui(ui, "Name", "As on its label", |ui| ui.add(TextEdit::singleline(&mut rectangle.name).margin(4)));
        rule_ui(ui, "Along the grain", "As it is cut", |ui| length_ui(ui, &mut rectangle.length, units));
        rule_ui(ui, "Across the grain", "As it is cut", |ui| length_ui(ui, &mut rectangle.width, units));
        if let Some(size) = &self.size {
            let mut is_only = rectangle.size.is_some();
            ui.checkbox(&mut is_only, format!("Only in size {size}"));
            rectangle.size = is_only.then(|| size.clone());
        }
        ui.label(small(
            ui,
            format!("One for each garment, from: {}", material_title(workspace.project(), &rectangle.cut.material)),
        ));
        buttons_ui(ui, |ui| {
            asked.extend(
                ui.add(primary_button("Add the rectangle")).clicked().then(|| PieceCommand::Add(rectangle.clone())),
            );
            is_cancelled = ui.button("Cancel").clicked();
        });
        is_cancelled
    }
}
