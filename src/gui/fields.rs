//! Fields for a number or a length, which are dragged or typed into.

use std::cell::{Cell, RefCell};
use std::ops::RangeInclusive;
use std::time::Duration;

use egui::{DragValue, Response, Tooltip, Ui};

use super::theme::palette;
use super::wording::{Units, sentence};
use crate::model::{Cloth, Price, TypedLength, trimmed};

const SECONDS_FOR_A_REFUSAL: f64 = 5.0;

/// It may be typed in any unit.
pub(super) fn length_ui(ui: &mut Ui, length: &mut f64, units: Units) -> Response {
    let parse = |text: &str| text.parse::<TypedLength>().map(|typed| typed.in_unit(units.shown));
    drag_value_ui(ui, length, units.shown_from_job(1.0), 0.0..=1e9, &format!(" {}", units.shown), parse)
}

/// The value is shown times `factor`.
pub(super) fn number_ui(
    ui: &mut Ui,
    value: &mut f64,
    factor: f64,
    range: RangeInclusive<f64>,
    suffix: &str,
) -> Response {
    drag_value_ui(ui, value, factor, range, suffix, |text| number(text.trim().trim_end_matches(suffix.trim())))
}

/// As [`number_ui`], where "none" may be typed too. `parse` reads all else, as it is shown.
pub(super) fn limit_ui(
    ui: &mut Ui,
    limit: &mut Option<f64>,
    factor: f64,
    most: f64,
    suffix: &str,
    parse: impl Fn(&str) -> Result<f64, String>,
) -> Response {
    let (start, is_lifted) = (limit.unwrap_or(most / factor), Cell::new(false));
    let parse = |text: &str| {
        is_lifted.set(["none", "any", ""].iter().any(|word| text.trim().eq_ignore_ascii_case(word)));
        if is_lifted.get() { Ok(most) } else { parse(text.trim()) }
    };
    let shown =
        |value: f64| if limit.is_none() && value >= start * factor { "none".to_owned() } else { trimmed(value, 3) };
    let mut value = start;
    let response =
        formatted_ui(ui, &mut value, factor, 0.0..=most, if limit.is_some() { suffix } else { "" }, parse, shown);
    if is_lifted.get() || value != start {
        *limit = Some(value).filter(|_| !is_lifted.get());
    }
    response
}

/// It may be typed with a currency's sign, and with `/m` or `/yd`.
pub(super) fn price_ui(ui: &mut Ui, price: &mut Price) -> Response {
    let (mut amount, cloth) = match *price {
        Price::PerMetre(amount) => (amount, Cell::new(Cloth::Metres)),
        Price::PerYard(amount) => (amount, Cell::new(Cloth::Yards)),
    };
    let suffix = format!(" /{}", cloth.get().symbol());
    let response = drag_value_ui(ui, &mut amount, 1.0, 0.0..=1e9, &suffix, |text| {
        let text = text.replace(['$', '€', '£', '¥', '₹'], "");
        let typed = if text.contains('/') { text.parse()? } else { cloth.get().price(number(&text)?) };
        cloth.set(if matches!(typed, Price::PerYard(_)) { Cloth::Yards } else { Cloth::Metres });
        let (Price::PerMetre(amount) | Price::PerYard(amount)) = typed;
        Ok(amount)
    });
    *price = cloth.get().price(amount);
    response
}

pub(super) fn number(text: &str) -> Result<f64, String> {
    let number = text.trim().replace(',', ".").parse().ok().filter(|typed: &f64| typed.is_finite());
    number.ok_or_else(|| format!("{:?} is not a number", text.trim()))
}

fn drag_value_ui(
    ui: &mut Ui,
    value: &mut f64,
    factor: f64,
    range: RangeInclusive<f64>,
    suffix: &str,
    parse: impl Fn(&str) -> Result<f64, String>,
) -> Response {
    formatted_ui(ui, value, factor, range, suffix, parse, |shown| trimmed(shown, 3))
}

/// What cannot be read leaves the value alone, and the reason is shown beside the field for a while.
fn formatted_ui(
    ui: &mut Ui,
    value: &mut f64,
    factor: f64,
    range: RangeInclusive<f64>,
    suffix: &str,
    parse: impl Fn(&str) -> Result<f64, String>,
    format: impl Fn(f64) -> String,
) -> Response {
    let (mut shown, refusal) = (*value * factor, RefCell::new(None));
    let field = DragValue::new(&mut shown).range(range).clamp_existing_to_range(false).speed(0.1).suffix(suffix);
    let field = field.custom_parser(|text| parse(text).map_err(|reason| refusal.replace(Some(reason))).ok());
    let response = ui.add(field.custom_formatter(|shown, _| format(shown)).update_while_editing(false));
    if shown != *value * factor {
        *value = shown / factor;
    }

    let (key, now) = (response.id.with("refusal"), ui.time());
    if let Some(reason) = refusal.take() {
        ui.data_mut(|data| data.insert_temp(key, (reason, now + SECONDS_FOR_A_REFUSAL)));
    }
    let recent = ui.data(|data| data.get_temp::<(String, f64)>(key));
    if let Some((reason, until)) = recent.filter(|(_, until)| now < *until && !response.has_focus()) {
        let text = format!("Not changed. {}", sentence(&reason));
        Tooltip::for_widget(&response).show(|ui| ui.colored_label(palette(ui).bad, text));
        ui.request_repaint_after(Duration::from_secs_f64(until - now));
    }
    response
}
