//! The candidate partitions by rank, beside the marker that Opus Incertum makes of the chosen one.

use egui::{Align, Align2, Layout, Role, ScrollArea, Sense, Ui, WidgetInfo, pos2, vec2};

use super::shapes::Shapes;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Cloth, Detail, Fills, View};
use crate::gui::theme::{RADIUS, SMALL, palette};
use crate::gui::widgets::small;
use crate::gui::wording::percent;
use crate::gui::workspace::Workspace;

const ROW_HEIGHT: f32 = 19.0;
/// Each with where its right edge lies, as a share of the row.
const COLUMNS: [(&str, f32); 5] =
    [("Rank", 0.11), ("Threshold", 0.35), ("Limit", 0.49), ("Clusters", 0.68), ("Penalty", 0.96)];

pub(super) fn partitions_ui(ui: &mut Ui, shapes: &Shapes, workspace: &Workspace, commands: &mut Commands) {
    ui.horizontal_top(|ui| {
        let size = vec2((ui.available_width() * 0.44).clamp(260.0, 400.0), ui.available_height());
        ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
            ui.set_min_size(size);
            ranking_ui(ui, shapes, commands);
        });
        ui.add_space(8.0);
        ui.vertical(|ui| opus_marker_ui(ui, shapes, workspace, commands));
    });
}

fn ranking_ui(ui: &mut Ui, shapes: &Shapes, commands: &mut Commands) {
    let (Some(partitions), Some(ranking)) = (&shapes.values.partitions, &shapes.values.ranking) else { return };
    let cells_ui = |ui: &mut Ui, cells: [String; 5], colour, sense| {
        let (rect, row) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), sense);
        let background = ui.painter().add(egui::Shape::Noop);
        for (text, (_, share)) in cells.into_iter().zip(COLUMNS) {
            let at = pos2(rect.left() + rect.width() * share, rect.center().y);
            ui.painter().text(at, Align2::RIGHT_CENTER, text, SMALL, colour);
        }
        (row, background)
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    let heading = cells_ui(ui, COLUMNS.map(|(name, _)| name.to_owned()), palette(ui).weak, Sense::hover()).0;
    heading.on_hover_text("The candidate partitions. The penalty is the area of all of a partition's boxes.");
    ScrollArea::vertical().id_salt("ranking").auto_shrink(false).show_rows(
        ui,
        ROW_HEIGHT,
        ranking.len(),
        |ui, rows| {
            for (rank, ranked) in ranking.iter().enumerate().take(rows.end).skip(rows.start) {
                let partition = &partitions.all[ranked.partition];
                let cells = [
                    (rank + 1).to_string(),
                    format!("{:.3}", partition.origin.threshold),
                    partition.origin.size_limit.to_string(),
                    partition.clusters.len().to_string(),
                    shapes.units.area(ranked.penalty),
                ];
                let (row, background) = cells_ui(ui, cells, palette(ui).text, Sense::click());
                let is_shown = shapes.partition == Some(ranked.partition);
                row.widget_info(|| {
                    WidgetInfo::selected(Role::Button, true, is_shown, format!("Partition {}", rank + 1))
                });
                if is_shown || row.hovered() {
                    let fill = if is_shown { palette(ui).selected } else { palette(ui).control };
                    ui.painter().set(background, egui::Shape::rect_filled(row.rect, RADIUS, fill));
                }
                if row.clicked() {
                    commands.push(Command::ChoosePartition(partition.origin));
                }
            }
        },
    );
}

fn opus_marker_ui(ui: &mut Ui, shapes: &Shapes, workspace: &Workspace, commands: &mut Commands) {
    let (Some((checked, partition)), Some(partitions)) = (&shapes.values.opus, &shapes.values.partitions) else {
        ui.label(small(ui, "Opus Incertum has made no marker of these partitions yet."));
        return;
    };
    let (job, marker) = (checked.job(), checked.marker());
    let is_behind = shapes.partition != Some(*partition);
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Nest from this").on_hover_text("Pack this partition alone, and refine the result").clicked() {
                let origin = shapes.partition.map(|shown| partitions.all[shown].origin);
                commands.extend(workspace.settings().opus.chosen_partition.or(origin).map(Command::NestFromPartition));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let figures = format!("{}, {}", shapes.units.extent(marker, job), percent(checked.efficiency()));
                let text = match is_behind {
                    true if workspace.runs.is_running() => "Packing…".to_owned(),
                    true => format!("Another partition: {figures}"),
                    false => format!("Opus Incertum: {figures}"),
                };
                ui.add(egui::Label::new(text).truncate());
            });
        });
    });
    let (canvas, mut painter) = ui.allocate_painter(ui.available_size(), Sense::hover());
    painter.set_opacity(if is_behind { 0.5 } else { 1.0 });
    let cloth = Cloth::under(marker, job);
    let view = View::fitting(cloth.bounds(), canvas.rect.shrink(5.0));
    cloth.paint(ui, &painter, view);
    let fills = Fills::by_cluster(job, shapes.values.cluster_of_copy(*partition));
    let numbered = checked.numbers().iter().zip(&checked.marker().placements);
    let pieces = numbered.map(|(&copy, one)| (*one, fills.of_copy(copy, one.copy.piece).into()));
    shapes.painter(&painter).paint(view, Detail::Outline, pieces);
}
