//! Two runs together, at one scale.

use egui::{Align, Label, Layout, Rect, RichText, Ui, UiBuilder, vec2};

use crate::geometry::Bounds;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Cloth, View, paint_marker};
use crate::gui::parameters::differences;
use crate::gui::run::PastRun;
use crate::gui::theme::palette;
use crate::gui::widgets::{placeholder_ui, small, toolbar_ui};
use crate::gui::workspace::Workspace;
use crate::model::Unit;
use crate::project::RunKind;

const HEADING_HEIGHT: f32 = 30.0;
/// In points of efficiency.
const USUAL_SPREAD_OF_SEEDS: f64 = 1.0;

pub(super) fn compare_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let Some(runs) = workspace.runs.past.compared(workspace.shown()) else {
        return placeholder_ui(ui, "Nest this lay twice, and the two runs are shown together here.", |_| ());
    };
    let changes = differences(runs, workspace.units_of(workspace.job()).shown)
        .into_iter()
        .map(|(name, [first, second])| format!("{name} ({first} against {second})"));
    let text = match changes.collect::<Vec<_>>().join("; ") {
        none if none.is_empty() => "The same job and the same parameters.".to_owned(),
        some => format!("They differ in {some}."),
    };
    toolbar_ui(ui, |ui| {
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            ui.add_space(4.0);
            ui.add(Label::new(text).truncate());
            if let Some(remark) = about_chance(runs) {
                ui.add(Label::new(small(ui, remark)).truncate());
            }
        });
    });

    let fabric = |run: &PastRun| Cloth::under(run.checked.marker(), run.checked.job()).bounds();
    let (both, area) = (fabric(runs[0]).union(fabric(runs[1])), ui.available_rect_before_wrap());
    let scale_in = |(half, _): &(Rect, Rect)| View::fitting(both, canvas_of(*half)).scale;
    let (beside, stacked) = (area.split_left_right_at_fraction(0.5), area.split_top_bottom_at_fraction(0.5));
    let (first, second) = if scale_in(&beside) > scale_in(&stacked) { beside } else { stacked };
    let halves = [(first, runs[0]), (second, runs[1])];
    let restored = halves.map(|(half, run)| is_restored_ui(ui, half, run, both, workspace).then_some(run.kept.number));
    commands.extend(restored.into_iter().flatten().map(Command::RestoreRun));
}

/// One run of each cannot tell a small effect from luck.
fn about_chance(runs: [&PastRun; 2]) -> Option<String> {
    let points = 100.0 * (runs[0].checked.efficiency() - runs[1].checked.efficiency()).abs();
    if runs.iter().any(|run| run.fault().is_some() || run.kept.kind == RunKind::Replaced) {
        return None;
    }
    if differences(runs, Unit::Mm).iter().all(|(name, _)| *name == "Seed") && runs[0].kept.kind == runs[1].kept.kind {
        return Some(format!("The {points:.2} points between them are chance, of the kind that seeds give."));
    }
    (points < USUAL_SPREAD_OF_SEEDS)
        .then(|| format!("{points:.2} points is no more than two seeds can differ by. A sweep tells it from chance."))
}

fn canvas_of(half: Rect) -> Rect {
    half.with_min_y(half.top() + HEADING_HEIGHT - 6.0).shrink2(vec2(14.0, 8.0))
}

fn is_restored_ui(ui: &mut Ui, half: Rect, run: &PastRun, both: Bounds, workspace: &Workspace) -> bool {
    let (job, marker) = (run.checked.job(), run.checked.marker());
    paint_marker(ui, canvas_of(half), both, &run.checked, &workspace.sprites);

    let heading = half.with_max_y(half.top() + HEADING_HEIGHT).shrink2(vec2(14.0, 0.0));
    let ui = &mut ui.new_child(
        UiBuilder::new().id_salt(run.kept.number).max_rect(heading).layout(Layout::left_to_right(Align::Center)),
    );
    ui.weak(format!("Run {}", run.kept.number));
    ui.label(RichText::new(run.figure()).size(15.0).color(palette(ui).strong));
    ui.label(format!("{} in {:.1} s", workspace.units_of(job).extent(marker, job), run.kept.seconds));
    if let Some(fault) = run.fault() {
        ui.colored_label(palette(ui).bad, fault);
    }
    let button = ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.button("Use this"));
    button.inner.accessible_name(format!("Use run {}", run.kept.number)).clicked()
}
