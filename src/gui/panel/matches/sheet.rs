//! One garment's pieces, each hand once, on which the user clicks a point and then its mate.

use egui::{Align2, Painter, Role, Sense, Ui, WidgetInfo, vec2};

use super::join::{Join, hand_title};
use crate::geometry::{Point, nearest_among, norm};
use crate::gui::draw::{Camera, Detail, Fills, PiecePainter, View, in_rows, paint_match_point};
use crate::gui::theme::{BODY, RADIUS, SMALL, palette};
use crate::gui::workspace::Workspace;
use crate::model::{Job, PieceCopy, PiecePoint, Placement};

/// A click within this many points of a mark, a corner or an edge picks that.
const SNAP: f64 = 7.0;

#[derive(Default)]
pub(super) struct Sheet {
    camera: Camera,
    /// The point that waits for its mate.
    first: Option<PiecePoint>,
}

impl Sheet {
    pub fn is_pointing(&self) -> bool {
        self.first.is_some()
    }

    pub fn let_go(&mut self) {
        self.first = None;
    }

    /// Returns two points once the second is clicked.
    pub fn ui(&mut self, ui: &mut Ui, garment: &Job, joins: &[Join], workspace: &Workspace) -> Option<[PiecePoint; 2]> {
        let (canvas, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The pieces to match"));
        painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
        // Whole and unshrunk, since the points are kept as drawn.
        let (job, sprites, ink) = (workspace.state().pattern(), &workspace.sprites, palette(ui).strong);
        let placements = in_rows(sprites, job, &hands_of(garment), canvas.rect.aspect_ratio());
        let (drawing, fills) = (PiecePainter { painter: &painter, sprites, job }, Fills::by_piece(job));
        let view = self.camera.steer(ui, &canvas, View::fitting(drawing.bounds(&placements), canvas.rect.shrink(30.0)));
        drawing.paint(view, Detail::Marks, placements.iter().map(|it| (*it, fills.of_piece(it.copy.piece).into())));
        for placed in &placements {
            let (below, title) = (
                view.rect(drawing.bounds([placed])).center_bottom(),
                hand_title(garment, job.piece(placed.copy.piece), placed.copy.mirrored),
            );
            painter.text(below + vec2(0.0, 1.0), Align2::CENTER_TOP, title, SMALL, palette(ui).weak);
        }
        let on_sheet = |end: PiecePoint| {
            let placed = placements.iter().find(|it| (it.copy.piece, it.copy.mirrored) == (end.piece, end.mirrored))?;
            Some(view.screen_from_fabric(placed.pose.apply(end.point)))
        };
        for join in joins {
            let ends = join.ends.iter().map(|(piece, end)| PiecePoint {
                piece: piece.id,
                mirrored: end.mirrored,
                point: end.point,
            });
            paint_join(&painter, ends.filter_map(on_sheet).collect(), &join.number.to_string(), ink);
        }

        let hint =
            if self.first.is_some() { "Now click its mate on another piece" } else { "Click a point of a piece" };
        painter.text(canvas.rect.center_top() + vec2(0.0, 6.0), Align2::CENTER_TOP, hint, BODY, palette(ui).accent);
        let pointer = canvas.hover_pos().or(canvas.interact_pointer_pos());
        let pointed = pointer
            .and_then(|at| self.point_at(view.fabric_from_screen(at), SNAP / view.scale, &placements, workspace));
        let loose_end = pointed.and_then(on_sheet).or(pointer.filter(|_| self.first.is_some()));
        paint_join(&painter, self.first.and_then(on_sheet).into_iter().chain(loose_end).collect(), "", ink);
        if !canvas.clicked() {
            return None;
        }
        let first = self.first.take();
        self.first = pointed.filter(|_| first.is_none());
        Some([first?, pointed?])
    }

    /// On the other hand of the first point's piece, that same point attracts most.
    fn point_at(&self, at: Point, reach: f64, placements: &[Placement], workspace: &Workspace) -> Option<PiecePoint> {
        let (job, sprites) = (workspace.state().pattern(), &workspace.sprites);
        let mut near = placements.iter().filter(|placed| sprites.bounds(job, placed).grown(reach).contains(at));
        let on_piece = |placed: &Placement| {
            let (piece, drawn) = (job.piece(placed.copy.piece), placed.pose.inverse().apply(at));
            let twin = Vec::from_iter(self.first.filter(|first| first.piece == piece.id).map(|first| first.point));
            let attractions =
                [twin, piece.landmarks(), piece.outline.points().to_vec(), vec![piece.nearest_on_edge(drawn)]];
            let mut nearest =
                attractions.into_iter().filter(|points| !points.is_empty()).map(|points| nearest_among(points, drawn));
            let free = sprites.covers(job, placed, at).then_some(drawn);
            let point = nearest.find(|&snapped| norm(snapped - drawn) <= reach).or(free)?;
            Some(PiecePoint { piece: piece.id, mirrored: placed.copy.mirrored, point })
        };
        near.find_map(on_piece)
    }
}

fn hands_of(garment: &Job) -> Vec<PieceCopy> {
    let hands = garment.pieces.iter().flat_map(|piece| {
        let counts = [(false, piece.quantity().as_drawn), (true, piece.quantity().mirrored)];
        counts
            .into_iter()
            .filter(|&(_, count)| count > 0)
            .map(|(mirrored, _)| PieceCopy { mirrored, ..PieceCopy::first_of(piece.id) })
    });
    hands.collect()
}

fn paint_join(painter: &Painter, ends: Vec<egui::Pos2>, name: &str, colour: egui::Color32) {
    painter.extend(egui::Shape::dashed_line(&ends, (1.5, colour), 6.0, 4.0));
    for end in ends {
        paint_match_point(painter, end);
        painter.text(end + vec2(7.0, -5.0), Align2::LEFT_BOTTOM, name, BODY, colour);
    }
}
