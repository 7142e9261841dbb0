//! A gallery of the packed clusters, each with its path, box and waste.

use egui::{Align2, Color32, FontId, Rect, Role, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use super::shapes::Shapes;
use crate::geometry::{Bounds, Point, point};
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Detail, View};
use crate::gui::tab::Tab;
use crate::gui::theme::{BODY, INK, RADIUS, SMALL, palette};
use crate::gui::widgets::{small, toolbar_ui};
use crate::gui::wording::{counted, percent};
use crate::gui::workspace::Workspace;
use crate::opus::{Cluster, Packing};

const LEAST_CARD_WIDTH: f32 = 215.0;
const SPACING: f32 = 8.0;

pub(super) fn clusters_ui(ui: &mut Ui, shapes: &Shapes, workspace: &Workspace, commands: &mut Commands) -> Option<()> {
    let (partitions, packings) = (shapes.values.partitions.as_ref()?, shapes.values.packings.as_ref()?);
    let clusters = &partitions.all[shapes.partition?].clusters;
    let mut kinds: Vec<&[Cluster]> = clusters.chunk_by(|a, b| a.kind == b.kind).collect();
    kinds.sort_by_key(|alike| std::cmp::Reverse(alike[0].copies.len()));
    toolbar_ui(ui, |ui| {
        ui.label(format!("{}, {} distinct", counted(clusters.len(), "cluster"), kinds.len()));
        let hint = small(ui, "Numbers follow the path. Double-click a cluster to see how it was solved.");
        ui.add(egui::Label::new(hint).truncate());
    });

    let area = ui.available_rect_before_wrap().shrink2(vec2(10.0, 0.0));
    let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(area));
    ui.spacing_mut().item_spacing = vec2(SPACING, SPACING);
    let columns = ((area.width() / LEAST_CARD_WIDTH) as usize).clamp(1, 4);
    let width = (area.width() + SPACING) / columns as f32 - SPACING;
    let size = vec2(width, width * 0.62 + 44.0);
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, size.y, kinds.len().div_ceil(columns), |ui, rows| {
        for (row, cards) in kinds.chunks(columns).enumerate().take(rows.end).skip(rows.start) {
            ui.horizontal(|ui| {
                for (column, alike) in cards.iter().enumerate() {
                    let (rect, card) = ui.allocate_exact_size(size, Sense::click());
                    let is_selected = alike
                        .iter()
                        .any(|cluster| workspace.selection.first().is_some_and(|copy| cluster.copies.contains(copy)));
                    card.widget_info(|| {
                        WidgetInfo::selected(
                            Role::Button,
                            true,
                            is_selected,
                            format!("Cluster {}", row * columns + column + 1),
                        )
                    });
                    let edge = if is_selected || card.hovered() { palette(ui).accent } else { palette(ui).line };
                    ui.painter().rect(
                        rect,
                        RADIUS,
                        palette(ui).card,
                        (1.0 + f32::from(is_selected), edge),
                        StrokeKind::Inside,
                    );
                    paint_card(ui, rect.shrink(10.0), shapes, alike, packings.of_kind[alike[0].kind].as_ref());
                    if card.clicked() {
                        commands.push(Command::Select(alike[0].copies.clone()));
                    }
                    if card.double_clicked() {
                        commands.push(Command::Show(Tab::Solver));
                    }
                    card.on_hover_text(members(shapes, &alike[0]).join("\n"));
                }
            });
        }
    });
    Some(())
}

fn members(shapes: &Shapes, cluster: &Cluster) -> Vec<String> {
    cluster.copies.iter().filter_map(|&copy| Some(shapes.title(shapes.of_copy(copy)?))).collect()
}

/// `alike` are the equal clusters that share this packing.
fn paint_card(ui: &Ui, rect: Rect, shapes: &Shapes, alike: &[Cluster], packing: Option<&Packing>) {
    let (palette, painter, copies) = (palette(ui), ui.painter_at(rect.expand(8.0)), &alike[0].copies);
    let times = if alike.len() > 1 { format!(", {} times", alike.len()) } else { String::new() };
    let second_line = rect.left_bottom() + vec2(0.0, 2.0);
    let first_line = second_line - vec2(0.0, 16.0);
    painter.text(first_line, Align2::LEFT_BOTTOM, counted(copies.len(), "piece") + &times, BODY, palette.text);
    let Some(packing) = packing else {
        painter.text(rect.center(), Align2::CENTER_BOTTOM, "Too wide, or no time to pack it", SMALL, palette.weak);
        return;
    };

    let problem = &shapes.compiled.problem;
    let corner = point(packing.block.length.into(), packing.block.width.into()) * problem.cell;
    let bounds = Bounds { min: Point::zero(), max: corner };
    let view = View::fitting(bounds, rect.with_max_y(rect.bottom() - 38.0));
    painter.rect(view.rect(bounds), 0, palette.bad.gamma_multiply(0.16), (1.0, palette.weak), StrokeKind::Outside);
    let poses: Vec<_> = packing.block.positions.iter().map(|&position| problem.pose(position)).collect();
    let pieces =
        copies.iter().zip(&poses).map(|(&copy, &pose)| (shapes.compiled.posed(copy, pose), shapes.fill(copy).into()));
    shapes.painter(&painter).paint(view, Detail::Outline, pieces);

    let shape = |member: usize| &problem.shapes[problem.shape_of_copy[copies[member]]];
    let centroids: Vec<_> = packing.order.iter().map(|&member| poses[member].apply(shape(member).centroid)).collect();
    if centroids.len() > 1 {
        painter.line(view.line(&centroids), (1.5, INK));
        for (step, at) in view.line(&centroids).into_iter().enumerate() {
            painter.circle_filled(at, 7.0, INK);
            painter.text(at, Align2::CENTER_CENTER, step + 1, FontId::proportional(10.0), Color32::WHITE);
        }
    }
    let waste = 1.0 - (0..copies.len()).map(|member| shape(member).area).sum::<f64>() / bounds.area();
    painter.text(
        first_line + vec2(rect.width(), 0.0),
        Align2::RIGHT_BOTTOM,
        format!("{} waste", percent(waste)),
        BODY,
        palette.text,
    );
    painter.text(second_line, Align2::LEFT_BOTTOM, format!("Box {}", shapes.units.size(corner)), SMALL, palette.weak);
}
