//! Lets the user pick the edge on which a half piece is folded.

use egui::{Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::geometry::{Point, nearest_on_segment, norm};
use crate::gui::command::{Command, Commands, PieceCommand};
use crate::gui::draw::{Detail, Fills, PiecePainter, View, as_cut};
use crate::gui::theme::{RADIUS, palette};
use crate::gui::widgets::{buttons_ui, callout_ui, dialog_ui, primary_button, small};
use crate::gui::wording::counted;
use crate::gui::workspace::Workspace;
use crate::import::{fold_edges, unfold_at};
use crate::model::{Correction, Error, Job, Piece, PieceCopy, PieceId, Project, Segment};

const PICTURE_SIZE: egui::Vec2 = vec2(350.0, 300.0);

pub(super) struct FoldPicker {
    piece: PieceId,
    /// The straight edges that could be the fold, the likeliest first.
    edges: Vec<Segment>,
    chosen: usize,
    /// Every size of the piece unfolded along the chosen edge, as a job for drawing.
    outcome: Result<Job, Error>,
}

impl FoldPicker {
    pub fn new(project: &Project, half: &Piece) -> Self {
        let edges = fold_edges(half);
        Self { piece: half.id, chosen: 0, outcome: unfolded(project, half, edges.first()), edges }
    }

    pub fn is_done_ui(&mut self, ui: &Ui, workspace: &Workspace, commands: &mut Commands) -> bool {
        // A slow import may have replaced the piece meanwhile.
        let Some(piece) = workspace.project().piece(self.piece).filter(|piece| piece.fold_missing) else { return true };
        let (mut chosen, mut accepted, mut cancelled) = (self.chosen, false, false);
        cancelled |= dialog_ui(ui, &format!("Pick the fold of {}", piece.name), 2.0 * PICTURE_SIZE.x + 6.0, |ui| {
            ui.label("Click the edge that lies on the fold. The whole piece, in each size, is shown on the right.");
            ui.horizontal_top(|ui| {
                chosen = self.half_ui(ui, workspace).unwrap_or(chosen);
                ui.vertical(|ui| self.whole_ui(ui, workspace));
            });
            buttons_ui(ui, |ui| {
                accepted = ui.add_enabled(self.outcome.is_ok(), primary_button("Unfold")).clicked();
                cancelled = ui.button("Cancel").clicked();
                if self.edges.len() > 1 && ui.button("Next edge").clicked() {
                    chosen = (chosen + 1) % self.edges.len();
                }
                if let Ok(whole) = &self.outcome {
                    ui.label(small(ui, format!("Applies to {}", counted(whole.pieces.len(), "size"))));
                }
            });
        });
        if chosen != self.chosen {
            (self.chosen, self.outcome) = (chosen, unfolded(workspace.project(), piece, self.edges.get(chosen)));
        } else if accepted {
            let step = Correction::Unfold(place_of(piece, self.edges.get(chosen)));
            commands.push(Command::Pieces(PieceCommand::Correct(vec![piece.id], step)));
        }
        accepted || cancelled
    }

    /// Returns the edge that was clicked.
    fn half_ui(&self, ui: &mut Ui, workspace: &Workspace) -> Option<usize> {
        let (job, sprites) = (workspace.state().pattern(), &workspace.sprites);
        let (canvas, painter) = ui.allocate_painter(PICTURE_SIZE, Sense::click());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The half piece"));
        painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
        let (pieces, placement) =
            (PiecePainter { painter: &painter, sprites, job }, as_cut(sprites, job, PieceCopy::first_of(self.piece)));
        let view = View::fitting(pieces.bounds([&placement]), canvas.rect.shrink(20.0));
        pieces.paint(view, Detail::Titled, [(placement, Fills::by_piece(workspace.job()).of_piece(self.piece).into())]);

        let ends: Vec<_> =
            self.edges.iter().map(|edge| [edge.from, edge.to].map(|end| placement.pose.apply(end))).collect();
        let pointer = canvas.hover_pos().or(canvas.interact_pointer_pos()).map(|at| view.fabric_from_screen(at));
        let hovered = pointer.and_then(|at| {
            let distance = |&index: &usize| norm(nearest_on_segment(at, ends[index][0], ends[index][1]) - at);
            (0..ends.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        });
        for (index, ends) in ends.iter().enumerate() {
            let stroke = match index {
                _ if index == self.chosen => (5.0, palette(ui).accent),
                _ if Some(index) == hovered => (5.0, palette(ui).strong),
                _ => (2.5, palette(ui).weak),
            };
            painter.line(view.line(ends), stroke);
        }
        hovered.filter(|_| canvas.clicked())
    }

    fn whole_ui(&self, ui: &mut Ui, workspace: &Workspace) {
        let (job, sizes) = match &self.outcome {
            Ok(job) => (job, &job.pieces),
            Err(error) => return callout_ui(ui, palette(ui).bad, &workspace.wording().error(error), |_| ()),
        };
        let (canvas, painter) = ui.allocate_painter(PICTURE_SIZE, Sense::hover());
        painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
        let pieces = PiecePainter { painter: &painter, sprites: &workspace.sprites, job };
        let (fill, columns) =
            (Fills::by_piece(workspace.job()).of_piece(self.piece), (sizes.len() as f32).sqrt().ceil() as usize);
        let cell = PICTURE_SIZE / vec2(columns as f32, sizes.len().div_ceil(columns) as f32);
        for (place, piece) in sizes.iter().enumerate() {
            let corner = canvas.rect.min + cell * vec2((place % columns) as f32, (place / columns) as f32);
            let placement = as_cut(&workspace.sprites, job, PieceCopy::first_of(piece.id));
            let view = View::fitting(pieces.bounds([&placement]), Rect::from_min_size(corner, cell).shrink(10.0));
            pieces.paint(view, Detail::Titled, [(placement, fill.into())]);
        }
    }
}

/// With no edge any place will do, since the piece is then refused for having none.
fn place_of(half: &Piece, edge: Option<&Segment>) -> Point {
    edge.map_or_else(Default::default, |edge| half.place_in_box((edge.from + edge.to) / 2.0))
}

fn unfolded(project: &Project, half: &Piece, edge: Option<&Segment>) -> Result<Job, Error> {
    let place = place_of(half, edge);
    let sizes = project.pieces().filter(|other| other.is_size_of(half) && other.fold_missing);
    let mut pieces = sizes.map(|size| unfold_at(size, place)).collect::<Result<Vec<_>, _>>()?;
    pieces.sort_by_key(|piece| piece.id);
    Ok(Job { pieces, unit: project.unit, ..Job::default() })
}
