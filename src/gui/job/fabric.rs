//! The fabric's width, the gap, and how pieces may turn.

use egui::{ComboBox, Ui};

use super::length_field::LengthField;
use super::rules::DIRECTIONS;
use crate::gui::theme::palette;
use crate::gui::widgets::{field_ui, section_ui, segments_ui, small};
use crate::gui::wording::sentence;
use crate::gui::workspace::Workspace;
use crate::model::{Direction, Job, Rotations, Unit};

/// For pieces with no grain line that are drawn upright.
const ACROSS: [f64; 2] = [90.0, 270.0];

#[derive(Default)]
pub(super) struct FabricSection {
    width: LengthField,
    gap: LengthField,
}

impl FabricSection {
    pub fn ui(&mut self, ui: &mut Ui, job: &Job, workspace: &mut Workspace) {
        let units = workspace.units_of(job);
        section_ui(ui, "Fabric", |ui| {
            let unit = segments_ui(ui, Some(units.shown), &Unit::ALL.map(|unit| (unit, unit.symbol())));
            workspace.preferences.unit = unit.or(workspace.preferences.unit);
        });

        field_ui(ui, "Width", "From edge to edge. Any unit may be typed: 150cm, 60in.", |ui| {
            let check =
                |width| (1e-6..=1e9).contains(&width).then_some(width).ok_or("the width must be above zero".into());
            let mut entered = self.width.ui(ui, "Fabric width", (job.fabric.width, units), check);
            if job.fabric.width_assumed {
                let tip = "No file states the width. Type yours, or click to confirm this one.";
                let badge = egui::Button::new(small(ui, "Assumed").color(palette(ui).warning));
                let badge = ui.add(badge.fill(palette(ui).warning.gamma_multiply(0.15))).on_hover_text(tip);
                entered = entered.or(badge.clicked().then_some(job.fabric.width));
            }
            entered.inspect(|&width| workspace.edit_job(|job| job.set_width(width)));
        });
        refusal_ui(ui, &self.width);

        field_ui(ui, "Gap", "The least distance between two pieces. It does not apply at the fabric's edges.", |ui| {
            let check =
                |gap| (gap <= job.fabric.width).then_some(gap).ok_or("the gap must not exceed the width".into());
            let entered = self.gap.ui(ui, "Gap between pieces", (job.fabric.gap, units), check);
            entered.inspect(|&gap| workspace.edit_job(|job| job.set_gap(gap)));
        });
        refusal_ui(ui, &self.gap);

        field_ui(ui, "Turns", "How far each piece may be turned from lying on its grain", |ui| {
            let before = (job.rotations.clone(), job.fabric.turns.direction);
            let mut rule = before.clone();
            let choice =
                ComboBox::from_id_salt("turns").width(ui.available_width()).truncate().selected_text(turns(&rule));
            let list = choice.show_ui(ui, |ui| {
                let directions = DIRECTIONS.map(|(direction, _)| (None, Some(direction)));
                let angles =
                    [Rotations::Listed(ACROSS.into()), Rotations::Step(45.0)].map(|angles| (Some(angles), None));
                for option in [(None, None)].into_iter().chain(directions).chain(angles) {
                    let title = turns(&option);
                    ui.selectable_value(&mut rule, option, title);
                }
            });
            list.response.accessible_name("Allowed turns");
            if rule != before {
                workspace.edit_job(|job| (job.rotations, job.fabric.turns.direction) = rule);
            }
        });
    }
}

fn refusal_ui(ui: &mut Ui, field: &LengthField) {
    if let Some(refusal) = &field.refusal {
        ui.label(small(ui, format!("Not changed. {}", sentence(refusal))).color(palette(ui).bad));
    }
}

fn turns((rotations, direction): &(Option<Rotations>, Option<Direction>)) -> String {
    match rotations {
        None => DIRECTIONS
            .iter()
            .find(|(known, _)| Some(*known) == *direction)
            .map_or("As in the file", |found| found.1)
            .to_owned(),
        Some(Rotations::Listed(angles)) if angles == &ACROSS => "Across the grain (90°, 270°)".to_owned(),
        Some(Rotations::Step(step)) => format!("Every {step}°"),
        Some(other) => other.to_string(),
    }
}
