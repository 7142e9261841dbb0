//! The tape measure on the marker.

use egui::{Label, Rect, Ui, vec2};

use super::scene::Scene;
use crate::geometry::{Point, norm, point};
use crate::gui::draw::View;
use crate::gui::theme::{BODY, INK, card_frame, palette};
use crate::gui::workspace::Workspace;
use crate::model::Unit;

/// On the screen, in points.
const SNAPPING_REACH: f64 = 7.0;

/// The nearest corner of a piece or edge of the fabric within reach, or else the place itself.
pub(super) fn snapped(at: Point, view: View, scene: &Scene, workspace: &Workspace) -> Point {
    let (job, sprites, reach) = (workspace.job(), &workspace.sprites, SNAPPING_REACH / view.scale);
    let near = scene.placements.iter().filter(|(_, placed)| sprites.bounds(job, placed).grown(reach).contains(at));
    let corners = near.filter_map(|(_, placed)| sprites.corner_nearest(job, placed, at));
    let corner =
        corners.filter(|&corner| norm(corner - at) <= reach).min_by(|&a, &b| norm(a - at).total_cmp(&norm(b - at)));
    let onto =
        |place: f64, edges: [f64; 2]| edges.into_iter().find(|edge| (edge - place).abs() <= reach).unwrap_or(place);
    corner
        .unwrap_or(point(onto(at.x, [0.0, scene.length.unwrap_or(0.0)]), onto(at.y, [0.0, job.fabric.marker_width()])))
}

pub(super) fn measure_ui(ui: &mut Ui, canvas: Rect, view: View, [from, to]: [Point; 2], workspace: &Workspace) {
    let (painter, ends) = (ui.painter_at(canvas), [from, to].map(|end| view.screen_from_fabric(end)));
    // Dark below and bright above, since it crosses both pieces and fabric.
    for (width, colour) in [(4.0, INK), (2.0, palette(ui).warning)] {
        painter.line_segment(ends, (width, colour));
        for end in ends {
            painter.circle_filled(end, width + 1.0, colour);
        }
    }
    let (units, way) = (workspace.units_of(workspace.job()), to - from);
    let step = Unit::Mm.convert(0.01, units.job);
    let [whole, along, across] =
        [norm(way), way.x.abs(), way.y.abs()].map(|length| units.length((length / step).round() * step));
    let galley = painter.layout_no_wrap(format!("{whole} ({along} along, {across} across)"), BODY, palette(ui).strong);
    let size = galley.size() + vec2(14.0, 8.0);
    let plate = Rect::from_center_size(canvas.shrink2(size / 2.0).clamp(ends[1] - vec2(0.0, 24.0)), size);
    painter.add(card_frame(ui).inner_margin(0).paint(plate));
    ui.place(plate, Label::new(galley));
}
