//! Sets the page's parts one below the other, under the controls that plan and export.

use egui::{Align, Label, Layout, ProgressBar, Ui};

use super::lays::fabric_plan_ui;
use super::limits::limits_ui;
use super::order_grid::OrderGrid;
use crate::export::plan::PlanFormat;
use crate::gui::command::{Command, Commands, FileCommand};
use crate::gui::fields::number_ui;
use crate::gui::menus::{formats_ui, plan_formats_ui};
use crate::gui::panel::page::page_with_toolbar_ui;
use crate::gui::preferences::{PLANNING_SECONDS, Preferences};
use crate::gui::widgets::{primary_button, small};
use crate::gui::workspace::Workspace;

#[derive(Default)]
pub(in crate::gui::panel) struct PlanPage {
    order: OrderGrid,
}

impl PlanPage {
    pub fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        let toolbar = |ui: &mut Ui, commands: &mut Commands| toolbar_ui(ui, workspace, commands);
        page_with_toolbar_ui(ui, "cut plan", toolbar, commands, |ui, commands| {
            self.order.ui(ui, workspace, commands);
            let fabrics = workspace.project().fabrics_to_plan();
            if !fabrics.is_empty() {
                ui.add_space(8.0);
                limits_ui(ui, &fabrics, workspace, commands);
            }
            for fabric in &fabrics {
                ui.push_id(fabric.id, |ui| fabric_plan_ui(ui, fabric, fabrics.len() > 1, workspace, commands));
            }
        });
    }
}

/// From right to left.
fn toolbar_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    if workspace.planner.is_running() {
        if ui.add(primary_button("Stop planning")).on_hover_text("Keep the best plan so far").clicked() {
            commands.push(Command::NestOrStop);
        }
        ui.add(ProgressBar::new(workspace.planner.progress().unwrap_or(0.0)).desired_width(160.0).desired_height(6.0));
    } else {
        let tip = "Find the markers and plies that cut the order. Locked lays stay, and all others are replaced";
        let is_clicked = ui.add(primary_button("Plan")).on_hover_text(tip).clicked();
        let mut seconds = workspace.preferences.seconds_to_plan();
        number_ui(ui, &mut seconds, 1.0, PLANNING_SECONDS, " s").accessible_name("Time to plan");
        ui.label("Time");
        if seconds != workspace.preferences.seconds_to_plan() {
            let preferences = Preferences { planning_seconds: Some(seconds), ..workspace.preferences.clone() };
            commands.push(Command::SetPreferences(preferences));
        }
        commands.extend(is_clicked.then_some(Command::Plan(None)));
    }
    ui.add_space(8.0);
    ui.add_enabled_ui(workspace.is_possible(&FileCommand::ExportPlan(PlanFormat::Pdf).into()), |ui| {
        ui.menu_button("Export all markers", |ui| formats_ui(ui, FileCommand::ExportEveryLay, workspace, commands));
        ui.menu_button("Export the plan", |ui| plan_formats_ui(ui, workspace, commands));
    });
    let hint = small(ui, "Which markers, how many plies, and how much fabric.");
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(hint).truncate()));
}
