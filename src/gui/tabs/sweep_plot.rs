//! A sweep's two lines, with a dot for each seed.

use egui::{CursorIcon, FontId, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, Points, VLine};

use crate::gui::plots::{curve, marks_every, still_plot};
use crate::gui::sweep::{Measure, Series};
use crate::gui::theme::palette;

/// The values lie evenly apart, whatever they are. Returns the index of the one that was clicked.
pub(super) fn sweep_plot_ui(
    ui: &mut Ui,
    height: f32,
    labels: &[&str],
    lines: &[Series; 2],
    present: Option<usize>,
) -> Option<usize> {
    let palette = palette(ui);
    let unit = match lines[0].measure {
        Measure::Efficiency => "%".to_owned(),
        Measure::PerGarment(cloth) => format!(" {}", cloth.symbol()),
    };
    let index_at = |x: f64| Some(x.round() as usize).filter(|&index| x > -0.5 && index < labels.len());
    let label =
        move |mark: GridMark, _: &_| index_at(mark.value).map_or(String::new(), |index| labels[index].to_owned());
    let axis = AxisHints::new_x().formatter(label).label_spacing(1.0..=2.0).min_thickness(16.0);
    let plot = still_plot(ui, "sweep", height, ["", &unit])
        .custom_x_axes(vec![axis.tick_label_font(FontId::proportional(11.0)).tick_label_color(palette.text)])
        .x_grid_spacer(|input: GridInput| marks_every(1.0, &input))
        .label_formatter(|_| None)
        .show_crosshair(false);
    let figures = || lines.iter().flat_map(|line| &line.figures).flatten().copied();
    let (lowest, highest) = (figures().reduce(f64::min).unwrap_or(0.0), figures().reduce(f64::max).unwrap_or(1.0));
    let margin = 0.1 * (highest - lowest).max(0.01 * highest);

    let shown = plot.show(ui, |plot| {
        plot.set_plot_bounds_x(-0.5..=labels.len() as f64 - 0.5);
        plot.set_plot_bounds_y(lowest - margin..=highest + margin);
        let pointer = plot.pointer_coordinate().filter(|_| plot.response().hovered());
        let pointed = pointer.and_then(|at| index_at(at.x)).filter(|&index| lines[1].mean(index).is_some());
        for (index, colour) in [(present, palette.weak), (pointed, palette.strong)] {
            if let Some(index) = index {
                plot.vline(VLine::new("", index as f64).color(colour).width(1.0));
            }
        }
        for (line, colour) in lines.iter().zip([palette.warning, palette.accent]) {
            let means: Vec<[f64; 2]> = (0..labels.len()).filter_map(|at| Some([at as f64, line.mean(at)?])).collect();
            let seeds =
                line.figures.iter().enumerate().flat_map(|(at, all)| all.iter().map(move |&one| [at as f64, one]));
            plot.points(Points::new("", seeds.collect::<Vec<_>>()).color(colour.gamma_multiply(0.6)).radius(2.0));
            plot.line(curve(means.clone(), colour, 1.5));
            plot.points(Points::new("", means).color(colour).radius(4.0));
        }
        pointed
    });
    let response = shown.response.accessible_name("The sweep's plot").on_hover_cursor(CursorIcon::PointingHand);
    shown.inner.filter(|_| response.clicked())
}
