//! Which material the marker is for, and how many garments of each size.

use egui::{ComboBox, DragValue, Label, RichText, Ui, vec2};

use crate::gui::theme::palette;
use crate::gui::widgets::{field_ui, section_ui, small};
use crate::gui::wording::counted;
use crate::gui::workspace::Workspace;
use crate::model::{Job, MOST_COPIES, MaterialChoice, OrderLine};

const CELL_WIDTH: f32 = 38.0;

pub(super) fn order_ui(ui: &mut Ui, job: &Job, workspace: &mut Workspace) {
    let total = workspace.document.copies().map(|copies| format!("{} to cut", counted(copies.len(), "piece")));
    let total = total.unwrap_or_default();
    section_ui(ui, "Order", |ui| drop(ui.label(small(ui, total))));
    let materials = job.materials();
    if materials.len() > 1 {
        field_ui(ui, "Material", "A marker is for one material. Pieces that name none go on every marker.", |ui| {
            material_ui(ui, job, &materials, workspace);
        });
    }
    if materials.len() > 1
        && ui.button("Nest all materials").on_hover_text("One marker for each, sharing the time").clicked()
    {
        workspace.commands.push(crate::gui::commands::Command::NestAllMaterials);
    }
    let files: Vec<_> = job.order.lines.chunk_by(|a, b| a.file == b.file).collect();
    let mut first = 0;
    for lines in &files {
        if files.len() > 1 {
            ui.add(Label::new(small(ui, &lines[0].file)).truncate());
        }
        if let [line @ OrderLine { size: None, .. }] = lines {
            field_ui(ui, "Sets", "How many times to cut all of the pieces", |ui| {
                garments_ui(ui, first, line, workspace)
            });
        } else {
            sizes_ui(ui, first, lines, workspace);
        }
        first += lines.len();
    }
    ui.separator();
}

fn material_ui(ui: &mut Ui, job: &Job, materials: &[&str], workspace: &mut Workspace) {
    let shown = match &job.order.material {
        MaterialChoice::Unchosen => RichText::new("Choose one").color(palette(ui).warning),
        MaterialChoice::Only(material) => material.into(),
        MaterialChoice::All => "All on one marker".into(),
    };
    let mut choice = job.order.material.clone();
    let list = ComboBox::from_id_salt("material").width(ui.available_width()).truncate().selected_text(shown);
    let list = list.show_ui(ui, |ui| {
        for &material in materials {
            ui.selectable_value(&mut choice, MaterialChoice::Only(material.to_owned()), material);
        }
        ui.selectable_value(&mut choice, MaterialChoice::All, "All on one marker");
    });
    list.response.accessible_name("Material of the marker");
    if choice != job.order.material {
        workspace.edit_job(|job| job.choose_material(choice));
    }
}

/// A table with each size above its number of garments.
fn sizes_ui(ui: &mut Ui, first: usize, lines: &[OrderLine], workspace: &mut Workspace) {
    ui.label(small(ui, "Garments of each size"));
    let letters = lines.iter().map(|line| line.size.as_deref().map_or(5, |size| size.chars().count())).max();
    let width = (7.0 * letters.unwrap_or(0) as f32).clamp(CELL_WIDTH, 80.0);
    let spacing = ui.spacing().item_spacing.x;
    let in_a_row = (((ui.available_width() + spacing) / (width + spacing)) as usize).max(1);
    for (row, lines) in lines.chunks(in_a_row).enumerate() {
        ui.horizontal(|ui| {
            for (column, line) in lines.iter().enumerate() {
                ui.allocate_ui(vec2(width, 40.0), |ui| {
                    ui.vertical_centered_justified(|ui| {
                        ui.spacing_mut().item_spacing.y = 2.0;
                        let colour = if line.garments > 0 { palette(ui).strong } else { palette(ui).weak };
                        let size = RichText::new(line.size.as_deref().unwrap_or("Other")).color(colour);
                        ui.add(Label::new(size).truncate());
                        garments_ui(ui, first + row * in_a_row + column, line, workspace);
                    });
                });
            }
        });
    }
}

fn garments_ui(ui: &mut Ui, index: usize, line: &OrderLine, workspace: &mut Workspace) {
    let mut garments = line.garments;
    if garments > 0 && line.size.is_some() {
        ui.visuals_mut().widgets.inactive.weak_bg_fill = palette(ui).selected;
    }
    let name =
        line.size.as_ref().map_or_else(|| "Sets of the pieces".to_owned(), |size| format!("Garments of size {size}"));
    ui.add(count_field(&mut garments)).accessible_name(name);
    if garments != line.garments {
        workspace.edit_job(|job| job.order.lines[index].garments = garments);
    }
}

/// Click to type, or drag.
pub(super) fn count_field(count: &mut u32) -> DragValue<'_> {
    DragValue::new(count).range(0..=MOST_COPIES as u32).clamp_existing_to_range(false).speed(0.05)
}
