use egui::{Shape, Stroke, StrokeKind, Ui};

use super::View;
use crate::geometry::{Bounds, Point, point};
use crate::gui::theme::palette;

pub(in crate::gui) fn fabric_bounds(length: f64, width: f64) -> Bounds {
    Bounds { min: Point::zero(), max: point(length, width) }
}

/// The fabric up to the marker's end, and faintly on from there to the painter's edge.
pub(in crate::gui) fn paint_fabric(ui: &Ui, painter: &egui::Painter, view: View, used: Bounds) {
    let (palette, rect) = (palette(ui), view.rect(used));
    // Zoomed far in, the corners lie beyond what the tessellator handles well.
    let near = painter.clip_rect().expand(4.0);
    let unused = rect.with_min_x(rect.right()).with_max_x(near.right());
    painter.rect_filled(unused.intersect(near), 0, palette.fabric.gamma_multiply(0.35));
    painter.rect(rect.intersect(near), 0, palette.fabric, Stroke::new(1.0, palette.line), StrokeKind::Outside);
    let end = rect.expand(5.0).intersect(near).y_range();
    painter.add(Shape::vline(rect.right() + 1.0, end, Stroke::new(1.5, palette.accent)));
}
