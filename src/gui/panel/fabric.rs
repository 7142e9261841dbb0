//! The fabric's width, the gap, and how pieces may turn.

use egui::{ComboBox, Ui};

use super::controls::DIRECTIONS;
use super::length_field::LengthField;
use crate::gui::command::{Command, Commands};
use crate::gui::preferences::Preferences;
use crate::gui::theme::palette;
use crate::gui::widgets::{callout_ui, field_ui, section_ui, segments_ui, small};
use crate::gui::wording::{material_title, sentence};
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Fabric, FabricRule, LayId, Material, Rotations, Unit};

/// For pieces with no grain line that are drawn upright.
const ACROSS: [f64; 2] = [90.0, 270.0];

#[derive(Default)]
pub(super) struct FabricSection {
    /// The lay that the fields were last shown for.
    lay: LayId,
    width: LengthField,
    gap: LengthField,
}

impl FabricSection {
    pub fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        if self.lay != workspace.shown().id {
            *self = Self { lay: workspace.shown().id, ..Self::default() };
        }
        let (fabric, units) = (&workspace.job().fabric, workspace.units_of(workspace.job()));
        let is_only = workspace.project().fabrics.len() == 1;
        let title = if is_only { "Fabric".to_owned() } else { format!("Fabric: {}", material_title(&fabric.material)) };
        section_ui(ui, &title, |ui| {
            let unit = segments_ui(ui, Some(units.shown), &Unit::ALL.map(|unit| (unit, unit.symbol())));
            if unit.is_some() {
                commands.push(Command::SetPreferences(Preferences { unit, ..workspace.preferences.clone() }));
            }
        });
        if fabric.material == Material::Unnamed {
            unnamed_ui(ui, workspace, commands);
        }
        let mut set = |rule| commands.push(Edit::SetFabricRule(fabric.id, rule).into());

        field_ui(ui, "Width", "From edge to edge. Any unit may be typed: 150cm, 60in.", |ui| {
            let check =
                |width| (1e-6..=1e9).contains(&width).then_some(width).ok_or("the width must be above zero".into());
            if let Some(width) = self.width.ui(ui, "Fabric width", fabric.width, units, check) {
                set(FabricRule::Width(width));
            } else if fabric.width_assumed {
                let tip = "No file states the width. Type yours, or click to confirm this one.";
                let badge = egui::Button::new(small(ui, "Assumed").color(palette(ui).warning));
                if ui.add(badge.fill(palette(ui).warning.gamma_multiply(0.15))).on_hover_text(tip).clicked() {
                    set(FabricRule::Width(fabric.width));
                }
            }
        });
        refusal_ui(ui, &self.width);

        field_ui(ui, "Gap", "The least distance between two pieces. It does not apply at the fabric's edges.", |ui| {
            let check = |gap| (gap <= fabric.width).then_some(gap).ok_or("the gap must not exceed the width".into());
            if let Some(gap) = self.gap.ui(ui, "Gap between pieces", fabric.gap, units, check) {
                set(FabricRule::Gap(gap));
            }
        });
        refusal_ui(ui, &self.gap);

        let tip = "How far each piece may be turned from lying on its grain";
        if let Some(rule) = field_ui(ui, "Turns", tip, |ui| turns_ui(ui, fabric)) {
            set(rule);
        }
        if let Some(warning) = fabric.overridden_direction() {
            callout_ui(ui, palette(ui).warning, &workspace.wording().sentence(&warning.text), |ui| {
                let direction = FabricRule::Direction(fabric.turns.direction);
                for rule in [direction, FabricRule::Rotations(fabric.rotations.clone())] {
                    if ui.button(format!("Use: {}", turns_title(&rule))).clicked() {
                        set(rule);
                    }
                }
            });
        }
    }
}

/// Offers the materials that the pieces with none could be cut from.
fn unnamed_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let materials = workspace.project().materials();
    if materials.len() < 2 || !materials.contains(&Material::Unnamed) {
        return;
    }
    callout_ui(ui, palette(ui).warning, "These pieces name no material. Nest them here, or cut them from:", |ui| {
        ui.horizontal_wrapped(|ui| {
            for material in materials.into_iter().filter(|material| material.name().is_some()) {
                let title = material_title(&material);
                if ui.button(&title).accessible_name(format!("Cut them from {title}")).clicked() {
                    let lay = workspace.project().lays_of(&material).next().map(|lay| lay.id);
                    commands.push(Edit::CutUnnamedFrom(material).into());
                    commands.extend(lay.map(Command::ShowLay));
                }
            }
        });
    });
}

/// Returns the rule that the user chose.
fn turns_ui(ui: &mut Ui, fabric: &Fabric) -> Option<FabricRule> {
    let current = match &fabric.rotations {
        Some(rotations) => FabricRule::Rotations(Some(rotations.clone())),
        None => FabricRule::Direction(fabric.turns.direction),
    };
    let directions = [None].into_iter().chain(DIRECTIONS.map(|(direction, _)| Some(direction)));
    let angles = [Rotations::Listed(ACROSS.into()), Rotations::Step(45.0)].map(Some);
    let options = directions.map(FabricRule::Direction).chain(angles.map(FabricRule::Rotations));
    let mut chosen = None;
    let list = ComboBox::from_id_salt("turns").width(ui.available_width()).height(400.0).truncate();
    let list = list.selected_text(turns_title(&current)).show_ui(ui, |ui| {
        for option in options {
            if ui.selectable_label(option == current, turns_title(&option)).clicked() {
                chosen = Some(option);
            }
        }
    });
    list.response.accessible_name("Allowed turns");
    chosen
}

fn refusal_ui(ui: &mut Ui, field: &LengthField) {
    if let Some(refusal) = &field.refusal {
        ui.label(small(ui, format!("Not changed. {}", sentence(refusal))).color(palette(ui).bad));
    }
}

fn turns_title(rule: &FabricRule) -> String {
    match rule {
        FabricRule::Rotations(Some(Rotations::Listed(angles))) if angles == &ACROSS => {
            "Across the grain (90°, 270°)".to_owned()
        }
        FabricRule::Rotations(Some(Rotations::Step(step))) => format!("Every {step}°"),
        FabricRule::Rotations(Some(other)) => other.to_string(),
        _ => {
            let found = DIRECTIONS.iter().find(|(direction, _)| *rule == FabricRule::Direction(Some(*direction)));
            found.map_or("As in the file", |(_, title)| title).to_owned()
        }
    }
}
