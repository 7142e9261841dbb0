//! PNG: the SVG, rendered.

use std::sync::LazyLock;

use image::ImageEncoder;
use image::codecs::png::PngEncoder;
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree};

use super::drawing::Drawing;
use super::fonts::SYSTEM_FONTS;
use crate::model::{Error, ErrorKind};

/// Pixels across the fabric, unless the marker is so long that the picture would exceed the next.
const PIXELS_ACROSS: f64 = 2000.0;
/// Many viewers open nothing longer.
const MOST_PIXELS_ALONG: f64 = 16_000.0;
const LINE_PIXELS: f64 = 1.6;
const MARGIN_PIXELS: f64 = 8.0;

static FONTS: LazyLock<FontdbResolver> = LazyLock::new(|| FontdbResolver::new(|| SYSTEM_FONTS.clone()));

pub(super) fn write(drawing: &Drawing) -> Result<Vec<u8>, Error> {
    let failed = |cause: &dyn std::fmt::Display| {
        ErrorKind::Unwritable.error(format!("the picture failed: {cause}"), "Export SVG")
    };
    let length = drawing.leader + drawing.length;
    let pixels_from_mm = (PIXELS_ACROSS / drawing.width).min(MOST_PIXELS_ALONG / length);
    // A plotter wants hairlines alone, but in a picture the pieces must stand out from the waste.
    let pen = LINE_PIXELS / pixels_from_mm;
    let style = format!("#cut path {{ fill: #dce8f6 }} #cut, #notches, #grain {{ stroke-width: {pen} }}");
    let options = Options { style_sheet: Some(style), ..Options::default() };
    let resolvers = Resolvers { font: &*FONTS, ..Resolvers::default() };
    let tree =
        Tree::from_str(&super::svg::write(drawing, false), &options, &resolvers).map_err(|cause| failed(&cause))?;

    let [along, across] = [length, drawing.width].map(|mm| (mm * pixels_from_mm + 2.0 * MARGIN_PIXELS).round() as u32);
    let mut pixmap = Pixmap::new(along, across).ok_or_else(|| failed(&"it has no area"))?;
    pixmap.fill(Color::WHITE);
    let scale = (drawing.width * pixels_from_mm) as f32 / tree.size().height();
    let margin = MARGIN_PIXELS as f32;
    resvg::render(&tree, Transform::from_row(scale, 0.0, 0.0, scale, margin, margin), &mut pixmap.as_mut());

    let mut bytes = Vec::new();
    let encoded = PngEncoder::new(&mut bytes).write_image(pixmap.data(), along, across, image::ColorType::Rgba8.into());
    encoded.map(|()| bytes).map_err(|cause| failed(&cause))
}
