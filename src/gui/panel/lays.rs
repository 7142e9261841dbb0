//! The list of lays, each with its marker's length and verdict.

use egui::{Align, Color32, Label, Layout, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use crate::gui::command::{Command, Commands};
use crate::gui::icons::Icon;
use crate::gui::theme::{RADIUS, palette};
use crate::gui::verdict::Verdict;
use crate::gui::widgets::{section_ui, small};
use crate::gui::wording::{counted, lay_title, material_title, percent};
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Material};
use crate::project::LayState;

const ROW_HEIGHT: f32 = 24.0;

pub(super) fn lays_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let lays = workspace.state().lays();
    section_ui(ui, "Lays", |ui| {
        ui.menu_button("New lay", |ui| new_lay_ui(ui, workspace, commands))
            .response
            .on_hover_text("A further marker of a fabric, for other garments");
        if lays.len() > 1 && ui.button("Nest all").on_hover_text("A new marker for each, sharing the time").clicked() {
            commands.push(Command::NestAllLays);
        }
    });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for lay in lays {
            let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
            if ui.is_rect_visible(rect) {
                let row = UiBuilder::new().scope_id(ui.scope_id().with(("lay row", lay.id))).max_rect(rect);
                row_ui(&mut ui.new_child(row), lay, workspace, commands);
            }
        }
    });
}

fn new_lay_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let mut materials = workspace.project().materials();
    let is_plain = materials == [Material::Unnamed];
    materials.extend((materials.len() > 1).then_some(Material::All));
    for material in materials {
        let title = match material {
            Material::All => "Of all materials on one marker".to_owned(),
            _ if is_plain => "Of this fabric".to_owned(),
            _ => format!("Of {}", material_title(workspace.project(), &material)),
        };
        if ui.button(title).clicked() {
            commands.push(Command::AddLay(material));
        }
    }
}

fn row_ui(ui: &mut Ui, lay: &LayState, workspace: &Workspace, commands: &mut Commands) {
    let (rect, is_shown) = (ui.max_rect(), workspace.shown().id == lay.id);
    let title = title_of(lay, workspace);
    let row = ui.interact(rect, ui.scope_id().with("row"), Sense::click());
    row.widget_info(|| WidgetInfo::selected(Role::Button, true, is_shown, format!("Show {title}")));
    if is_shown || row.hovered() {
        ui.painter().rect_filled(rect, RADIUS, if is_shown { palette(ui).selected } else { palette(ui).card });
    }
    if row.on_hover_ui(|ui| facts_ui(ui, lay, workspace)).clicked() {
        commands.push(Command::ShowLay(lay.id));
    }

    let contents = UiBuilder::new().max_rect(rect.shrink2(vec2(6.0, 0.0))).layout(Layout::right_to_left(Align::Center));
    let ui = &mut ui.new_child(contents);
    ui.spacing_mut().item_spacing.x = 4.0;
    if is_shown && workspace.project().can_spare(lay.id) && Icon::Close.button_ui(ui, "Remove this lay").clicked() {
        commands.push(Edit::RemoveLay(lay.id).into());
        let sibling = workspace.project().lays_of(&lay.job.fabric.material).find(|other| other.id != lay.id);
        commands.extend(sibling.map(|sibling| Command::ShowLay(sibling.id)));
    }
    let (icon, colour, status) = status(ui, lay, workspace);
    ui.label(small(ui, status).color(colour));
    if let Some(icon) = icon {
        icon.ui(ui, colour);
    }
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(title).truncate()));
}

pub(super) fn title_of(lay: &LayState, workspace: &Workspace) -> String {
    match &lay.job.fabric.material {
        Material::Unnamed if workspace.project().fabrics.len() == 1 && lay.job.fabric.name.is_none() => {
            format!("Lay {}", lay.id.0)
        }
        _ => lay_title(&lay.job),
    }
}

pub(super) fn status(ui: &Ui, lay: &LayState, workspace: &Workspace) -> (Option<Icon>, Color32, String) {
    let palette = palette(ui);
    if workspace.runs.running_lay() == Some(lay.id) && workspace.runs.is_nesting() {
        return (None, palette.accent, "Nesting…".to_owned());
    }
    let Some(checked) = &lay.marker else {
        return match (lay.job.copy_count(), &lay.copies) {
            _ if !lay.job.lost.is_empty() => {
                (Some(Icon::Warning), palette.bad, Verdict::LacksPieces(lay.job.lost.len()).title())
            }
            (0, _) => (None, palette.weak, "Nothing to cut".to_owned()),
            (_, Err(_)) => (Some(Icon::Warning), palette.bad, "Cannot be nested".to_owned()),
            (count, Ok(_)) => (None, palette.weak, format!("{}, not nested", counted(count as usize, "piece"))),
        };
    };
    let (verdict, length) = (Verdict::of(checked), workspace.units_of(&lay.job).extent(checked.marker(), &lay.job));
    match verdict {
        Verdict::Verified(_) if lay.job.fabric.width_assumed => {
            (None, palette.warning, format!("{length}, width assumed"))
        }
        Verdict::Verified(_) => {
            (Some(verdict.icon()), verdict.colour(ui), format!("{length}, {}", percent(checked.efficiency())))
        }
        _ => (Some(verdict.icon()), verdict.colour(ui), verdict.title()),
    }
}

fn facts_ui(ui: &mut Ui, lay: &LayState, workspace: &Workspace) {
    let job = &lay.job;
    let width = workspace.units_of(job).length(job.fabric.width);
    ui.label(format!("Lay {}, on {width}{}", lay.id.0, if job.fabric.width_assumed { " (assumed)" } else { "" }));
    for (size, counts) in crate::export::summary::order(job) {
        ui.weak(format!("{size}: {counts}"));
    }
    if job.plies > 1 {
        ui.weak(format!("{} plies", job.plies));
    }
}
