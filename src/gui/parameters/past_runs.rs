//! The list of earlier runs.

use egui::{Align, Label, Layout, Rect, RichText, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::differences;
use crate::gui::draw::marker_texture;
use crate::gui::run::{Goal, PastRun};
use crate::gui::tabs::Tab;
use crate::gui::theme::{RADIUS, palette};
use crate::gui::widgets::{section_ui, small};
use crate::gui::wording::percent;
use crate::gui::workspace::Workspace;

const CARD_HEIGHT: f32 = 66.0;
const THUMBNAIL: egui::Vec2 = vec2(92.0, 54.0);

pub(super) fn past_runs_ui(ui: &mut Ui, workspace: &mut Workspace) {
    section_ui(ui, "Runs", |_| ());
    let all = &workspace.runs.past.all;
    if all.is_empty() {
        ui.label(small(ui, "Each run stays here, to go back to or to compare."));
    }
    let (mut restored, mut compared) = (None, None);
    for (index, run) in all.iter().enumerate().rev() {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), CARD_HEIGHT));
        if ui.is_rect_visible(rect) {
            let card = UiBuilder::new().scope_id(ui.scope_id().with(("run", run.number))).max_rect(rect);
            let summary = run.summary.get_or_init(|| summary(index.checked_sub(1).map(|before| &all[before]), run));
            let (restores, compares) = card_ui(&mut ui.new_child(card), run, summary, workspace);
            restored = restored.or(restores.then_some(run.number));
            compared = compared.or(compares.then_some(run.number));
        }
    }
    restored.inspect(|&number| restore(number, workspace));
    if let Some(number) = compared {
        workspace.runs.past.choose(number);
        workspace.tab = Tab::Compare;
    }
}

/// Brings back the run's job, settings and marker, as one step that can be undone.
pub(in crate::gui) fn restore(number: usize, workspace: &mut Workspace) {
    let Some(run) = workspace.runs.past.all.iter().find(|run| run.number == number) else { return };
    workspace.document.edit(|state| {
        state.restore(run.judged.clone());
        state.settings.clone_from(&run.settings);
    });
    workspace.turn_to_document();
    workspace.tab = Tab::Marker;
}

fn summary(before: Option<&PastRun>, run: &PastRun) -> String {
    let changes = before.map(|before| differences([before, run])).unwrap_or_default();
    let changes = changes.into_iter().map(|(name, [_, value])| format!("{name} {value}"));
    let remarks = [
        (run.judged.breach().is_some(), "Too long"),
        (run.goal == Goal::Continue, "Continued"),
        (run.goal == Goal::OpusOnly, "Unrefined"),
        (run.was_stopped, "Stopped"),
    ];
    let remarks = remarks.into_iter().filter(|(holds, _)| *holds).map(|(_, remark)| remark.to_owned());
    match changes.chain(remarks).collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => if before.is_some() { "Nothing changed" } else { "First run" }.to_owned(),
        some => some,
    }
}

/// Returns whether the user asked to restore the run, and whether to compare it.
fn card_ui(ui: &mut Ui, run: &PastRun, summary: &str, workspace: &Workspace) -> (bool, bool) {
    let (rect, palette, judged) = (ui.max_rect(), palette(ui), &run.judged);
    let card = ui.interact(rect, ui.scope_id().with("card"), Sense::click());
    card.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Restore run {}", run.number)));
    let is_shown =
        workspace.document.state().marker().is_some_and(|shown| std::ptr::eq(shown.marker(), judged.marker()));
    let fill = if card.hovered() { palette.control } else { palette.card };
    let edge = if is_shown { palette.accent } else { palette.line };
    ui.painter().rect(rect, RADIUS, fill, (1.0, edge), egui::StrokeKind::Inside);

    let texture = run.thumbnail.get_or_init(|| marker_texture(ui, &workspace.sprites, judged, THUMBNAIL));
    let centre = rect.left_center() + vec2(6.0 + THUMBNAIL.x / 2.0, 0.0);
    egui::Image::new(texture).paint_at(ui, Rect::from_center_size(centre, texture.size_vec2() / 2.0));

    let words = rect.shrink(6.0).with_min_x(rect.left() + THUMBNAIL.x + 14.0);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(words));
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (2.0, 18.0);
    let mut compares = false;
    ui.horizontal(|ui| {
        ui.label(RichText::new(percent(judged.efficiency())).size(15.0).strong());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if workspace.runs.past.all.len() > 1 {
                let link = ui.link(RichText::new("Compare").small());
                compares = link.accessible_name(format!("Compare run {}", run.number)).clicked();
            }
        });
    });
    let length = workspace.units_of(judged.job()).length(judged.marker().length);
    for line in [format!("Run {} · {length} · {:.1} s", run.number, run.seconds), summary.to_owned()] {
        ui.add(Label::new(small(ui, line)).truncate().show_tooltip_when_elided(false));
    }
    (card.on_hover_text(format!("{summary}.\nClick to go back to this run.")).clicked(), compares)
}
