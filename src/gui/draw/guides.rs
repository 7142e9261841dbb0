//! What the fabric's rules add to a marker: the repeat, the margins, flaws, the fold and the greatest length.

use egui::{Align2, Painter, Shape, Ui};

use super::View;
use crate::export::guides::guides;
use crate::export::layers::Layer;
use crate::geometry::point;
use crate::gui::theme::{SMALL, palette};
use crate::model::Job;

/// Painted over the pieces, faintly, since that is where stripes must be seen to meet.
pub(in crate::gui) fn paint_guides(ui: &Ui, painter: &Painter, view: View, job: &Job, length: f64) {
    let (palette, fabric) = (palette(ui), &job.fabric);
    // A repeat that is out of range is refused elsewhere, and must not be counted out here.
    for (layer, line) in if fabric.check(job.unit).is_ok() { guides(fabric, length) } else { Vec::new() } {
        let points = view.line(&line.points);
        match layer {
            Layer::Repeat => {
                painter.line(points, (1.0, egui::Color32::from_gray(90).gamma_multiply(0.45)));
            }
            Layer::Margins => {
                painter.add(Shape::closed_line(points, (1.0, palette.weak)));
            }
            _ => {}
        }
    }
    for flaw in &fabric.flaws {
        painter.rect_filled(view.rect(flaw.bounds()), 0, palette.bad.gamma_multiply(0.35));
        painter.add(Shape::closed_line(view.line(flaw.points()), (1.5, palette.bad)));
    }
    let named = |ends: [_; 2], name: &str, align, colour| {
        painter.line(view.line(&ends), (2.0, colour));
        painter.text(view.screen_from_fabric(ends[0]) + egui::vec2(0.0, 3.0), align, name, SMALL, colour);
    };
    if fabric.folded {
        named([point(0.0, 0.0), point(length, 0.0)], "Fold", Align2::LEFT_TOP, palette.accent);
    }
    if let Some(limit) = fabric.greatest_length {
        let ends = [point(limit, 0.0), point(limit, fabric.marker_width())];
        named(ends, "Greatest length", Align2::RIGHT_TOP, palette.warning);
    }
}
