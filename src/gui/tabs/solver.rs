//! One cluster's path problem, and how the solver answered it.

use std::cmp::Reverse;

use egui::{Align, Align2, ComboBox, Frame, Layout, Panel, Rect, Sense, Ui, Vec2, vec2};

use super::histogram::histogram_ui;
use super::shapes::Shapes;
use crate::gui::command::{Command, Commands, FileCommand};
use crate::gui::plots::{curve, still_plot};
use crate::gui::theme::{SMALL, palette};
use crate::gui::widgets::{cell_ui, figure_ui, placeholder_ui, small, toolbar_ui};
use crate::gui::wording::{percent, rough};
use crate::gui::workspace::Workspace;
use crate::opus::Partitions;
use crate::tsp::{Matrix, Report, Solution, Solver};

/// With more nodes than this, only the path's edges carry their distances.
const MOST_NODES_FULLY_LABELLED: usize = 5;

pub(super) fn solver_ui(ui: &mut Ui, shapes: &Shapes, workspace: &Workspace, commands: &mut Commands) -> Option<()> {
    let partitions = shapes.values.partitions.as_ref()?;
    // Every distinct cluster of every partition was solved once. The largest are the most telling.
    let mut kinds: Vec<usize> = (0..partitions.kinds.len()).filter(|&kind| partitions.kinds[kind].len() > 1).collect();
    let is_packed = |kind: usize| shapes.values.packings.as_ref().is_some_and(|all| all.of_kind[kind].is_some());
    kinds.sort_by_key(|&kind| Reverse((is_packed(kind), partitions.kinds[kind].len())));
    let selected = selected_kind(shapes, partitions, &workspace.selection);
    let before = kinds.iter().position(|&kind| Some(kind) == selected).unwrap_or(0);
    let title =
        |kind: usize| partitions.kinds[kind].iter().map(|&shape| shapes.title(shape)).collect::<Vec<_>>().join(" + ");

    // While circuits train, the selected cluster's curve is followed, or else the latest to begin.
    let training = &workspace.runs.record.energies;
    let own = selected.and_then(|kind| training.get_key_value(&kind));
    if let Some((&kind, energies)) = own.or(training.last_key_value()).filter(|_| workspace.runs.is_running()) {
        let title = format!("Training circuit {} of {}: {}", training.len(), kinds.len(), title(kind));
        toolbar_ui(ui, |ui| {
            ui.add(egui::Label::new(title).truncate());
        });
        Frame::new().inner_margin(10).show(ui, |ui| energy_ui(ui, energies.clone(), ui.available_height()));
        return Some(());
    }
    let packings = shapes.values.packings.as_ref()?;
    if kinds.is_empty() {
        let text = "No cluster has several pieces, so there is no path to find.";
        placeholder_ui(ui, text, |_| ());
        return Some(());
    }

    let (kind, mut chosen) = (kinds[before], before);
    let solved = packings.of_kind[kind].as_ref().and_then(|packing| packing.tsp.as_ref());
    let report = solved.and_then(|(_, solution)| solution.report.as_ref());
    toolbar_ui(ui, |ui| {
        let width = (ui.available_width() - 130.0).min(560.0);
        let list = ComboBox::from_id_salt("cluster").width(width).height(400.0).truncate();
        cell_ui(ui, width, |ui| {
            list.show_index(ui, &mut chosen, kinds.len(), |index| title(kinds[index]))
                .accessible_name("Cluster to show")
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(report) = report.filter(|_| ui.button("Export circuit…").clicked()) {
                commands.push(FileCommand::ExportCircuit(report.circuit.qasm()).into());
            }
        });
    });
    if chosen != before {
        let mut clusters = partitions.all.iter().flat_map(|partition| &partition.clusters);
        commands.push(Command::Select(
            clusters.find(|cluster| cluster.kind == kinds[chosen]).map_or(Vec::new(), |cluster| cluster.copies.clone()),
        ));
    }
    let Some((matrix, solution)) = solved else {
        placeholder_ui(ui, "This cluster was not packed: it is too wide, or the time ran out.", |_| ());
        return Some(());
    };
    let side =
        Panel::right("training").frame(Frame::new().inner_margin(10)).resizable(false).show_separator_line(false);
    side.exact_size(ui.available_width() * 0.52).show(ui, |ui| match report {
        Some(report) => training_ui(ui, report, shapes),
        None => classical_ui(ui, commands),
    });
    Frame::new().inner_margin(10).show(ui, |ui| {
        figures_ui(ui, solution, shapes);
        graph_ui(ui, shapes, &partitions.kinds[kind], matrix, &solution.path);
    });
    Some(())
}

/// The cluster that the selected copies form, or else the one that holds the first of them.
fn selected_kind(shapes: &Shapes, partitions: &Partitions, selection: &[usize]) -> Option<usize> {
    let mut selected: Vec<usize> = selection.iter().filter_map(|&copy| shapes.of_copy(copy)).collect();
    selected.sort_unstable();
    partitions.kinds.iter().position(|kind| kind.len() > 1 && *kind == selected).or_else(|| {
        let (first, clusters) = (selection.first()?, &partitions.all[shapes.partition?].clusters);
        clusters.iter().find(|cluster| cluster.copies.contains(first)).map(|cluster| cluster.kind)
    })
}

fn figures_ui(ui: &mut Ui, solution: &Solution, shapes: &Shapes) {
    ui.horizontal(|ui| {
        figure_ui(ui, "Optimality", &solution.optimality.map_or("not rated".to_owned(), percent), 84.0)
            .on_hover_text("Against the exact answer: 100% for the shortest path, and 0% for the longest");
        figure_ui(ui, "Path", &shapes.units.area(solution.length), 100.0)
            .on_hover_text("The waste between the pieces that follow each other, summed");
        if let Some(Report { circuit, .. }) = &solution.report {
            figure_ui(ui, "Qubits × layers", &format!("{} × {}", circuit.qubits(), circuit.layers()), 84.0);
        }
    });
}

fn graph_ui(ui: &mut Ui, shapes: &Shapes, nodes: &[usize], matrix: &Matrix, path: &[usize]) {
    let (canvas, painter) = ui.allocate_painter(ui.available_size(), Sense::hover());
    let (palette, count) = (palette(ui), nodes.len());
    let room = canvas.rect.with_max_y(canvas.rect.bottom() - 18.0);
    let reach = room.size().min_elem() / 2.0;
    let node_radius = (reach * (2.0 / count as f32).min(0.24)).min(60.0);
    let centre = |node: usize| {
        let angle = std::f32::consts::TAU * node as f32 / count as f32 + std::f32::consts::PI;
        room.center() + Vec2::angled(angle) * (reach - node_radius - 4.0)
    };
    let edges = || (0..count).flat_map(|high| (0..high).map(move |low| (low, high)));
    let is_on_path = |(low, high)| path.windows(2).any(|leg| leg == [low, high] || leg == [high, low]);
    for edge in edges() {
        let stroke = if is_on_path(edge) { (3.5, palette.accent) } else { (1.0, palette.weak.gamma_multiply(0.45)) };
        painter.line_segment([centre(edge.0), centre(edge.1)], stroke);
    }
    let unit = shapes.units.unit_for_area(edges().map(|(low, high)| matrix.get(low, high)).fold(0.0, f64::max));
    for (low, high) in edges().filter(|&edge| count <= MOST_NODES_FULLY_LABELLED || (is_on_path(edge) && count <= 12)) {
        let text = rough(matrix.get(low, high) * shapes.units.job.convert(1.0, unit).powi(2));
        let galley =
            painter.layout_no_wrap(text, SMALL, if is_on_path((low, high)) { palette.strong } else { palette.weak });
        // Diagonals cross at their middles.
        let is_side = high - low == 1 || high - low == count - 1;
        let plate =
            Rect::from_center_size(centre(low).lerp(centre(high), if is_side { 0.5 } else { 0.33 }), galley.size());
        painter.rect_filled(plate.expand2(vec2(4.0, 1.0)), 4, palette.canvas);
        painter.galley(plate.min, galley, palette.text);
    }
    for (node, &shape) in nodes.iter().enumerate() {
        painter.circle(centre(node), node_radius, palette.card, (1.0, palette.weak));
        shapes.paint_thumbnail(&painter, Rect::from_center_size(centre(node), Vec2::splat(node_radius * 1.35)), shape);
    }
    for node in 0..count {
        let badge = centre(node) + vec2(-0.72, -0.72) * node_radius;
        painter.circle(badge, 8.0, palette.control, (1.0, palette.weak));
        painter.text(badge, Align2::CENTER_CENTER, node + 1, SMALL, palette.text);
    }
    let hint = format!("Each edge is a pair's waste in {unit}². The path is bold.");
    painter.text(canvas.rect.center_bottom(), Align2::CENTER_BOTTOM, hint, SMALL, palette.weak);
}

fn training_ui(ui: &mut Ui, report: &Report, shapes: &Shapes) {
    let energies = report.energies.iter().enumerate().map(|(index, &energy)| [index as f64, energy]).collect();
    energy_ui(ui, energies, ui.available_height() * 0.42);
    ui.add_space(4.0);
    histogram_ui(ui, report, shapes.units);
}

fn energy_ui(ui: &mut Ui, energies: Vec<[f64; 2]>, height: f32) {
    ui.label(small(ui, "Energy at each evaluation, and the lowest so far").color(palette(ui).text));
    let lowest = energies.iter().scan(f64::INFINITY, |lowest, &[index, energy]| {
        *lowest = energy.min(*lowest);
        Some([index, *lowest])
    });
    let (lowest, palette) = (lowest.collect::<Vec<_>>(), palette(ui));
    still_plot(ui, "energy", height - 20.0, ["", ""]).show(ui, |plot| {
        plot.line(curve(energies, palette.weak, 1.0));
        plot.line(curve(lowest, palette.accent, 2.0));
    });
}

fn classical_ui(ui: &mut Ui, commands: &mut Commands) {
    let text = "This path came from a classical solver. A quantum solver also shows its training and its samples here.";
    placeholder_ui(ui, text, |ui| {
        for (solver, title) in [(Solver::Ansatz, "Nest with the ansatz"), (Solver::Qaoa, "Nest with QAOA")] {
            if ui.add(egui::Button::new(title).min_size(vec2(160.0, 24.0))).clicked() {
                commands.push(Command::NestWithSolver(solver));
            }
        }
    });
}
