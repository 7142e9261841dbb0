//! Rulers and the scale bar.

use egui::epaint::TextShape;
use egui::{Align2, FontId, Rect, Stroke, Ui, pos2, vec2};

use super::View;
use crate::geometry::point;
use crate::gui::theme::{SMALL, palette};
use crate::gui::wording::Units;
use crate::model::trimmed;

/// The rulers' thickness.
pub(in crate::gui) const RULER: f32 = 20.0;
const FONT: FontId = FontId::proportional(10.0);
const LEAST_POINTS_BETWEEN_NUMBERS: f64 = 56.0;

/// The least of 1, 2 and 5 times a power of ten that is no less than `least`.
pub(in crate::gui) fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}

/// Along the top and the left of `rect`.
pub(in crate::gui) fn paint_rulers(ui: &Ui, rect: Rect, view: View, units: Units) {
    let palette = palette(ui);
    let inner = rect.min + vec2(RULER, RULER);
    let top = ui.painter_at(rect.with_min_x(inner.x).with_max_y(inner.y));
    let left = ui.painter_at(rect.with_min_y(inner.y).with_max_x(inner.x));
    for strip in [rect.with_max_y(inner.y), rect.with_max_x(inner.x)] {
        ui.painter().rect_filled(strip, 0, palette.panel);
    }
    ui.painter().text(inner - vec2(RULER, RULER) / 2.0, Align2::CENTER_CENTER, units.shown, FONT, palette.weak);

    let shown_from_job = units.shown_from_job(1.0);
    let step = round_step(LEAST_POINTS_BETWEEN_NUMBERS / view.scale * shown_from_job) / 5.0;
    let ticks = |from: f64, to: f64| {
        let first = (from * shown_from_job / step).floor().max(0.0) as i64;
        let numbered = move |tick: i64| (tick % 5 == 0).then(|| trimmed(tick as f64 * step, 6));
        let visible = (first..=(to * shown_from_job / step).ceil() as i64).take(2000);
        visible.map(move |tick| (tick as f64 * step / shown_from_job, numbered(tick)))
    };
    let (low, high) = (view.fabric_from_screen(rect.left_bottom()), view.fabric_from_screen(rect.right_top()));
    let stroke = Stroke::new(1.0, palette.weak.gamma_multiply(0.6));
    for (along, number) in ticks(low.x, high.x) {
        let x = view.screen_from_fabric(point(along, 0.0)).x;
        top.vline(x, inner.y - if number.is_some() { 14.0 } else { 3.0 }..=inner.y, stroke);
        number.map(|number| top.text(pos2(x + 3.0, rect.top() + 3.0), Align2::LEFT_TOP, number, FONT, palette.weak));
    }
    for (across, number) in ticks(low.y, high.y) {
        let y = view.screen_from_fabric(point(0.0, across)).y;
        left.hline(inner.x - if number.is_some() { 14.0 } else { 3.0 }..=inner.x, y, stroke);
        if let Some(number) = number {
            let galley = left.layout_no_wrap(number, FONT, palette.weak);
            let text = TextShape::new(pos2(rect.left() + 3.0, y - 3.0), galley, palette.weak);
            left.add(text.with_angle(-std::f32::consts::FRAC_PI_2));
        }
    }
}

/// A bar of a round length, in the lower left corner of `rect`.
pub(in crate::gui) fn paint_scale_bar(ui: &Ui, rect: Rect, view: View, units: Units) {
    let shown_from_job = units.shown_from_job(1.0);
    let shown = round_step(70.0 / view.scale * shown_from_job);
    let start = rect.left_bottom() + vec2(14.0, -12.0);
    let end = start + vec2((shown / shown_from_job * view.scale) as f32, 0.0);
    let (colour, up) = (palette(ui).text, vec2(0.0, -6.0));
    ui.painter().line(vec![start + up, start, end, end + up], Stroke::new(1.5, colour));
    let text = format!("{} {}", trimmed(shown, 6), units.shown);
    ui.painter().text(end + vec2(8.0, 3.0), Align2::LEFT_BOTTOM, text, SMALL, colour);
}
