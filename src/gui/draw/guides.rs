//! What the fabric's rules add to a marker: the repeat, the margins, flaws, the fold and the greatest length.

use egui::{Align2, Color32, Painter, Pos2, Shape, Ui, vec2};

use super::{Cloth, Sprites, View};
use crate::export::guides::{guides, match_points, sheet_guides, splice_marks};
use crate::export::layers::Layer;
use crate::geometry::point;
use crate::gui::theme::{SMALL, palette};
use crate::model::{Job, Placement, Spreading};

const MATCH_POINT: Color32 = Color32::from_rgb(0, 0x78, 0x3c);
const SPLICE: Color32 = Color32::from_rgb(0xb0, 0x50, 0xd8);

/// Painted over the pieces, faintly, since that is where stripes must be seen to meet.
pub(in crate::gui) fn paint_guides(ui: &Ui, painter: &Painter, view: View, job: &Job, length: f64, cloth: &Cloth) {
    let (palette, fabric) = (palette(ui), &job.fabric);
    // A repeat that is out of range is refused elsewhere, and must not be counted out here.
    let lines = match (fabric.check(job.unit), cloth.row.is_empty()) {
        (Err(_), _) => Vec::new(),
        (Ok(()), true) => guides(fabric, length),
        (Ok(()), false) => cloth.in_view(painter, view).flat_map(|(_, sheet)| sheet_guides(fabric, sheet)).collect(),
    };
    for (layer, line) in lines {
        let points = view.line(&line.points);
        match layer {
            Layer::Repeat => {
                painter.line(points, (1.0, Color32::from_gray(90).gamma_multiply(0.45)));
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
        painter.text(view.screen_from_fabric(ends[0]) + vec2(0.0, 3.0), align, name, SMALL, colour);
    };
    if fabric.spreading == Spreading::Tubular {
        named([point(0.0, fabric.width), point(length, fabric.width)], "Fold", Align2::RIGHT_TOP, palette.accent);
    }
    if fabric.spreading.is_doubled() {
        named([point(0.0, 0.0), point(length, 0.0)], "Fold", Align2::LEFT_TOP, palette.accent);
    }
    if let Some(limit) = fabric.greatest_length.filter(|_| !fabric.is_in_sheets()) {
        let ends = [point(limit, 0.0), point(limit, fabric.marker_width())];
        named(ends, "Greatest length", Align2::RIGHT_TOP, palette.warning);
    }
}

/// What follows from where the pieces lie: their match points, and the splices.
pub(in crate::gui) fn paint_marks(
    painter: &Painter,
    view: View,
    job: &Job,
    placed: &[Placement],
    length: f64,
    sprites: &Sprites,
) {
    for at in placed.iter().flat_map(|placement| match_points(job, placement)) {
        paint_match_point(painter, view.screen_from_fabric(at));
    }
    let splices = job.splices(placed.iter().map(|placement| sprites.bounds(job, placement)), length);
    // Each marker of a split roll has its own, on its export.
    for mark in splices.into_iter().filter(|_| !job.fabric.is_in_sheets()).flat_map(|splice| splice_marks(splice, job))
    {
        painter.line(view.line(&mark.points), (2.5, SPLICE));
    }
}

pub(in crate::gui) fn paint_match_point(painter: &Painter, at: Pos2) {
    painter.circle(at, 4.0, Color32::WHITE, (1.5, MATCH_POINT));
    for arm in [vec2(7.0, 0.0), vec2(0.0, 7.0)] {
        painter.line_segment([at - arm, at + arm], (1.0, MATCH_POINT));
    }
}
