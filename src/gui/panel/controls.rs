//! The controls that the fabric's rules, a piece's rules and the order share.

use egui::{ComboBox, DragValue, Response, Ui};

use crate::gui::fields::number_ui;
use crate::gui::widgets::cell_ui;
use crate::model::{MOST_COPIES, Quantity, TurnRules};

const NAME_WIDTH: f32 = 112.0;

/// Click to type, or drag.
pub(super) fn count_field(count: &mut u32) -> DragValue<'_> {
    DragValue::new(count).range(0..=MOST_COPIES as u32).clamp_existing_to_range(false).speed(0.05)
}

/// From right to left. `whose` completes the fields' names: "Copies of Back M".
pub(super) fn quantity_ui(ui: &mut Ui, quantity: &mut Quantity, whose: &str) {
    let spacing = ui.spacing_mut();
    (spacing.interact_size.x, spacing.button_padding.x, spacing.item_spacing.x) = (26.0, 3.0, 2.0);
    ui.add(count_field(&mut quantity.mirrored)).accessible_name(format!("Mirrored copies {whose}"));
    ui.weak("+");
    ui.add(count_field(&mut quantity.as_drawn)).accessible_name(format!("Copies {whose}"));
}

/// `unset` says who decides a rule that is not set here.
pub(super) fn flip_and_tilt_ui(ui: &mut Ui, turns: &mut TurnRules, unset: &str) {
    rule_ui(ui, "Flipping", "Whether a piece may be turned over, which changes its hand", |ui| {
        choice_ui(ui, &mut turns.flip, unset, &[(true, "Allowed"), (false, "Not allowed")])
    });
    optional_ui(ui, "Tilt", "How far the grain may lie off its direction", &mut turns.tilt_deg, 2.0, |ui, tilt| {
        number_ui(ui, tilt, 1.0, 0.0..=TurnRules::MOST_TILT_DEG, "°").accessible_name("Tilt value");
    });
}

pub(super) fn rule_ui(ui: &mut Ui, name: &str, tip: &str, control_ui: impl FnOnce(&mut Ui) -> Response) {
    ui.horizontal(|ui| {
        cell_ui(ui, NAME_WIDTH, |ui| ui.label(name).on_hover_text(tip));
        ui.push_id(name, control_ui).inner.accessible_name(format!("{name} value"));
    });
}

/// A rule that a tick switches on, at its `usual` value.
pub(super) fn optional_ui<T>(
    ui: &mut Ui,
    name: &str,
    tip: &str,
    rule: &mut Option<T>,
    usual: T,
    controls_ui: impl FnOnce(&mut Ui, &mut T),
) {
    ui.horizontal(|ui| {
        let mut is_set = rule.is_some();
        cell_ui(ui, NAME_WIDTH, |ui| ui.checkbox(&mut is_set, name).on_hover_text(tip));
        *rule = is_set.then(|| rule.take().unwrap_or(usual));
        if let Some(value) = rule {
            controls_ui(ui, value);
        }
    });
}

pub(super) fn choice_ui<T: Copy + PartialEq>(
    ui: &mut Ui,
    rule: &mut Option<T>,
    unset: &str,
    options: &[(T, &str)],
) -> Response {
    let mut index = options.iter().position(|(option, _)| Some(*option) == *rule).map_or(0, |index| index + 1);
    let option = |index: usize| options.get(index.checked_sub(1)?);
    let list = ComboBox::from_id_salt("choice").width(ui.available_width()).truncate();
    let response =
        list.show_index(ui, &mut index, options.len() + 1, |index| option(index).map_or(unset, |found| found.1));
    *rule = option(index).map(|found| found.0);
    response
}

/// As [`choice_ui`], for a value that is always set.
pub(super) fn one_of_ui<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) -> Response {
    let mut other = Some(*value).filter(|value| *value != options[0].0);
    let response = choice_ui(ui, &mut other, options[0].1, &options[1..]);
    *value = other.unwrap_or(options[0].0);
    response
}
