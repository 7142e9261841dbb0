//! The list of earlier runs.

use egui::{Align, Label, Layout, Rect, RichText, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::differences::differences;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::marker_texture;
use crate::gui::run::PastRun;
use crate::gui::theme::{RADIUS, palette};
use crate::gui::widgets::{section_ui, small};
use crate::gui::workspace::Workspace;
use crate::model::Unit;
use crate::project::RunKind;

const CARD_HEIGHT: f32 = 66.0;
const THUMBNAIL: egui::Vec2 = vec2(92.0, 54.0);

pub(super) fn past_runs_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    section_ui(ui, "Runs", |_| ());
    let runs = workspace.runs.past.of_lay(workspace.shown());
    let unit = workspace.units_of(workspace.job()).shown;
    if runs.is_empty() {
        ui.label(small(
            ui,
            "Each run of this lay stays here and is saved with the project, to go back to or to compare.",
        ));
    }
    for (index, run) in runs.iter().enumerate().rev() {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), CARD_HEIGHT));
        if ui.is_rect_visible(rect) {
            let card = UiBuilder::new().scope_id(ui.scope_id().with(("run", run.kept.number))).max_rect(rect);
            let summary = run.summary[unit as usize]
                .get_or_init(|| summary(index.checked_sub(1).map(|before| runs[before]), run, unit));
            commands.extend(card_ui(&mut ui.new_child(card), run, summary, runs.len() > 1, workspace));
        }
    }
}

fn summary(before: Option<&PastRun>, run: &PastRun, unit: Unit) -> String {
    let changes = before.map(|before| differences([before, run], unit)).unwrap_or_default();
    let changes = changes.into_iter().map(|(name, [_, value])| format!("{name} {value}"));
    let fault = run.fault();
    let remarks = [
        (fault.is_some(), fault.unwrap_or_default()),
        (run.kept.kind == RunKind::Continued, "Continued"),
        (run.kept.kind == RunKind::Partial, "Selected pieces only"),
        (run.kept.kind == RunKind::Unrefined, "Unrefined"),
        (run.kept.kind == RunKind::Replaced, "Kept when it was replaced"),
        (run.kept.was_stopped, "Stopped"),
    ];
    let remarks = remarks.into_iter().filter(|(holds, _)| *holds).map(|(_, remark)| remark.to_owned());
    match remarks.chain(changes).collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => if before.is_some() { "Nothing changed" } else { "First run" }.to_owned(),
        some => some,
    }
}

fn card_ui(ui: &mut Ui, run: &PastRun, summary: &str, can_compare: bool, workspace: &Workspace) -> Option<Command> {
    let (rect, palette, checked) = (ui.max_rect(), palette(ui), &run.checked);
    let card = ui.interact(rect, ui.scope_id().with("card"), Sense::click());
    card.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Restore run {}", run.kept.number)));
    let is_shown = workspace.marker().is_some_and(|shown| shown.marker().placements == checked.marker().placements);
    let fill = if card.hovered() { palette.control } else { palette.card };
    let edge = if is_shown { palette.accent } else { palette.line };
    ui.painter().rect(rect, RADIUS, fill, (1.0, edge), egui::StrokeKind::Inside);

    let texture = run.thumbnail.get_or_init(|| marker_texture(ui, &workspace.sprites, checked, THUMBNAIL));
    let centre = rect.left_center() + vec2(6.0 + THUMBNAIL.x / 2.0, 0.0);
    egui::Image::new(texture).paint_at(ui, Rect::from_center_size(centre, texture.size_vec2() / 2.0));

    let words = rect.shrink(6.0).with_min_x(rect.left() + THUMBNAIL.x + 14.0);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(words));
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (2.0, 18.0);
    let mut compares = false;
    ui.horizontal(|ui| {
        ui.label(RichText::new(run.figure()).size(15.0).strong());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if can_compare {
                let link = ui.link(RichText::new("Compare").small());
                compares = link.accessible_name(format!("Compare run {}", run.kept.number)).clicked();
            }
        });
    });
    let length = workspace.units_of(checked.job()).extent(checked.marker(), checked.job());
    for line in [format!("Run {} · {length} · {:.1} s", run.kept.number, run.kept.seconds), summary.to_owned()] {
        ui.add(Label::new(small(ui, line)).truncate().show_tooltip_when_elided(false));
    }
    let restores =
        card.on_hover_text(format!("{summary}.\nClick to go back to its marker, rules and garments.")).clicked();
    if compares {
        Some(Command::CompareRun(run.kept.number))
    } else {
        restores.then_some(Command::RestoreRun(run.kept.number))
    }
}
