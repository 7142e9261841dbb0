//! What a marker lies on: its length of roll, or its row of sheets.

use egui::{Align2, Color32, Mesh, Painter, Shape, Ui, vec2};
use geo::{LineString, Polygon, TriangulateEarcut};

use super::{View, fabric_bounds, paint_fabric};
use crate::geometry::{Bounds, Point, point};
use crate::gui::theme::{SMALL, palette};
use crate::model::{Job, LaidSheet, Marker, SheetId};

/// A sheet that is narrower than this on the screen has no room for its name.
const LEAST_POINTS_FOR_A_NAME: f32 = 60.0;

pub(in crate::gui) struct Cloth {
    length: f64,
    width: f64,
    /// Empty on a roll.
    pub row: Vec<LaidSheet>,
    /// So many of those the marker reaches. The others are spare.
    reached: usize,
}

impl Cloth {
    /// With no `sheets` it is a strip, whatever the job's fabric.
    pub fn new(job: &Job, length: f64, sheets: Option<&[SheetId]>, spares: usize) -> Self {
        let row = sheets.map_or_else(Vec::new, |named| job.fabric.sheets_to(named, length, spares));
        let reached = row.iter().take_while(|sheet| sheet.bounds.min.x < length).count();
        Self { length, width: job.fabric.marker_width(), row, reached }
    }

    pub fn under(marker: &Marker, job: &Job) -> Self {
        Self::new(job, marker.length, Some(&marker.sheets), 0)
    }

    pub fn bounds(&self) -> Bounds {
        fabric_bounds(self.row.last().map_or(self.length, |last| last.bounds.max.x), self.width)
    }

    pub fn paint(&self, ui: &Ui, painter: &Painter, view: View) {
        if self.row.is_empty() {
            return paint_fabric(ui, painter, view, self.bounds());
        }
        for (index, sheet) in self.in_view(painter, view) {
            let is_faint = index >= self.reached && self.reached > 0;
            let fill = palette(ui).fabric.gamma_multiply(if is_faint { 0.35 } else { 1.0 });
            paint_area(painter, view, &sheet.outline, &sheet.holes, fill, palette(ui).weak.gamma_multiply(0.7));
            sheet.flaws.iter().for_each(|flaw| paint_flaw(ui, painter, view, flaw));
        }
    }

    /// Under each sheet. Those that have pieces are numbered as their exports are.
    pub fn paint_names(&self, ui: &Ui, painter: &Painter, view: View, job: &Job, is_used: &[bool]) {
        for (index, sheet) in self.in_view(painter, view) {
            let (rect, number) = (view.rect(sheet.bounds), is_used[..=index].iter().filter(|&&used| used).count());
            let name = match (is_used[index], job.fabric.is_split_roll()) {
                (true, true) => format!("Marker {number}"),
                (true, false) => format!("{number}. {}", sheet.title),
                (false, true) => continue,
                (false, false) => sheet.title.clone(),
            };
            if rect.width() >= LEAST_POINTS_FOR_A_NAME {
                let (at, colour) = (view.screen_from_fabric(point(sheet.bounds.min.x, 0.0)), palette(ui).weak);
                let below = painter.with_clip_rect(painter.clip_rect().intersect(rect.expand2(vec2(0.0, 1e4))));
                below.text(
                    at + vec2(if job.fabric.spreading.is_doubled() { 34.0 } else { 0.0 }, 3.0),
                    Align2::LEFT_TOP,
                    name,
                    SMALL,
                    colour,
                );
            }
        }
    }

    pub fn in_view(&self, painter: &Painter, view: View) -> impl Iterator<Item = (usize, &LaidSheet)> {
        let visible = painter.clip_rect().expand(20.0);
        self.row.iter().enumerate().filter(move |(_, sheet)| visible.intersects(view.rect(sheet.bounds)))
    }
}

pub(in crate::gui) fn paint_flaw(ui: &Ui, painter: &Painter, view: View, flaw: &[Point]) {
    paint_area(painter, view, flaw, &[], palette(ui).bad.gamma_multiply(0.35), palette(ui).bad);
}

/// An outline of any form, with holes.
pub(in crate::gui) fn paint_area(
    painter: &Painter,
    view: View,
    outline: &[Point],
    holes: &[Vec<Point>],
    fill: Color32,
    edge: Color32,
) {
    let ring = |ring: &[Point]| LineString::from(ring.to_vec());
    let filling = Polygon::new(ring(outline), holes.iter().map(|hole| ring(hole)).collect()).earcut_triangulation();
    let mut mesh = Mesh::default();
    filling.vertices.into_iter().for_each(|at| mesh.colored_vertex(view.screen_from_fabric(at.into()), fill));
    mesh.indices.extend(filling.triangle_indices.into_iter().map(|index| index as u32));
    painter.add(mesh);
    for ring in holes.iter().map(Vec::as_slice).chain([outline]) {
        painter.add(Shape::closed_line(view.line(ring), (1.0, edge)));
    }
}
