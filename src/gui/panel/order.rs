//! How many garments of each size are ordered, and how many of them this lay holds.

use egui::{DragValue, Label, RichText, Ui, vec2};

use super::controls::count_field;
use crate::gui::command::{Command, Commands};
use crate::gui::tab::Tab;
use crate::gui::theme::palette;
use crate::gui::widgets::{field_ui, section_ui, small, warning_ui};
use crate::gui::wording::counted;
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Lay, Order, OrderLine, Project, Ratio};

const CELL_WIDTH: f32 = 38.0;

/// Which garments a grid shows.
#[derive(Clone, Copy)]
enum Grid {
    Ordered,
    OnLay,
}

pub(super) fn order_ui(ui: &mut Ui, lay: &Lay, workspace: &Workspace, commands: &mut Commands) {
    let project = workspace.project();
    section_ui(ui, "Order", |ui| {
        if let Ok(copies) = workspace.copies() {
            ui.label(small(ui, format!("{} on this lay", counted(copies.len(), "piece"))));
        }
    });
    let has_colours = !project.colours.is_empty();
    let changed =
        ui.add_enabled_ui(!has_colours, |ui| grid_ui(ui, project, &project.current_order(), Grid::Ordered)).inner;
    if has_colours && ui.link(RichText::new("It has colours, so change it under Cut plan").small()).clicked() {
        commands.push(Command::Show(Tab::Plan));
    }
    commands.extend(changed.into_iter().map(|line| Edit::SetGarments(line).into()));

    let mut has_own = lay.ratio.is_some();
    let tip = "Otherwise its marker holds the whole order, on one ply";
    if ui.checkbox(&mut has_own, "This lay has garments of its own").on_hover_text(tip).changed() {
        commands.push(Edit::FollowOrder(lay.id, !has_own).into());
    }
    if let Some(ratio) = &lay.ratio {
        let changed = ui.push_id("on lay", |ui| grid_ui(ui, project, &project.garments_on(lay), Grid::OnLay)).inner;
        commands.extend(changed.into_iter().map(|line| Edit::SetGarmentsOnLay(lay.id, line).into()));
        let mut plies = ratio.plies;
        field_ui(ui, "Plies", "Layers of fabric that are cut together", |ui| {
            let field = DragValue::new(&mut plies).range(1..=Ratio::MOST_PLIES).speed(0.1);
            ui.add_enabled(ratio.colours.is_empty(), field)
                .accessible_name("Plies of this lay")
                .on_disabled_hover_text("Set the plies of each colour under Cut plan");
        });
        if plies != ratio.plies {
            commands.push(Edit::SetPlies(lay.id, plies).into());
        }
    }
    for warning in project.miscount_warnings() {
        warning_ui(ui, warning.kind, &workspace.wording().warning(&warning, false));
    }
}

/// Returns the lines that the user has changed.
fn grid_ui(ui: &mut Ui, project: &Project, order: &Order, grid: Grid) -> Vec<OrderLine> {
    let mut changed = Vec::new();
    for style in &project.styles {
        let lines: Vec<&OrderLine> = order.lines.iter().filter(|line| line.style == style.id).collect();
        if project.styles.len() > 1 {
            ui.add(Label::new(small(ui, &style.file)).truncate());
        }
        ui.push_id(style.id, |ui| match lines.as_slice() {
            [line @ OrderLine { size: None, .. }] => {
                let tip = "How many times to cut all of the pieces";
                changed.extend(field_ui(ui, "Sets", tip, |ui| garments_ui(ui, line, grid)));
            }
            _ => changed.extend(sizes_ui(ui, &lines, grid)),
        });
    }
    changed
}

/// A table with each size above its number of garments.
fn sizes_ui(ui: &mut Ui, lines: &[&OrderLine], grid: Grid) -> Vec<OrderLine> {
    let heading = match grid {
        Grid::Ordered => "Garments of each size",
        Grid::OnLay => "Garments on its marker",
    };
    ui.label(small(ui, heading));
    let letters = lines.iter().map(|line| line.size.as_deref().map_or(5, |size| size.chars().count())).max();
    let width = (7.0 * letters.unwrap_or(0) as f32).clamp(CELL_WIDTH, 80.0);
    let spacing = ui.spacing().item_spacing.x;
    let in_a_row = (((ui.available_width() + spacing) / (width + spacing)) as usize).max(1);
    let mut changed = Vec::new();
    for row in lines.chunks(in_a_row) {
        ui.horizontal(|ui| {
            for line in row {
                ui.allocate_ui(vec2(width, 40.0), |ui| {
                    ui.vertical_centered_justified(|ui| {
                        ui.spacing_mut().item_spacing.y = 2.0;
                        let colour = if line.garments > 0 { palette(ui).strong } else { palette(ui).weak };
                        let size = RichText::new(line.size.as_deref().unwrap_or("Other")).color(colour);
                        ui.add(Label::new(size).truncate());
                        changed.extend(garments_ui(ui, line, grid));
                    });
                });
            }
        });
    }
    changed
}

fn garments_ui(ui: &mut Ui, line: &OrderLine, grid: Grid) -> Option<OrderLine> {
    let mut garments = line.garments;
    if garments > 0 && line.size.is_some() {
        ui.visuals_mut().widgets.inactive.weak_bg_fill = palette(ui).selected;
    }
    let name = line.size.as_ref().map_or("Sets of the pieces".to_owned(), |size| format!("Garments of size {size}"));
    let name = match grid {
        Grid::Ordered => name,
        Grid::OnLay => name + " on this lay",
    };
    ui.add(count_field(&mut garments)).accessible_name(name);
    (garments != line.garments).then(|| OrderLine { garments, ..line.clone() })
}
