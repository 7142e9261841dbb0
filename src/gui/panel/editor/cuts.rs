//! The materials that a piece is cut from, and how many copies from each.

use egui::{Align, ComboBox, Key, Layout, TextEdit, Ui};

use crate::gui::icons::Icon;
use crate::gui::panel::controls::quantity_ui;
use crate::gui::widgets::{section_ui, small};
use crate::gui::wording::material_title;
use crate::model::{Cut, Material, Piece, PieceId, Project, printable};

#[derive(Default)]
pub(super) struct CutsEditor {
    /// The name of a material that the project does not have yet, as typed so far.
    new_material: String,
}

impl CutsEditor {
    pub fn ui(&mut self, ui: &mut Ui, cuts: &mut Vec<Cut>, project: &Project) {
        section_ui(ui, "Cut from", |ui| {
            ui.label(small(ui, "As drawn + mirrored"));
        });
        let mut unused = project.materials();
        unused.retain(|material| cuts.iter().all(|cut| cut.material != *material));
        let (is_only, mut removed) = (cuts.len() == 1, None);
        for (index, cut) in cuts.iter_mut().enumerate() {
            let title = material_title(project, &cut.material);
            ui.horizontal(|ui| {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let remove = format!("Do not cut it from {title}");
                    if ui.add_enabled_ui(!is_only, |ui| Icon::Close.button_ui(ui, &remove)).inner.clicked() {
                        removed = Some(index);
                    }
                    quantity_ui(ui, &mut cut.quantity, &format!("from {title}"));
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        if let Some(other) =
                            material_ui(ui, &title, &format!("Material {} of the piece", index + 1), &unused, project)
                        {
                            cut.material = other;
                        }
                    });
                });
            });
        }
        if let Some(index) = removed {
            cuts.remove(index);
        }
        if let Some(material) = self.other_material_ui(ui, ["Also from…", "Also cut it from"], &unused, project)
            && cuts.iter().all(|cut| cut.material != material)
        {
            cuts.push(Cut { material, quantity: cuts[0].quantity });
        }
    }

    /// One of `unused` from a list with this title and name, or a new one.
    fn other_material_ui(
        &mut self,
        ui: &mut Ui,
        [title, name]: [&str; 2],
        unused: &[Material],
        project: &Project,
    ) -> Option<Material> {
        let row = ui.horizontal(|ui| {
            let known = ui.add_enabled_ui(!unused.is_empty(), |ui| material_ui(ui, title, name, unused, project));
            let field =
                TextEdit::singleline(&mut self.new_material).hint_text("or a new material").desired_width(120.0);
            let field = ui.add(field.margin(4)).accessible_name("Name of a new material");
            let name = printable(&self.new_material);
            let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            let add = ui.add_enabled(!name.is_empty(), egui::Button::new("Add")).accessible_name("Add the material");
            if name.is_empty() || !(is_entered || add.clicked()) {
                return known.inner;
            }
            self.new_material.clear();
            let namesake = project.material_called(&name).ok().filter(|material| material.name().is_some());
            namesake.or(Some(Material::Named(name)))
        });
        row.inner
    }
}

/// Gives all the pieces one material and leaves their quantities, or one quantity and leaves their materials.
pub(super) fn shared_cuts_ui(
    ui: &mut Ui,
    editor: &mut CutsEditor,
    pieces: &[&Piece],
    project: &Project,
) -> Option<Vec<(PieceId, Vec<Cut>)>> {
    let material = editor.other_material_ui(ui, ["Material…", "Cut them all from"], &project.materials(), project);
    let (shown, mut quantity) = (pieces[0].cuts[0].quantity, pieces[0].cuts[0].quantity);
    let is_shared = pieces.iter().flat_map(|piece| &piece.cuts).all(|cut| cut.quantity == shown);
    ui.horizontal(|ui| {
        ui.label(if is_shared { "As drawn + mirrored" } else { "As drawn + mirrored (they differ)" });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| quantity_ui(ui, &mut quantity, "of each"));
    });
    let cuts_of = |piece: &Piece| match &material {
        Some(material) => vec![Cut { material: material.clone(), ..piece.cuts[0] }],
        None => piece.cuts.iter().map(|cut| Cut { quantity, ..cut.clone() }).collect(),
    };
    (material.is_some() || quantity != shown).then(|| pieces.iter().map(|piece| (piece.id, cuts_of(piece))).collect())
}

/// Returns the option that was chosen.
fn material_ui(ui: &mut Ui, shown: &str, name: &str, options: &[Material], project: &Project) -> Option<Material> {
    let mut chosen = None;
    let list = ComboBox::from_id_salt(name).width(130.0).truncate().selected_text(shown).show_ui(ui, |ui| {
        for option in options {
            if ui.selectable_label(false, material_title(project, option)).clicked() {
                chosen = Some(option.clone());
            }
        }
        if options.is_empty() {
            ui.label(small(ui, "Add another material below"));
        }
    });
    list.response.accessible_name(name);
    chosen
}
