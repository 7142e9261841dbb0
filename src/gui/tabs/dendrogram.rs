//! The single-linkage tree, cut by a threshold that the user drags.

use egui::emath::{remap, remap_clamp};
use egui::{Align2, CursorIcon, DragValue, Frame, Panel, Rect, ScrollArea, Sense, Shape, Ui, WidgetInfo, pos2, vec2};

use super::partitions::partitions_ui;
use super::shapes::Shapes;
use crate::geometry::Pose;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Look, round_step};
use crate::gui::theme::{NEUTRAL, SMALL, fill, palette};
use crate::gui::widgets::{small, toolbar_ui};
use crate::gui::workspace::Workspace;
use crate::model::trimmed;
use crate::opus::{Dendrogram, PartitionChoice};

/// The share of the plot's height that the tree takes. Any higher thresholds are squeezed in above it.
const TREE_SHARE: f64 = 0.88;
const AXIS_WIDTH: f32 = 46.0;
/// A leaf's width. With the narrowest, the tree scrolls.
const LEAF_WIDTHS: (f32, f32) = (13.0, 64.0);

pub(super) fn dendrogram_ui(
    ui: &mut Ui,
    shapes: &Shapes,
    workspace: &Workspace,
    commands: &mut Commands,
) -> Option<()> {
    let (partitions, shown) = (shapes.values.partitions.as_ref()?, shapes.partition?);
    let tree = partitions.tree.as_ref()?;
    let largest = workspace.settings().opus.cluster_size;
    let origin = partitions.all[shown].origin;
    // With a limit of one, no threshold would change anything.
    let origin =
        PartitionChoice { size_limit: if origin.size_limit > 1 { origin.size_limit } else { largest }, ..origin };
    let before = workspace.settings().opus.chosen_partition.unwrap_or(origin);
    let mut choice = before;

    toolbar_ui(ui, |ui| {
        ui.label("Threshold");
        let threshold = DragValue::new(&mut choice.threshold).range(0.0..=1.0).speed(0.001).fixed_decimals(3);
        ui.add(threshold).accessible_name("Threshold value");
        ui.label("Clusters of at most");
        let limit =
            DragValue::new(&mut choice.size_limit).range(1..=largest).clamp_existing_to_range(false).speed(0.05);
        ui.add(limit).accessible_name("Size limit");
        let hint = small(ui, "Drag the line: pieces that join below it form clusters.");
        ui.add(egui::Label::new(hint).truncate());
    });
    let lower = Panel::bottom("partitions").frame(Frame::new().inner_margin(10)).resizable(false);
    lower.exact_size(ui.available_height() * 0.45).show(ui, |ui| partitions_ui(ui, shapes, workspace, commands));
    let clusters = shapes.values.cluster_of_copy(shown);
    // Skipping a merge that is too large leads on to merges above the whole tree's top.
    let last_merge = partitions.all.iter().map(|partition| partition.origin.threshold).fold(0.0, f64::max);
    Plan::new(tree, &clusters, last_merge, ui.available_rect_before_wrap()).ui(
        ui,
        shapes,
        &mut choice.threshold,
        workspace,
        commands,
    );
    if choice != before {
        commands.push(Command::ChoosePartition(choice));
    }
    Some(())
}

/// Where the tree's nodes lie.
struct Plan<'a> {
    tree: &'a Dendrogram,
    leaves: Vec<usize>,
    /// Leaves first, then merges.
    nodes: Vec<Node>,
    /// The incompatibility at the tree's top, and at the plot's.
    highest: f64,
    ceiling: f64,
    leaf_width: f32,
    /// For the links, right of the axis and above the thumbnails.
    plot: Rect,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// In leaves from the left.
    along: f32,
    height: f64,
    /// The cluster that holds every leaf below.
    cluster: Option<usize>,
}

impl<'a> Plan<'a> {
    fn new(tree: &'a Dendrogram, cluster_of_copy: &[Option<usize>], last_merge: f64, rect: Rect) -> Self {
        let leaves = tree.clusters_after(tree.merges.len()).concat();
        let mut nodes = vec![Node::default(); tree.copies];
        for (place, &copy) in leaves.iter().enumerate() {
            nodes[copy] = Node { along: place as f32 + 0.5, height: 0.0, cluster: cluster_of_copy[copy] };
        }
        for merge in &tree.merges {
            let [first, second] = merge.nodes.map(|node| nodes[node]);
            let cluster = first.cluster.filter(|_| first.cluster == second.cluster);
            nodes.push(Node { along: first.along.midpoint(second.along), height: merge.incompatibility, cluster });
        }
        let highest = nodes.iter().map(|node| node.height).fold(0.01, f64::max);
        let ceiling = (highest * 1.1).max(last_merge);
        let plot =
            rect.with_min_x(rect.left() + AXIS_WIDTH).with_max_x(rect.right() - 12.0).with_min_y(rect.top() + 8.0);
        let leaf_width = (plot.width() / leaves.len() as f32).clamp(LEAF_WIDTHS.0, LEAF_WIDTHS.1);
        let plot = plot.with_max_y(rect.bottom() - leaf_width.min(44.0) - 20.0);
        Self { tree, leaves, nodes, highest, ceiling, leaf_width, plot }
    }

    fn y_of(&self, height: f64) -> f32 {
        let share = if height <= self.highest {
            remap(height, 0.0..=self.highest, 0.0..=TREE_SHARE)
        } else {
            remap_clamp(height, self.highest..=self.ceiling, TREE_SHARE..=1.0)
        };
        self.plot.bottom() - self.plot.height() * share as f32
    }

    fn ui(&self, ui: &mut Ui, shapes: &Shapes, threshold: &mut f64, workspace: &Workspace, commands: &mut Commands) {
        let (palette, plot) = (palette(ui), self.plot);
        let step = round_step(self.highest * 28.0 / f64::from(plot.height().max(28.0)));
        for height in (0..).map(|line| f64::from(line) * step).take_while(|&height| height <= self.highest) {
            let y = self.y_of(height);
            ui.painter().hline(plot.x_range(), y, (1.0, palette.line.gamma_multiply(0.6)));
            if (y - self.y_of(*threshold)).abs() > 14.0 {
                ui.painter().text(
                    pos2(plot.left() - 6.0, y),
                    Align2::RIGHT_CENTER,
                    trimmed(height, 4),
                    SMALL,
                    palette.weak,
                );
            }
        }
        let area = plot.with_max_y(ui.available_rect_before_wrap().bottom());
        ScrollArea::horizontal().show(&mut ui.new_child(egui::UiBuilder::new().max_rect(area)), |ui| {
            let width = self.leaf_width * self.leaves.len() as f32;
            let (_, rect) = ui.allocate_space(vec2(width.max(area.width()), area.height()));
            let left = rect.center().x - width / 2.0;
            self.paint_links(ui, left, *threshold);
            self.leaves_ui(ui, left, shapes, workspace, commands);
        });

        let handle = ui
            .interact(plot, ui.scope_id().with("threshold"), Sense::drag())
            .on_hover_cursor(CursorIcon::ResizeVertical);
        handle.widget_info(|| WidgetInfo::slider(true, *threshold, "Threshold line"));
        if let Some(pointer) = handle.interact_pointer_pos() {
            *threshold = match f64::from((plot.bottom() - pointer.y) / plot.height()).max(0.0) {
                share @ ..TREE_SHARE => remap(share, 0.0..=TREE_SHARE, 0.0..=self.highest),
                share => remap_clamp(share, TREE_SHARE..=1.0, self.highest..=self.ceiling),
            }
            .min(1.0);
        }
        let y = self.y_of(*threshold);
        ui.painter().extend(Shape::dashed_line(
            &[pos2(plot.left(), y), pos2(plot.right(), y)],
            (1.5, palette.accent),
            7.0,
            4.0,
        ));
        let grip = Rect::from_center_size(pos2(plot.left() - 20.0, y), vec2(40.0, 17.0));
        ui.painter().rect_filled(grip, 8, palette.accent);
        ui.painter().text(grip.center(), Align2::CENTER_CENTER, format!("{threshold:.3}"), SMALL, palette.canvas);
    }

    fn paint_links(&self, ui: &Ui, left: f32, threshold: f64) {
        let at = |node: Node| pos2(left + node.along * self.leaf_width, self.y_of(node.height));
        for (merge, &node) in self.tree.merges.iter().zip(&self.nodes[self.tree.copies..]) {
            for below in merge.nodes.map(|below| self.nodes[below]) {
                let line = vec![at(below), pos2(at(below).x, at(node).y), at(node)];
                if !ui.is_rect_visible(Rect::from_points(&line).expand(1.0)) {
                    continue;
                }
                ui.painter().line(line, node.cluster.map_or((1.0, palette(ui).weak), |cluster| (2.0, fill(cluster))));
                // A cluster keeps its colour up to the threshold.
                if let Some(cluster) = below.cluster.filter(|_| node.cluster.is_none() && below.height < threshold) {
                    let top = pos2(at(below).x, self.y_of(threshold.min(node.height)));
                    ui.painter().line_segment([at(below), top], (2.0, fill(cluster)));
                }
            }
        }
    }

    fn leaves_ui(&self, ui: &Ui, left: f32, shapes: &Shapes, workspace: &Workspace, commands: &mut Commands) {
        for &copy in &self.leaves {
            let (Node { along, cluster, .. }, side) = (self.nodes[copy], self.leaf_width.min(44.0));
            let centre = pos2(left + along * self.leaf_width, self.plot.bottom() + 4.0 + side / 2.0);
            let rect = Rect::from_center_size(centre, vec2(self.leaf_width, side));
            let Some(shape) = shapes.of_copy(copy).filter(|_| ui.is_rect_visible(rect)) else { continue };
            let highlight = workspace.selection.contains(&copy).then_some(palette(ui).accent);
            let look = Look { fill: cluster.map_or(NEUTRAL, fill), highlight };
            shapes.painter(ui.painter()).paint_thumbnail(
                rect.shrink(1.5),
                shapes.compiled.posed(copy, Pose::default()),
                look,
            );
            let leaf = ui.interact(rect, ui.scope_id().with(copy), Sense::CLICK).on_hover_text(shapes.title(shape));
            if leaf.clicked() {
                let mates = (0..self.tree.copies)
                    .filter(|&other| other != copy && cluster.is_some() && self.nodes[other].cluster == cluster);
                commands.push(Command::Select(std::iter::once(copy).chain(mates).collect()));
            }
        }
    }
}
