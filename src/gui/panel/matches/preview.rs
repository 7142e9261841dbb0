//! Two matched pieces, put together at their points, each with the pattern that it has where it lies on the marker.

use egui::{Color32, ColorImage, Role, Sense, TextureHandle, TextureOptions, Ui, WidgetInfo, pos2};

use super::join::Join;
use crate::geometry::{Bounds, Point, Pose};
use crate::gui::draw::{PiecePainter, View, paint_match_point};
use crate::gui::theme::{RADIUS, palette};
use crate::gui::widgets::small;
use crate::gui::workspace::Workspace;
use crate::model::{Fabric, Job, Placement, Repeat};

/// The view reaches so many repeats to each side of the point.
const REPEATS_SHOWN: f64 = 2.2;
const TEXELS: usize = 64;

#[derive(Default)]
pub(super) struct Preview {
    /// With whether it is even.
    cloth: Option<(bool, TextureHandle)>,
}

impl Preview {
    pub fn ui(&mut self, ui: &mut Ui, garment: &Job, join: &Join, workspace: &Workspace) {
        let (fabric, on_marker) = (&garment.fabric, poses_on_marker(garment, join, workspace));
        ui.label(small(
            ui,
            format!(
                "Match {}, {}",
                join.number,
                match on_marker {
                    Some(_) => "as the marker on view cuts it",
                    None => "as it is meant; this size is not on the marker",
                }
            ),
        ));
        let (canvas, painter) = ui.allocate_painter(ui.available_size(), Sense::hover());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The match on the cloth's pattern"));
        painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
        let periods = [fabric.repeat_along, fabric.repeat_across].into_iter().flatten().map(|repeat| repeat.period);
        let reach = (REPEATS_SHOWN * periods.fold(0.0, f64::max)).max(fabric.width / 12.0);
        let view = View::fitting(Bounds::of([Point::zero()]).grown(reach), canvas.rect);
        let (job, cloth) = (workspace.state().pattern(), self.cloth(ui, fabric.is_repeat_even));

        let mut largest_first = Vec::from_iter(join.ends.iter().enumerate());
        largest_first.sort_by(|(_, a), (_, b)| b.0.area().total_cmp(&a.0.area()));
        for (index, end) in largest_first {
            let on_grain = end.0.on_grain(end.1.mirrored);
            let shown = Placement { copy: Join::copy_of(end), pose: on_grain.shifted(-on_grain.apply(end.1.point)) };
            let on_fabric = |at: Point| match &on_marker {
                Some(poses) => fabric.laid(poses[index], shown.pose.inverse().apply(at)),
                None => at,
            };
            let painter = PiecePainter { painter: &painter, sprites: &workspace.sprites, job };
            painter.paint_in_cloth(view, &shown, cloth, |at| texel_at(fabric, on_fabric(at)));
        }
        paint_match_point(&painter, view.screen_from_fabric(Point::zero()));
    }

    /// Stands in for the real cloth, of which only the repeat is known.
    fn cloth(&mut self, ui: &Ui, is_even: bool) -> egui::TextureId {
        self.cloth.take_if(|(was_even, _)| *was_even != is_even);
        let woven = || {
            let thread = |texel: usize| match if is_even { texel.min(TEXELS - 1 - texel) } else { texel } {
                0..10 => [40, 70, 140],
                15..18 => [200, 50, 50],
                _ => [240, 236, 224],
            };
            let texel = |index: usize| {
                let (weft, warp) = (thread(index % TEXELS), thread(index / TEXELS));
                let [red, green, blue] = [0, 1, 2].map(|part| u8::midpoint(weft[part], warp[part]));
                Color32::from_rgb(red, green, blue)
            };
            let image = ColorImage::new([TEXELS; 2], (0..TEXELS * TEXELS).map(texel).collect());
            (is_even, ui.load_texture("cloth", image, TextureOptions::LINEAR_REPEAT))
        };
        self.cloth.get_or_insert_with(woven).1.id()
    }
}

fn texel_at(fabric: &Fabric, at: Point) -> egui::Pos2 {
    let share = |repeat: Option<Repeat>, place: f64| repeat.map_or(0.5, |it| (place - it.offset) / it.period) as f32;
    pos2(share(fabric.repeat_along, at.x), share(fabric.repeat_across, at.y))
}

/// Of the join's pieces in the size's first garment, if the marker on view is of this fabric and has them all.
fn poses_on_marker(garment: &Job, join: &Join, workspace: &Workspace) -> Option<Vec<Pose>> {
    let placements = &workspace.marker().filter(|it| it.job().fabric.id == garment.fabric.id)?.marker().placements;
    let pose_of = |end| {
        let mut copy = Join::copy_of(end);
        copy.mirrored &= !garment.fabric.spreading.is_doubled();
        placements.iter().find(|placed| placed.copy == copy).map(|placed| placed.pose)
    };
    join.ends.iter().map(pose_of).collect()
}
