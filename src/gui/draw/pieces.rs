//! Paints pieces, with as much detail as their size on the screen can carry.

use egui::emath::Rot2;
use egui::epaint::{TextShape, Vertex};
use egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, TextureId, Vec2, vec2};

use super::sprite::Sprite;
use super::{Sprites, View};
use crate::export::drawing::label_text;
use crate::geometry::{Bounds, Point};
use crate::gui::theme::{INK, NOTCH};
use crate::gui::wording::style_prefix;
use crate::model::{Job, Placement};

/// The size of a piece on the screen, in points, from which its marks are drawn.
const SIZE_FOR_MARKS: f64 = 28.0;
/// An edge would cover a smaller piece.
const SIZE_FOR_EDGES: f64 = 4.0;
/// Among more pieces than this, each must be so many times larger for its edge and marks, which keeps a frame quick.
const CROWD: usize = 250;
const THRIFT_IN_A_CROWD: f64 = 2.2;
/// Below this, a sew line would only blur the edge beside it.
const POINTS_A_MM_FOR_FAINT_LINES: f64 = 0.25;
const MOST_SPIN_WITH_LABEL_DEG: f64 = 5.0;
const LABEL_SIZES: (f64, f64) = (8.0, 14.0);
/// Labels are fitted for the widest font that a reader may have, and the window's is narrower.
const LABEL_GROWTH: f64 = 1.3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::gui) enum Detail {
    Outline,
    Marks,
    /// Marks, and the piece's name and size.
    Titled,
    /// Marks, and the label that the exports print.
    Labelled,
}

#[derive(Clone, Copy)]
pub(in crate::gui) struct Look {
    pub fill: Color32,
    /// Drawn around the piece, above all others.
    pub highlight: Option<Color32>,
}

impl From<Color32> for Look {
    fn from(fill: Color32) -> Self {
        Self { fill, highlight: None }
    }
}

#[derive(Clone, Copy)]
pub(in crate::gui) struct PiecePainter<'a> {
    pub painter: &'a Painter,
    pub sprites: &'a Sprites,
    pub job: &'a Job,
}

/// Where one sprite lies on the screen.
#[derive(Clone, Copy)]
struct OnScreen {
    anchor: Pos2,
    scale: f64,
    /// For a piece that is on its way to its turn.
    spin: Rot2,
}

impl OnScreen {
    fn screen_from_sprite(self, at: Point) -> Pos2 {
        self.anchor + self.spin * vec2((at.x * self.scale) as f32, (-at.y * self.scale) as f32)
    }

    fn line(self, points: &[Point]) -> Vec<Pos2> {
        points.iter().map(|&at| self.screen_from_sprite(at)).collect()
    }
}

impl PiecePainter<'_> {
    pub fn bounds<'p>(self, placements: impl IntoIterator<Item = &'p Placement>) -> Bounds {
        let of_one = |placement: &Placement| self.sprites.bounds(self.job, placement);
        placements.into_iter().map(of_one).fold(Bounds::EMPTY, Bounds::union)
    }

    /// One piece, as large as fits.
    pub fn paint_thumbnail(self, rect: Rect, placement: Placement, look: impl Into<Look>) {
        self.paint(View::fitting(self.bounds([&placement]), rect), Detail::Outline, [(placement, look.into())]);
    }

    pub fn paint(self, view: View, detail: Detail, pieces: impl IntoIterator<Item = (Placement, Look)>) {
        self.paint_spun(view, detail, pieces.into_iter().map(|(placement, look)| (placement, look, 0.0)));
    }

    /// Each piece is turned further about its middle by so many degrees, which needs no sprite of its own.
    pub fn paint_spun(self, view: View, detail: Detail, pieces: impl IntoIterator<Item = (Placement, Look, f64)>) {
        let (mut fills, mut lines, mut highlights) = (Mesh::default(), Vec::new(), Vec::new());
        let prefix = if detail >= Detail::Titled { style_prefix(self.job) } else { "" };
        let pieces = pieces.into_iter();
        let thrift = if pieces.size_hint().0 > CROWD { THRIFT_IN_A_CROWD } else { 1.0 };
        for (placement, look, spin_deg) in pieces {
            let sprite = self.sprites.get(self.job, &placement);
            let anchor = placement.pose.apply(sprite.anchor);
            if !view.rect(sprite.bounds.shifted(anchor)).intersects(self.painter.clip_rect()) {
                continue;
            }
            let spin = Rot2::from_angle(-spin_deg.to_radians() as f32);
            let on_screen = OnScreen { anchor: view.screen_from_fabric(anchor), scale: view.scale, spin };
            let (form, size) = (sprite.form(view.scale), sprite.extent() * view.scale);
            let first = fills.vertices.len() as u32;
            fills.indices.extend(form.triangles.iter().map(|index| first + index));
            form.corners.iter().for_each(|&at| fills.colored_vertex(on_screen.screen_from_sprite(at), look.fill));

            let edge = Stroke::new(if size < SIZE_FOR_MARKS { 0.6 } else { 1.0 }, INK.gamma_multiply(0.85));
            for ring in &form.rings {
                lines.extend((size >= thrift * SIZE_FOR_EDGES).then(|| Shape::closed_line(on_screen.line(ring), edge)));
                highlights.extend(look.highlight.map(|colour| Shape::closed_line(on_screen.line(ring), (2.0, colour))));
            }
            if detail >= Detail::Marks && size >= thrift * SIZE_FOR_MARKS {
                self.add_marks(&mut lines, &sprite, on_screen);
                if spin_deg.abs() < MOST_SPIN_WITH_LABEL_DEG
                    && let Some(label) = self.label(&sprite, &placement, on_screen, (detail, prefix))
                {
                    // On a narrow piece the grain line would run through the text.
                    lines.extend([Shape::rect_filled(label.visual_bounding_rect().shrink(0.5), 0, look.fill), label]);
                }
            }
        }
        self.painter.add(fills);
        self.painter.extend(lines.into_iter().chain(highlights));
    }

    /// Filled with a texture, in which `texel_at` gives the place of each point of the view.
    pub fn paint_in_cloth(self, view: View, placement: &Placement, cloth: TextureId, texel_at: impl Fn(Point) -> Pos2) {
        let sprite = self.sprites.get(self.job, placement);
        let (anchor, form) = (placement.pose.apply(sprite.anchor), sprite.form(view.scale));
        let vertex = |&at: &Point| Vertex {
            pos: view.screen_from_fabric(anchor + at),
            uv: texel_at(anchor + at),
            color: Color32::WHITE,
        };
        let vertices = form.corners.iter().map(vertex).collect();
        self.painter.add(Mesh { indices: form.triangles.clone(), vertices, texture_id: cloth });
        let on_screen = OnScreen { anchor: view.screen_from_fabric(anchor), scale: view.scale, spin: Rot2::IDENTITY };
        self.painter.extend(form.rings.iter().map(|ring| Shape::closed_line(on_screen.line(ring), (1.5, INK))));
    }

    fn add_marks(self, lines: &mut Vec<Shape>, sprite: &Sprite, on_screen: OnScreen) {
        let marks = sprite.marks(self.job.unit);
        let faint = Stroke::new(0.8, INK.gamma_multiply(0.3));
        if on_screen.scale / self.job.unit.in_mm() >= POINTS_A_MM_FOR_FAINT_LINES {
            lines.extend(marks.faint_lines.iter().map(|line| Shape::line(on_screen.line(line), faint)));
        }
        lines.extend(marks.cut_outs.iter().map(|ring| Shape::closed_line(on_screen.line(ring), (1.0, INK))));
        if let [from, tip, barb, _, other_barb] = on_screen.line(&marks.grain_arrow)[..] {
            let stroke = Stroke::new(1.0, INK.gamma_multiply(0.55));
            let [barb, other_barb] = [barb, other_barb].map(|barb| tip + at_least(barb - tip, 5.0));
            lines.extend([from, barb, other_barb].map(|end| Shape::line_segment([end, tip], stroke)));
        }
        lines.extend(marks.open_cuts.iter().map(|line| Shape::line(on_screen.line(line), (1.0, INK))));
        for notch in &marks.notches {
            match on_screen.line(notch)[..] {
                [edge, end] => lines.push(Shape::line_segment([edge, edge + at_least(end - edge, 3.0)], (1.3, NOTCH))),
                ref shape => {
                    lines.extend(shape.array_windows().map(|&ends| Shape::line_segment(ends, (1.3, NOTCH))));
                }
            }
        }
        lines.extend(marks.drill_holes.iter().map(|&(at, radius)| {
            Shape::circle_filled(on_screen.screen_from_sprite(at), (radius * on_screen.scale).max(1.2) as f32, NOTCH)
        }));
    }

    /// The longest text that is legible: the whole label, else the name, else the size.
    fn label(
        self,
        sprite: &Sprite,
        placement: &Placement,
        on_screen: OnScreen,
        (detail, prefix): (Detail, &str),
    ) -> Option<Shape> {
        let piece = self.job.piece(placement.copy.piece);
        let whole = match detail {
            Detail::Labelled => label_text(self.job, placement),
            Detail::Titled => piece.title(),
            Detail::Outline | Detail::Marks => return None,
        };
        [Some(&whole), Some(&piece.name), piece.size.as_ref()].into_iter().flatten().find_map(|text| {
            let text = text.strip_prefix(prefix).unwrap_or(text);
            let label = sprite.label(text);
            // Whole sizes keep the font atlas small.
            let size = (label.height * on_screen.scale * LABEL_GROWTH).min(LABEL_SIZES.1).floor();
            (size >= LABEL_SIZES.0).then(|| {
                let galley = self.painter.layout_no_wrap(text.to_owned(), FontId::proportional(size as f32), INK);
                let corner = on_screen.screen_from_sprite(label.centre) - galley.size() / 2.0;
                let angle = if label.upright { -std::f32::consts::FRAC_PI_2 } else { 0.0 };
                TextShape::new(corner, galley, INK).with_angle_and_anchor(angle, Align2::CENTER_CENTER).into()
            })
        })
    }
}

/// Lengthened if need be, so that a small mark stays visible.
fn at_least(vector: Vec2, length: f32) -> Vec2 {
    vector.normalized() * vector.length().max(length)
}
