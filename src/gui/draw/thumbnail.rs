//! A whole marker as a small picture, so that a list of runs costs no more than a list of images.

use egui::{ColorImage, Context, Pos2, Rect, TextureHandle, TextureOptions, Vec2};
use resvg::tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::{Cloth, Fills, Sprites, View};
use crate::gui::theme::INK;
use crate::project::CheckedMarker;

/// Fits in `size` points, with room for a screen of twice the usual density.
pub(in crate::gui) fn marker_texture(
    context: &Context,
    sprites: &Sprites,
    checked: &CheckedMarker,
    size: Vec2,
) -> TextureHandle {
    let (job, marker) = (checked.job(), checked.marker());
    let fabric = Cloth::under(marker, job).bounds();
    let pixels = View::fitting(fabric, Rect::from_min_size(Pos2::ZERO, 2.0 * size)).rect(fabric).size().ceil();
    let view = View::fitting(fabric, Rect::from_min_size(Pos2::ZERO, pixels));
    let (fills, mut paint) = (Fills::by_piece(job), Paint::default());
    let image = Pixmap::new(pixels.x as u32, pixels.y as u32).map(|mut pixmap| {
        pixmap.fill(Color::from_rgba8(128, 132, 140, 50));
        for placement in &marker.placements {
            let sprite = sprites.get(job, placement);
            let (anchor, mut path) = (placement.pose.apply(sprite.anchor), PathBuilder::new());
            for ring in &sprite.form(view.scale).rings {
                let mut corners = ring.iter().map(|&at| view.screen_from_fabric(at + anchor));
                if let Some(first) = corners.next() {
                    path.move_to(first.x, first.y);
                }
                corners.for_each(|at| path.line_to(at.x, at.y));
                path.close();
            }
            let Some(path) = path.finish() else { continue };
            let fill = fills.of_piece(placement.copy.piece);
            paint.set_color_rgba8(fill.r(), fill.g(), fill.b(), 255);
            pixmap.fill_path(&path, &paint, FillRule::EvenOdd, Transform::identity(), None);
            paint.set_color_rgba8(INK.r(), INK.g(), INK.b(), 170);
            pixmap.stroke_path(&path, &paint, &Stroke::default(), Transform::identity(), None);
        }
        ColorImage::from_rgba_premultiplied([pixmap.width() as usize, pixmap.height() as usize], pixmap.data())
    });
    context.load_texture("run", image.unwrap_or_else(|| ColorImage::filled([1, 1], INK)), TextureOptions::LINEAR)
}
