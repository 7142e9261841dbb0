//! The marker after each stage, side by side, and one stage at large while it is tuned.

use egui::{Align, Align2, FontId, Label, Layout, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use crate::geometry::{Bounds, point};
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Cloth, Detail, Fills, PiecePainter, View, fabric_bounds};
use crate::gui::run::Picture;
use crate::gui::theme::{RADIUS, SMALL, palette};
use crate::gui::widgets::{primary_button, small, toolbar_ui};
use crate::gui::wording::percent;
use crate::gui::workspace::Workspace;
use crate::pipeline::Stage;

const STAGES: [Stage; 5] =
    [Stage::GreedyPacking, Stage::RectanglePacking, Stage::LocalOptimisation, Stage::Relocation, Stage::Refining];
const HEADING_HEIGHT: f32 = 42.0;
const STRIP_HEIGHT: f32 = 116.0;
const SPACING: f32 = 8.0;

pub(super) fn stages_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    toolbar_ui(ui, |ui| controls_ui(ui, workspace, commands));
    let area = ui.available_rect_before_wrap().shrink(SPACING / 2.0);
    // The pictures on the fabric share one scale, so that their lengths can be compared.
    let on_fabric = STAGES[1..].iter().filter_map(|&stage| picture_of(stage, workspace)).map(Picture::bounds);
    let around = on_fabric.reduce(Bounds::union).unwrap_or(fabric_bounds(2.0, 1.0));
    let (cards, columns) = match workspace.stop_at {
        Some(stage) => {
            let (large, strip) = area.split_top_bottom_at_y(area.bottom() - STRIP_HEIGHT);
            paint_card(ui, large.shrink(SPACING / 2.0), stage, around, workspace);
            (strip, STAGES.len())
        }
        None => {
            let scale = |columns: usize| View::fitting(around, canvas_of(cell(area, columns, 0))).scale;
            (area, (1..=3).max_by(|&a, &b| scale(a).total_cmp(&scale(b))).unwrap_or(1))
        }
    };
    for (place, stage) in STAGES.into_iter().enumerate() {
        let (rect, is_tuned) = (cell(cards, columns, place), workspace.stop_at == Some(stage));
        let card = ui.interact(rect, ui.scope_id().with(place), Sense::click());
        let figure = figures_of(stage, workspace).0;
        card.widget_info(|| {
            WidgetInfo::selected(Role::Button, true, is_tuned, format!("Tune {}: {figure}", stage.title()))
        });
        paint_card(ui, rect, stage, around, workspace);
        if is_tuned || card.hovered() {
            ui.painter().rect_stroke(rect, RADIUS, (1.5, palette(ui).accent), StrokeKind::Inside);
        }
        if card.on_hover_text("Stop here, and tune this stage").clicked() {
            commands.push(Command::StopAt((!is_tuned).then_some(stage)));
        }
    }
}

fn controls_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let Some(stage) = workspace.stop_at else {
        ui.add(Label::new(small(ui, "The marker after each stage. Click one to stop there and tune it.")).truncate());
        return;
    };
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if stage < Stage::Refining && ui.add(primary_button("Run on")).on_hover_text("Nest, with all stages").clicked()
        {
            commands.push(Command::NestOrStop);
        }
        commands.extend(ui.button("All stages").clicked().then_some(Command::StopAt(None)));
        let is_marker = matches!(stage, Stage::LocalOptimisation | Stage::Relocation);
        if is_marker && picture_of(stage, workspace).is_some_and(|picture| is_current(picture, workspace)) {
            commands.extend(ui.button("Use this marker").clicked().then_some(Command::UseStage(stage)));
        }
        let remark = match stage {
            Stage::GreedyPacking if workspace.settings().opus.chosen_partition.is_none() => {
                "These are the fullest clusters; later stages try the tightest."
            }
            Stage::Refining => "Each change nests the lay again.",
            _ => "The lay keeps its marker.",
        };
        let hint = small(ui, format!("Move a slider on the right. {remark}"));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(hint).truncate()));
    });
}

fn cell(area: Rect, columns: usize, place: usize) -> Rect {
    let size = area.size() / vec2(columns as f32, STAGES.len().div_ceil(columns) as f32);
    Rect::from_min_size(area.min + size * vec2((place % columns) as f32, (place / columns) as f32), size)
        .shrink(SPACING / 2.0)
}

fn canvas_of(card: Rect) -> Rect {
    card.shrink(8.0).with_min_y(card.top() + HEADING_HEIGHT)
}

fn picture_of(stage: Stage, workspace: &Workspace) -> Option<&Picture> {
    let record = &workspace.runs.record;
    record.pictures.get(&stage).filter(|_| record.lay == workspace.shown().id)
}

fn is_current(picture: &Picture, workspace: &Workspace) -> bool {
    !picture.is_outdated && workspace.runs.is_of(workspace.job())
}

/// Its efficiency, and a remark.
fn figures_of(stage: Stage, workspace: &Workspace) -> (String, String) {
    let Some(picture) = picture_of(stage, workspace) else {
        let is_off = stage == Stage::Refining && !workspace.settings().refine;
        return ("–".to_owned(), if is_off { "switched off" } else { "not run yet" }.to_owned());
    };
    let remark = match picture.frame.length {
        _ if !is_current(picture, workspace) => "earlier".to_owned(),
        None => format!("of {} boxes", picture.frame.boxes.len()),
        Some(length) => match picture.frame.marker_on_sheets() {
            Some(marker) => workspace.units_of(&picture.job).extent(&marker, &picture.job),
            None => workspace.units_of(&picture.job).length(length),
        },
    };
    (percent(picture.efficiency), remark)
}

fn paint_card(ui: &Ui, rect: Rect, stage: Stage, around: Bounds, workspace: &Workspace) {
    let (palette, mut painter, (figure, remark)) = (palette(ui), ui.painter_at(rect), figures_of(stage, workspace));
    painter.rect_filled(rect, RADIUS, palette.panel);
    let corner = rect.min + vec2(8.0, 5.0);
    painter.text(corner, Align2::LEFT_TOP, stage.title(), SMALL, palette.text);
    let figure =
        painter.text(corner + vec2(0.0, 32.0), Align2::LEFT_BOTTOM, figure, FontId::proportional(15.0), palette.strong);
    painter.text(figure.right_bottom() + vec2(6.0, -1.0), Align2::LEFT_BOTTOM, remark, SMALL, palette.weak);

    let Some(picture @ Picture { job, frame, .. }) = picture_of(stage, workspace) else { return };
    // The stage that is being tuned is renewed too quickly to be worth a flicker.
    if !is_current(picture, workspace) && workspace.stop_at.is_none_or(|tuned| stage > tuned) {
        painter.set_opacity(0.35);
    }
    let canvas = canvas_of(rect);
    let view = match frame.length {
        None => View::fitting(picture.bounds(), canvas),
        Some(length) => {
            let scale = View::fitting(around, canvas).scale;
            let view = View::pinning(point(0.0, around.centre().y), canvas.left_center(), scale);
            Cloth::new(job, length, frame.sheets.as_deref(), 0).paint(ui, &painter, view);
            view
        }
    };
    let fills = Fills::by_piece(job);
    let pieces = frame.placements.iter().map(|(_, placed)| (*placed, fills.of_piece(placed.copy.piece).into()));
    PiecePainter { painter: &painter, sprites: &workspace.sprites, job }.paint(view, Detail::Titled, pieces);
    for (_, bounds) in &frame.boxes {
        painter.rect_stroke(view.rect(*bounds), 0, (0.8, palette.strong.gamma_multiply(0.7)), StrokeKind::Middle);
    }
}
