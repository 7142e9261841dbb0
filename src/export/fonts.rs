//! The system's fonts, for pictures and for characters that a format's own font lacks.

use std::sync::LazyLock;

use resvg::usvg::fontdb::{self, Database, Family, Query};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, MetadataProvider};

use super::layers::Line;
use crate::geometry::{Point, point};

const SANS_SERIF_FAMILIES: [&str; 6] =
    ["Arial", "Helvetica", "Liberation Sans", "DejaVu Sans", "Noto Sans", "Segoe UI"];
/// A curve of a glyph becomes this many straight lines.
const CURVE_STEPS: u8 = 5;

pub(super) static SYSTEM_FONTS: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    let families = || fonts.faces().flat_map(|face| &face.families).map(|(name, _)| name.as_str());
    let usual = SANS_SERIF_FAMILIES.into_iter().find(|usual| families().any(|family| family == *usual));
    let family = usual.or(families().next()).unwrap_or_default().to_owned();
    fonts.set_sans_serif_family(family);
    fonts
});

/// A character's shape in ems, with the pen's start on the baseline at (0, 0).
#[derive(Default)]
pub(super) struct Glyph {
    pub advance: f64,
    /// Filled by the non-zero rule.
    pub rings: Vec<Vec<Point>>,
}

impl Glyph {
    /// From the plainest system font that has the character, else an empty frame.
    pub fn of(character: char) -> Self {
        let usual = SYSTEM_FONTS.query(&Query { families: &[Family::SansSerif], ..Query::default() });
        let mut faces: Vec<_> = SYSTEM_FONTS.faces().collect();
        faces.sort_by_key(|face| {
            (Some(face.id) != usual, face.style != fontdb::Style::Normal, face.weight.0.abs_diff(400))
        });
        let from_face = |id| SYSTEM_FONTS.with_face_data(id, |data, index| Self::from_font(data, index, character))?;
        faces.into_iter().find_map(|face| from_face(face.id)).unwrap_or_else(|| {
            let frame =
                |inset: f64| Line::rectangle(point(0.08 + inset, inset), point(0.57 - inset, 0.7 - inset)).points;
            Self { advance: 0.65, rings: vec![frame(0.0), frame(0.05).into_iter().rev().collect()] }
        })
    }

    fn from_font(data: &[u8], index: u32, character: char) -> Option<Self> {
        let font = FontRef::from_index(data, index).ok()?;
        let (id, unscaled, plain) = (font.charmap().map(character)?, Size::unscaled(), LocationRef::default());
        let mut glyph =
            Self { advance: font.glyph_metrics(unscaled, plain).advance_width(id)?.into(), rings: Vec::new() };
        font.outline_glyphs().get(id)?.draw(DrawSettings::unhinted(unscaled, plain), &mut glyph).ok()?;
        let em = f64::from(font.metrics(unscaled, plain).units_per_em.max(1));
        glyph.advance /= em;
        glyph.rings.iter_mut().flatten().for_each(|at| *at = *at / em);
        Some(glyph)
    }

    /// Appends the Bézier curve from the pen through these control points, by de Casteljau's rule.
    fn curve<const N: usize>(&mut self, controls: [(f32, f32); N]) {
        let Some(ring) = self.rings.last_mut() else { return };
        let controls = controls.map(|(x, y)| point(x.into(), y.into()));
        let hull: Vec<Point> = ring.last().into_iter().chain(&controls).copied().collect();
        let steps = if N == 1 { 1 } else { CURVE_STEPS };
        for share in (1..=steps).map(|step| f64::from(step) / f64::from(steps)) {
            let mut points = hull.clone();
            while points.len() > 1 {
                points = points.windows(2).map(|pair| pair[0] + (pair[1] - pair[0]) * share).collect();
            }
            ring.extend(points);
        }
    }
}

impl OutlinePen for Glyph {
    fn move_to(&mut self, x: f32, y: f32) {
        self.rings.push(vec![point(x.into(), y.into())]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.curve([(x, y)]);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        self.curve([(control_x, control_y), (x, y)]);
    }

    fn curve_to(&mut self, first_x: f32, first_y: f32, second_x: f32, second_y: f32, x: f32, y: f32) {
        self.curve([(first_x, first_y), (second_x, second_y), (x, y)]);
    }

    fn close(&mut self) {}
}
