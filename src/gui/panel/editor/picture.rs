//! The chosen pieces as they are drawn, on which the user points at edges and places.

use egui::{Align2, Color32, Painter, Response, Role, Sense, Ui, WidgetInfo};

use super::rules::matching_at;
use crate::geometry::{Point, Pose, nearest_among, norm};
use crate::gui::draw::{Detail, Fills, PiecePainter, View, in_rows, paint_match_point, paint_scale_bar};
use crate::gui::theme::{RADIUS, SMALL, palette};
use crate::gui::workspace::Workspace;
use crate::model::{Allowance, Correction, Piece, PieceCopy, PieceRules, Placement, Segment};
use crate::project::edge_at;

/// A click within this many points of a mark picks that mark.
const SNAP: f64 = 12.0;
/// A drawn grain this near a multiple of 45 degrees is taken to be that.
const GRAIN_SNAP_DEG: f64 = 3.0;

/// What a click or a drag on the piece does.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Tool {
    #[default]
    None,
    DrawGrain,
    GrainAlongEdge,
    Unfold,
    AllowanceOnEdge,
    Notches,
}

pub(super) struct Picture {
    pub tool: Tool,
    pub allowance_mm: f64,
    /// Where the drag that draws a grain began.
    drag_start: Option<Point>,
}

impl Default for Picture {
    fn default() -> Self {
        Self { tool: Tool::None, allowance_mm: 10.0, drag_start: None }
    }
}

impl Tool {
    fn hint(self) -> &'static str {
        match self {
            Self::None => "",
            Self::DrawGrain => "Drag along the grain",
            Self::GrainAlongEdge => "Click the edge that lies on the grain",
            Self::Unfold => "Click the straight edge that lies on the fold",
            Self::AllowanceOnEdge => "Click each edge that gets the allowance",
            Self::Notches => "Click the edge to add a notch, or a notch to remove it",
        }
    }
}

impl Picture {
    /// With `rules`, a click moves their match point. Otherwise it may give a correction.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        pieces: &[&Piece],
        rules: Option<&mut PieceRules>,
        workspace: &Workspace,
    ) -> Option<Correction> {
        let (canvas, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The piece that is edited"));
        painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
        // Whole and unshrunk, since corrections and match points are kept as drawn.
        let (job, sprites) = (workspace.state().pattern(), &workspace.sprites);
        let copies: Vec<PieceCopy> = pieces.iter().map(|piece| PieceCopy::first_of(piece.id)).collect();
        let placements = match copies[..] {
            [] => return None,
            [copy] => vec![Placement { copy, pose: Pose::default() }],
            _ => in_rows(sprites, job, &copies, canvas.rect.aspect_ratio()),
        };
        let (drawing, fills) = (PiecePainter { painter: &painter, sprites, job }, Fills::by_piece(job));
        let view = View::fitting(drawing.bounds(&placements), canvas.rect.shrink(36.0));
        let detail = if pieces.len() > 1 { Detail::Titled } else { Detail::Marks };
        drawing.paint(view, detail, placements.iter().map(|it| (*it, fills.of_piece(it.copy.piece).into())));
        paint_scale_bar(ui, canvas.rect, view, workspace.units_of(job));

        let &[piece] = pieces else { return None };
        let facts = format!("{}: {}", piece.title(), workspace.units_of(job).size(piece.outline.bounds().size()));
        let corner = canvas.rect.right_bottom() - egui::vec2(10.0, 9.0);
        painter.text(corner, Align2::RIGHT_BOTTOM, facts, SMALL, palette(ui).weak);
        if let Some(rules) = rules {
            match_point_ui(&canvas, &painter, view, piece, rules);
            return None;
        }
        let top = canvas.rect.center_top() + egui::vec2(0.0, 8.0);
        painter.text(top, Align2::CENTER_TOP, self.tool.hint(), SMALL, palette(ui).accent);
        self.tool_ui(&canvas, &painter, view, piece, palette(ui).accent)
    }

    fn tool_ui(
        &mut self,
        canvas: &Response,
        painter: &Painter,
        view: View,
        piece: &Piece,
        colour: Color32,
    ) -> Option<Correction> {
        let at = view.fabric_from_screen(canvas.interact_pointer_pos().or(canvas.hover_pos())?);
        let place = piece.place_in_box(at);
        let step = match self.tool {
            Tool::None => return None,
            Tool::DrawGrain => return self.drawn_grain(canvas, painter, view, at, colour),
            Tool::Notches => match piece.marks.notches.iter().find(|notch| norm(notch.at - at) * view.scale <= SNAP) {
                Some(notch) => Correction::RemoveNotch(piece.place_in_box(notch.at)),
                None => Correction::AddNotch(place),
            },
            Tool::GrainAlongEdge => Correction::GrainAlong(place),
            Tool::Unfold => Correction::Unfold(piece.place_in_box(chord_middle(&edge_at(piece.outline.points(), at)))),
            Tool::AllowanceOnEdge => {
                Correction::Allowance(Allowance { width_mm: self.allowance_mm, edge: Some(place) })
            }
        };
        if self.tool != Tool::Notches {
            painter.line(view.line(&edge_at(piece.outline.points(), at)), (4.0, colour));
        }
        if canvas.clicked() && matches!(self.tool, Tool::GrainAlongEdge | Tool::Unfold) {
            self.tool = Tool::None;
        }
        canvas.clicked().then_some(step)
    }

    fn drawn_grain(
        &mut self,
        canvas: &Response,
        painter: &Painter,
        view: View,
        to: Point,
        colour: Color32,
    ) -> Option<Correction> {
        if let Some(origin) = canvas.ctx.input(|input| input.pointer.press_origin()).filter(|_| canvas.dragged()) {
            self.drag_start = Some(view.fabric_from_screen(origin));
        }
        let from = self.drag_start?;
        painter.line(view.line(&[from, to]), (2.5, colour));
        if !canvas.drag_stopped() {
            return None;
        }
        (self.drag_start, self.tool) = (None, Tool::None);
        let degrees = Segment { from, to }.direction_deg();
        let round = (degrees / 45.0).round() * 45.0;
        Some(Correction::Grain(if (degrees - round).abs() <= GRAIN_SNAP_DEG { round } else { degrees }))
    }
}

fn chord_middle(edge: &[Point]) -> Point {
    (edge[0] + edge[edge.len() - 1]) / 2.0
}

fn match_point_ui(canvas: &Response, painter: &Painter, view: View, piece: &Piece, rules: &mut PieceRules) {
    if let Some(pointer) = canvas.interact_pointer_pos().filter(|_| canvas.clicked()) {
        let at = view.fabric_from_screen(pointer);
        let at = Some(nearest_among(piece.landmarks(), at))
            .filter(|&mark| norm(mark - at) * view.scale <= SNAP)
            .unwrap_or(at);
        rules.matching.get_or_insert_with(|| matching_at(at)).point = at;
    }
    if let Some(matching) = &rules.matching {
        paint_match_point(painter, view.screen_from_fabric(matching.point));
    }
}
