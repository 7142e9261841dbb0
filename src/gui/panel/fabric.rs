//! The fabric's width, the gap, and how pieces may turn.

use egui::{Align, ComboBox, Key, Layout, TextEdit, Ui, vec2};

use super::length_field::LengthField;
use crate::gui::command::{Command, Commands};
use crate::gui::preferences::Preferences;
use crate::gui::theme::palette;
use crate::gui::widgets::{callout_ui, cell_ui, field_ui, segments_ui, select_all, small};
use crate::gui::wording::{ACROSS, DIRECTIONS, counted, fabric_title, material_title, sentence, turns_title};
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Fabric, FabricId, FabricRule, Material, Rotations, Unit};

#[derive(Default)]
pub(super) struct FabricSection {
    /// The fabric that the fields were last shown for.
    fabric: FabricId,
    /// What is being typed.
    name: Option<String>,
    width: LengthField,
    gap: LengthField,
}

impl FabricSection {
    pub fn ui(&mut self, ui: &mut Ui, fabric: &Fabric, workspace: &Workspace, commands: &mut Commands) {
        if self.fabric != fabric.id {
            *self = Self { fabric: fabric.id, ..Self::default() };
        }
        let units = workspace.units_of(workspace.job());
        ui.horizontal(|ui| {
            cell_ui(ui, 50.0, |ui| ui.label(small(ui, "FABRIC").extra_letter_spacing(0.8)));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().button_padding.x = 5.0;
                let unit = segments_ui(ui, Some(units.shown), &Unit::ALL.map(|unit| (unit, unit.symbol())));
                if unit.is_some() {
                    commands.push(Command::SetPreferences(Preferences { unit, ..workspace.preferences.clone() }));
                }
                commands.extend(self.name_ui(ui, fabric).map(|name| Edit::NameFabric(fabric.id, name).into()));
            });
        });
        if fabric.material == Material::Unnamed {
            unnamed_ui(ui, workspace, commands);
        }
        field_ui(ui, "Cut from", "A roll, or the sheets, remnants and hides that you have in hand", |ui| {
            let stock = workspace.project().fabric(fabric.id).map_or(&[][..], |own| &own.stock);
            let sheets = stock.iter().map(|sheet| sheet.count as usize).fold(0, usize::saturating_add);
            ui.label(if stock.is_empty() { "A roll".to_owned() } else { counted(sheets, "sheet") });
            if ui.button("Stock…").on_hover_text("Type, draw, read or trace the cloth in hand").clicked() {
                commands.push(Command::OpenStock(fabric.id));
            }
        });
        let mut set = |rule| commands.push(Edit::SetFabricRule(fabric.id, rule).into());

        if fabric.stock.is_empty() {
            field_ui(ui, "Width", "From edge to edge. Any unit may be typed: 150cm, 60in, 1 2/3yd.", |ui| {
                let check =
                    |width| (1e-6..=1e9).contains(&width).then_some(width).ok_or("the width must be above zero".into());
                if let Some(width) = self.width.ui(ui, "Fabric width", fabric.width, units, check) {
                    set(FabricRule::Width(width));
                } else if fabric.width_assumed && !self.width.is_being_changed() {
                    let tip = "No file states the width. Type yours, or click to confirm this one.";
                    let badge = egui::Button::new(small(ui, "Assumed").color(palette(ui).warning));
                    if ui.add(badge.fill(palette(ui).warning.gamma_multiply(0.15))).on_hover_text(tip).clicked() {
                        set(FabricRule::Width(fabric.width));
                    }
                }
            });
            refusal_ui(ui, &self.width);
        }

        field_ui(ui, "Gap", "The least distance between two pieces. It does not apply at the fabric's edges.", |ui| {
            let check = |gap| {
                (gap <= fabric.width || !fabric.stock.is_empty())
                    .then_some(gap)
                    .ok_or("the gap must not exceed the width".into())
            };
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

    /// Returns a name once the user has entered it.
    fn name_ui(&mut self, ui: &mut Ui, fabric: &Fabric) -> Option<String> {
        let is_nameless = fabric.name.is_none() && fabric.material == Material::Unnamed;
        let shown = if is_nameless { String::new() } else { fabric_title(fabric) };
        let mut name = self.name.take().unwrap_or_else(|| shown.clone());
        let field = TextEdit::singleline(&mut name).id_salt("name").hint_text("Name it").char_limit(60);
        let field =
            ui.add(field.desired_width(ui.available_width()).margin(vec2(6.0, 3.0))).accessible_name("Fabric name");
        let in_pattern =
            fabric.material.name().map_or(String::new(), |word| format!(" The pattern calls it “{word}”."));
        if field.gained_focus() {
            select_all(ui, &field, &name);
        }
        if field
            .on_hover_text(format!("Your name for it, on the marker and in the table of what to buy.{in_pattern}"))
            .has_focus()
        {
            self.name = Some(name);
            return None;
        }
        Some(name).filter(|name| *name != shown && !ui.input(|input| input.key_pressed(Key::Escape)))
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
                let title = material_title(workspace.project(), &material);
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
    let current = fabric.turns_rule();
    let directions = [None].into_iter().chain(DIRECTIONS.map(|(direction, _)| Some(direction)));
    let angles = [Rotations::Listed(ACROSS.into()), Rotations::Step(45.0)].map(Some);
    let options = directions.map(FabricRule::Direction).chain(angles.map(FabricRule::Rotations));
    let mut chosen = None;
    let list = ComboBox::from_id_salt("turns").width(ui.available_width()).height(400.0).truncate();
    let list = list.selected_text(turns_title(&current)).show_ui(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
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
