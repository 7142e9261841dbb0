//! The look that all charts share.

use egui::{Color32, FontId, Ui, vec2};
use egui_plot::{Axis, AxisHints, GridInput, GridMark, HoverPosition, Line, Plot};

use super::draw::round_step;
use super::theme::palette;
use crate::model::trimmed;

/// A plot that ignores drags and the wheel, with these units after the numbers on its x and y axes.
pub(super) fn still_plot<'a>(ui: &Ui, name: &str, height: f32, units: [&'a str; 2]) -> Plot<'a> {
    let axis = |axis, unit: &'a str, spacing: f32, thickness| {
        let hints = AxisHints::new(axis).formatter(move |mark, _| format!("{}{unit}", trimmed(mark.value, 4)));
        let hints = hints.label_spacing(spacing..=spacing + 1.0).min_thickness(thickness);
        vec![hints.tick_label_font(FontId::proportional(10.5)).tick_label_color(palette(ui).weak)]
    };
    let hover_text = move |hover: &HoverPosition| {
        let HoverPosition::NearDataPoint { position, .. } = hover else { return None };
        Some(format!("{}{} at {}{}", trimmed(position.y, 2), units[1], trimmed(position.x, 2), units[0]))
    };
    Plot::new(name)
        .height(height)
        .min_size(vec2(40.0, 30.0))
        .custom_x_axes(axis(Axis::X, units[0], 30.0, 14.0))
        .custom_y_axes(axis(Axis::Y, units[1], 11.0, 40.0))
        .x_grid_spacer(round_marks(48.0))
        .y_grid_spacer(round_marks(15.0))
        .grid_spacing(1.0..=2.0)
        .grid_color(palette(ui).line)
        .label_formatter(hover_text)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_background(false)
}

/// A plain line. Left to itself, `egui_plot` would fill in a dense or stepped one as a band.
pub(super) fn curve<'a>(points: Vec<[f64; 2]>, colour: Color32, width: f32) -> Line<'a> {
    Line::new("", points).color(colour).width(width).allow_band(false)
}

/// Grid lines at multiples of 1, 2 or 5, at least so many points apart. Powers of ten leave a small plot bare.
fn round_marks(points_apart: f64) -> impl Fn(GridInput) -> Vec<GridMark> {
    move |input| marks_every(round_step(input.base_step_size * points_apart), &input)
}

pub(super) fn marks_every(step_size: f64, input: &GridInput) -> Vec<GridMark> {
    let multiples = (input.bounds.0 / step_size).ceil() as i64..=(input.bounds.1 / step_size).floor() as i64;
    multiples.take(200).map(|multiple| GridMark { value: multiple as f64 * step_size, step_size }).collect()
}
