//! The central views: the marker, and each step of the algorithm.

mod banner;
mod clusters;
mod compare;
mod dendrogram;
mod distances;
mod glide;
mod hand;
mod histogram;
mod looks;
mod marker;
mod measure;
mod no_fit;
mod pair;
mod partitions;
mod scene;
mod shapes;
mod solver;
mod stages;
mod sweep;
mod sweep_plot;
mod tray;

use egui::Ui;

use super::command::{Command, Commands};
use super::tab::Tab;
use super::widgets::{placeholder_ui, primary_button};
use super::workspace::Workspace;
use shapes::Shapes;

#[derive(Default)]
pub(super) struct Tabs {
    pub marker: marker::MarkerView,
    pub no_fit: no_fit::NoFitView,
    distances: distances::DistancesView,
    sweep: sweep::SweepView,
}

impl Tabs {
    pub fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        let drawn = match workspace.tab {
            Tab::Marker => return self.marker.ui(ui, workspace, commands),
            Tab::Stages => return stages::stages_ui(ui, workspace, commands),
            Tab::Sweep => return self.sweep.ui(ui, workspace, commands),
            Tab::Compare => return compare::compare_ui(ui, workspace, commands),
            tab => Shapes::of(workspace).and_then(|shapes| match tab {
                Tab::NoFit => self.no_fit.ui(ui, &shapes, workspace, commands),
                Tab::Distances => self.distances.ui(ui, &shapes, workspace, commands),
                Tab::Dendrogram => dendrogram::dendrogram_ui(ui, &shapes, workspace, commands),
                Tab::Clusters => clusters::clusters_ui(ui, &shapes, workspace, commands),
                _ => solver::solver_ui(ui, &shapes, workspace, commands),
            }),
        };
        if drawn.is_none() {
            missing_ui(ui, workspace, commands);
        }
    }
}

/// In place of a view whose values the latest run has not given.
fn missing_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    if workspace.runs.is_running() {
        let is_here = workspace.is_nesting_shown_lay();
        let text = if is_here { "The run has not reached this step." } else { "Another lay is being nested." };
        return placeholder_ui(ui, text, |_| ());
    }
    let text = if workspace.runs.is_of(workspace.job()) {
        "The last run did not take this step: it was stopped, had too little time, or continued from a marker."
    } else {
        "This view shows a step of the algorithm, with the values of a run on this lay."
    };
    placeholder_ui(ui, text, |ui| {
        if ui.add_enabled(workspace.has_pattern(), primary_button("Nest now")).clicked() {
            commands.push(Command::NestOrStop);
        }
    });
}
