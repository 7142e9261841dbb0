//! A whole marker on its fabric, for the views that only show one.

use egui::{Rect, Ui};

use super::{Cloth, Detail, Fills, PiecePainter, Sprites, View};
use crate::geometry::{Bounds, point};
use crate::project::CheckedMarker;

/// In a smaller picture, drill holes would hide their pieces.
const LEAST_HEIGHT_FOR_MARKS: f32 = 80.0;

/// From the top left of `canvas`, at the scale at which `room` fills that.
pub(in crate::gui) fn paint_marker(ui: &Ui, canvas: Rect, room: Bounds, checked: &CheckedMarker, sprites: &Sprites) {
    let (job, marker, painter) = (checked.job(), checked.marker(), ui.painter_at(canvas.expand(4.0)));
    let width = job.fabric.marker_width();
    let view = View::pinning(point(0.0, width), canvas.left_top(), View::fitting(room, canvas).scale);
    Cloth::under(marker, job).paint(ui, &painter, view);
    let fills = Fills::by_piece(job);
    let pieces = marker.placements.iter().map(|placed| (*placed, fills.of_piece(placed.copy.piece).into()));
    let detail = if canvas.height() < LEAST_HEIGHT_FOR_MARKS { Detail::Outline } else { Detail::Labelled };
    PiecePainter { painter: &painter, sprites, job }.paint(view, detail, pieces);
}
