//! Efficiency against time.

use egui::Ui;
use egui_plot::Points;

use crate::gui::plots::{curve, still_plot};
use crate::gui::run::Record;
use crate::gui::theme::palette;
use crate::gui::widgets::small;

pub(super) fn chart_ui(ui: &mut Ui, record: &Record) {
    // A label at the top of the axis stands half its height above the plot.
    ui.spacing_mut().item_spacing.y = 7.0;
    ui.label(small(ui, "The last run's efficiency against time"));
    let last = record.curve.last().map(|&[seconds, percent]| [record.seconds.max(seconds), percent]);
    let steps = record.curve.windows(2).flat_map(|pair| [pair[0], [pair[1][0], pair[0][1]]]);
    let line: Vec<[f64; 2]> = steps.chain(record.curve.last().copied()).chain(last).collect();
    // The first marker is far below the rest, and would flatten them.
    let lowest = record.curve.get(1).or(record.curve.first()).map_or(60.0, |[_, percent]| *percent);
    let [seconds, highest] = last.unwrap_or([10.0, 90.0]);
    let margin = (0.15 * (highest - lowest)).max(0.5);
    let colour = palette(ui).accent;
    still_plot(ui, "efficiency", ui.available_height(), [" s", "%"]).show(ui, |plot| {
        plot.set_plot_bounds_x(0.0..=seconds.max(0.01) * 1.08);
        plot.set_plot_bounds_y(lowest - margin..=highest + margin);
        plot.line(curve(line, colour, 1.5));
        plot.points(Points::new("", Vec::from_iter(last)).color(colour).radius(2.5));
    });
}
