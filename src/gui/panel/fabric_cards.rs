//! The page of all fabrics, each with its rules under its name.

use std::collections::HashMap;

use egui::{Ui, UiBuilder};

use super::fabric::FabricSection;
use super::page::page_ui;
use super::rules::fabric_rules_ui;
use crate::gui::command::{Command, Commands};
use crate::gui::tab::Tab;
use crate::gui::theme::{card_frame, palette};
use crate::gui::workspace::Workspace;
use crate::model::{Fabric, FabricId};

const CARD_WIDTH: f32 = 286.0;
const SPACING: f32 = 8.0;

#[derive(Default)]
pub(super) struct FabricCards(HashMap<FabricId, FabricSection>);

impl FabricCards {
    pub fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        let hint = "Name and describe each fabric here, and type the order on the left.";
        let title = if workspace.state().lays().len() > 1 { "Next: nest all" } else { "Next: nest" };
        let onward = (title, vec![Command::Show(Tab::Marker), Command::NestAllLays]);
        page_ui(ui, hint, Some(onward), commands, |ui, commands| {
            let project = workspace.project();
            let laid: Vec<&Fabric> =
                project.fabrics.iter().filter(|it| project.lays_of(&it.material).next().is_some()).collect();
            let in_a_row = (((ui.available_width() + SPACING) / (CARD_WIDTH + SPACING)) as usize).max(1);
            for row in laid.chunks(in_a_row) {
                ui.horizontal_top(|ui| {
                    ui.spacing_mut().item_spacing.x = SPACING;
                    for fabric in row {
                        let card = UiBuilder::new()
                            .scope_id(egui::Id::unique(("fabric", fabric.id)))
                            .layout(Default::default());
                        ui.scope_builder(card, |ui| self.card_ui(ui, fabric, workspace, commands));
                    }
                });
            }
        });
    }

    fn card_ui(&mut self, ui: &mut Ui, fabric: &Fabric, workspace: &Workspace, commands: &mut Commands) {
        card_frame(ui).fill(palette(ui).panel).show(ui, |ui| {
            ui.set_width(CARD_WIDTH - 18.0);
            ui.spacing_mut().item_spacing.x = 6.0;
            self.0.entry(fabric.id).or_default().ui(ui, fabric, workspace, commands);
            ui.separator();
            fabric_rules_ui(ui, fabric, workspace, commands);
        });
    }
}
