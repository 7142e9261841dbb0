//! Two runs together, at one scale.

use egui::{Align, Label, Layout, Rect, RichText, Ui, UiBuilder, vec2};

use crate::geometry::Bounds;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Detail, Fills, PiecePainter, View, fabric_bounds, paint_fabric};
use crate::gui::parameters::differences;
use crate::gui::run::PastRun;
use crate::gui::theme::palette;
use crate::gui::widgets::{placeholder_ui, toolbar_ui};
use crate::gui::wording::percent;
use crate::gui::workspace::Workspace;

const HEADING_HEIGHT: f32 = 30.0;

pub(super) fn compare_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let Some(runs) = workspace.runs.past.compared(workspace.shown()) else {
        return placeholder_ui(ui, "Nest this lay twice, and the two runs are shown together here.", |_| ());
    };
    let changes =
        differences(runs).into_iter().map(|(name, [first, second])| format!("{name} ({first} against {second})"));
    let text = match changes.collect::<Vec<_>>().join("; ") {
        none if none.is_empty() => "The same job and the same parameters.".to_owned(),
        some => format!("They differ in {some}."),
    };
    toolbar_ui(ui, |ui| {
        ui.add(Label::new(text).truncate());
    });

    let fabric = |run: &PastRun| {
        let job = run.checked.job();
        fabric_bounds(run.checked.marker().length, job.fabric.marker_width())
    };
    let (both, area) = (fabric(runs[0]).union(fabric(runs[1])), ui.available_rect_before_wrap());
    let scale_in = |(half, _): &(Rect, Rect)| View::fitting(both, canvas_of(*half)).scale;
    let (beside, stacked) = (area.split_left_right_at_fraction(0.5), area.split_top_bottom_at_fraction(0.5));
    let (first, second) = if scale_in(&beside) > scale_in(&stacked) { beside } else { stacked };
    let halves = [(first, runs[0]), (second, runs[1])];
    let restored = halves.map(|(half, run)| is_restored_ui(ui, half, run, both, workspace).then_some(run.number));
    commands.extend(restored.into_iter().flatten().map(Command::RestoreRun));
}

fn canvas_of(half: Rect) -> Rect {
    half.with_min_y(half.top() + HEADING_HEIGHT - 6.0).shrink2(vec2(14.0, 8.0))
}

fn is_restored_ui(ui: &mut Ui, half: Rect, run: &PastRun, both: Bounds, workspace: &Workspace) -> bool {
    let (job, marker, canvas) = (run.checked.job(), run.checked.marker(), canvas_of(half));
    let scale = View::fitting(both, canvas).scale;
    let view = View::pinning(crate::geometry::point(0.0, job.fabric.marker_width()), canvas.left_top(), scale);
    let (painter, fills) = (ui.painter_at(canvas.expand(4.0)), Fills::by_piece(job));
    paint_fabric(ui, &painter, view, fabric_bounds(marker.length, job.fabric.marker_width()));
    let pieces = marker.placements.iter().map(|one| (*one, fills.of_piece(one.copy.piece).into()));
    PiecePainter { painter: &painter, sprites: &workspace.sprites, job }.paint(view, Detail::Labelled, pieces);

    let heading = half.with_max_y(half.top() + HEADING_HEIGHT).shrink2(vec2(14.0, 0.0));
    let ui = &mut ui
        .new_child(UiBuilder::new().id_salt(run.number).max_rect(heading).layout(Layout::left_to_right(Align::Center)));
    ui.weak(format!("Run {}", run.number));
    ui.label(RichText::new(percent(run.checked.efficiency())).size(15.0).color(palette(ui).strong));
    ui.label(format!("{} in {:.1} s", workspace.units_of(job).length(marker.length), run.seconds));
    if run.checked.breach().is_some() {
        ui.colored_label(palette(ui).bad, "Too long");
    }
    let button = ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.button("Use this"));
    button.inner.accessible_name(format!("Use run {}", run.number)).clicked()
}
