//! The page of what comes out: the fabric to buy, and each lay's marker to export.

use egui::{Align, Label, Layout, RichText, Sense, Ui, vec2};

use super::lays::{status, title_of};
use super::page::page_ui;
use super::purchases::{purchases_ui, stock_taken_ui};
use crate::gui::command::{Command, Commands, FileCommand};
use crate::gui::draw::{Cloth, paint_marker};
use crate::gui::menus::formats_ui;
use crate::gui::widgets::{section_ui, warning_ui};
use crate::gui::workspace::Workspace;
use crate::project::LayState;

const MARKER_HEIGHT: f32 = 110.0;

pub(super) fn output_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let lays: Vec<&LayState> = workspace.state().lays().iter().filter(|lay| lay.job.copy_count() > 0).collect();
    let has_none = lays.iter().all(|lay| lay.marker.is_none()) && !workspace.runs.is_running();
    let onward = has_none.then(|| ("Nest now", vec![Command::NestAllLays]));
    page_ui(ui, "The fabric to buy, and the markers to cut from.", onward, commands, |ui, commands| {
        if !workspace.state().purchases().is_empty() {
            purchases_ui(ui, workspace, commands);
        }
        stock_taken_ui(ui, workspace);
        for warning in workspace.project().miscount_warnings() {
            warning_ui(ui, warning.kind, &workspace.wording().warning(&warning, false));
        }
        ui.add_space(8.0);
        section_ui(ui, "Markers", |ui| {
            if lays.len() > 1 {
                ui.menu_button("Export every lay", |ui| {
                    formats_ui(ui, FileCommand::ExportEveryLay, workspace, commands)
                });
            }
        });
        for lay in lays {
            ui.push_id(lay.id, |ui| lay_ui(ui, lay, workspace, commands));
        }
    });
}

fn lay_ui(ui: &mut Ui, lay: &LayState, workspace: &Workspace, commands: &mut Commands) {
    let title = title_of(lay, workspace);
    ui.horizontal(|ui| {
        ui.add(Label::new(RichText::new(&title).strong()).truncate());
        let (_, colour, status) = status(ui, lay, workspace);
        ui.colored_label(colour, status);
        if lay.job.plies > 1 {
            ui.weak(format!("{} plies", lay.job.plies));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let menu = ui.menu_button("Export this", |ui| {
                // An export is of the lay on view.
                commands.extend((workspace.shown().id != lay.id).then_some(Command::ShowLay(lay.id)));
                formats_ui(ui, FileCommand::Export, workspace, commands);
            });
            menu.response.accessible_name(format!("Export {title}"));
            if ui.button("Cutter's path…").accessible_name(format!("The cutter's path on {title}")).clicked() {
                commands.extend([Command::ShowLay(lay.id), Command::OpenMachines]);
            }
        });
    });
    if let Some(checked) = &lay.marker {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), MARKER_HEIGHT), Sense::hover());
        if ui.is_rect_visible(rect) {
            let fabric = Cloth::under(checked.marker(), &lay.job).bounds();
            paint_marker(ui, rect.shrink(2.0), fabric, checked, &workspace.sprites);
        }
    }
    ui.add_space(4.0);
}
