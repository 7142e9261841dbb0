//! The central views: the marker, and each step of the algorithm.

mod banner;
mod clusters;
mod compare;
mod dendrogram;
mod distances;
mod hand;
mod histogram;
mod marker;
mod no_fit;
mod pair;
mod partitions;
mod replay;
mod shapes;
mod solver;
mod tray;

use egui::{Frame, Margin, Panel, Role, Sense, Ui, WidgetInfo, vec2};

use super::command::{Command, Commands};
use super::tab::{TABS, Tab};
use super::theme::{BODY, palette};
use super::widgets::{placeholder_ui, primary_button};
use super::workspace::Workspace;
use shapes::Shapes;

#[derive(Default)]
pub(super) struct Tabs {
    pub marker: marker::MarkerView,
    pub no_fit: no_fit::NoFitView,
    distances: distances::DistancesView,
}

impl Tabs {
    pub fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        let frame = Frame::new().fill(palette(ui).panel).inner_margin(Margin::symmetric(4, 0));
        Panel::top("tabs")
            .frame(frame)
            .exact_size(34.0)
            .resizable(false)
            .show(ui, |ui| tab_bar_ui(ui, workspace, commands));
        let drawn = match workspace.tab {
            Tab::Marker => return self.marker.ui(ui, workspace, commands),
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

fn tab_bar_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    ui.horizontal_centered(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (tab, title) in TABS {
            let (palette, is_open) = (palette(ui), workspace.tab == tab);
            let galley = ui.painter().layout_no_wrap(title.to_owned(), BODY, egui::Color32::PLACEHOLDER);
            let (rect, response) =
                ui.allocate_exact_size(vec2(galley.size().x + 20.0, ui.available_height()), Sense::click());
            response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_open, title));
            let ink = if is_open || response.hovered() || response.has_focus() { palette.strong } else { palette.weak };
            ui.painter().galley(rect.center() - galley.size() / 2.0, galley, ink);
            if is_open {
                ui.painter().hline(rect.shrink(6.0).x_range(), rect.bottom() - 1.0, (2.0, palette.accent));
            }
            if response.clicked() {
                commands.push(Command::Show(tab));
            }
        }
    });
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
