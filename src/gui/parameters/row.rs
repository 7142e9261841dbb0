//! One parameter's row: its name, its control and its reset.

use egui::{ComboBox, DragValue, Slider, SliderClamping, Ui};

use crate::gui::icons::Icon;
use crate::gui::parameter::{Control, Group, Parameter};
use crate::gui::widgets::cell_ui;
use crate::model::trimmed;
use crate::pipeline::{Budget, Settings};

const NAME_WIDTH: f32 = 96.0;
const VALUE_WIDTH: f32 = 52.0;
const RESET_WIDTH: f32 = 22.0;
/// A slider whose end is this many times its start is logarithmic.
const RATIO_FOR_LOGARITHM: f64 = 30.0;

pub(super) fn row_ui(ui: &mut Ui, parameter: &Parameter, settings: &mut Settings) {
    let (before, usual) = ((parameter.get)(settings), usual_value(parameter, settings));
    let mut value = before;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        cell_ui(ui, NAME_WIDTH, |ui| ui.label(parameter.name).on_hover_text(parameter.tip));
        let width = ui.available_width() - RESET_WIDTH - ui.spacing().item_spacing.x;
        cell_ui(ui, width, |ui| control_ui(ui, parameter, &mut value));
        if before == usual {
            ui.allocate_space(egui::Vec2::splat(RESET_WIDTH));
        } else if Icon::Reset
            .button_ui(ui, &format!("Reset {} to {}", parameter.name, parameter.text_of(usual)))
            .clicked()
        {
            value = usual;
        }
    });
    if value != before {
        (parameter.set)(settings, value);
    }
}

/// The default, where the parameter's meaning depends on the solver or on the kind of budget.
fn usual_value(parameter: &Parameter, settings: &Settings) -> f64 {
    let mut usual = Settings::default();
    if parameter.group == Group::Solver && parameter.name != "Circuit" {
        (usual.tsp.solver, usual.tsp.external_circuit) = (settings.tsp.solver, settings.tsp.external_circuit);
    }
    if !(parameter.applies)(&usual) && matches!(settings.budget, Budget::Work(_)) {
        usual.budget = Budget::Work(crate::gui::parameter::USUAL_WORK);
    }
    (parameter.get)(&usual)
}

fn control_ui(ui: &mut Ui, parameter: &Parameter, value: &mut f64) {
    let response = match &parameter.control {
        Control::Number { range, slider, is_whole, unit } => {
            ui.spacing_mut().slider_width = ui.available_width() - VALUE_WIDTH - 6.0;
            let is_logarithmic = *slider.start() > 0.0 && slider.end() / slider.start() >= RATIO_FOR_LOGARITHM;
            let rail = Slider::new(value, slider.clone()).show_value(false).clamping(SliderClamping::Edits);
            let rail = if *is_whole { rail.integer() } else { rail };
            ui.add(rail.logarithmic(is_logarithmic)).accessible_name(format!("{} slider", parameter.name));
            ui.add_space(3.0);

            let factor = if *unit == "%" { 100.0 } else { 1.0 };
            let speed = if *is_whole { 0.2 } else { (slider.end() - slider.start()) / 500.0 };
            let field = DragValue::new(value).range(range.clone()).clamp_existing_to_range(false).speed(speed);
            let field = field.custom_formatter(move |value, _| trimmed(value * factor, 3)).suffix(*unit).custom_parser(
                |text| {
                    let typed = text.replace(',', ".").trim_end_matches(unit.trim()).trim().parse::<f64>().ok()?;
                    typed.is_finite().then(|| if *is_whole { typed.round() } else { typed / factor })
                },
            );
            ui.spacing_mut().button_padding.x = 2.0;
            let field = field.update_while_editing(false).max_decimals(if *is_whole { 0 } else { 5 });
            ui.add_sized([VALUE_WIDTH, ui.spacing().interact_size.y], field)
        }
        Control::Switch => {
            let mut is_on = *value != 0.0;
            let response = ui.add(egui::Checkbox::without_text(&mut is_on));
            *value = is_on.into();
            response
        }
        Control::Choice(titles) => {
            let mut index = *value as usize;
            let list = ComboBox::from_id_salt(parameter.name).width(ui.available_width()).truncate();
            let response = list.show_index(ui, &mut index, titles.len(), |index| titles[index]);
            *value = index as f64;
            response
        }
    };
    response.accessible_name(format!("{} value", parameter.name)).on_hover_text(parameter.tip);
}
