//! Lets the user pick the edge on which a half piece is folded.

use egui::{Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::geometry::{Point, nearest_on_segment, norm, point};
use crate::gui::draw::{Detail, Fills, PiecePainter, View, as_cut};
use crate::gui::theme::{RADIUS, palette};
use crate::gui::widgets::{buttons_ui, callout_ui, dialog_ui, primary_button, small};
use crate::gui::wording::{counted, explained};
use crate::gui::workspace::Workspace;
use crate::import::{fold_edges, unfold_along};
use crate::model::{Error, Job, Piece, PieceCopy, Placement, Segment};

const PICTURE_SIZE: egui::Vec2 = vec2(350.0, 300.0);

pub(super) struct FoldPicker {
    piece: usize,
    /// The straight edges that could be the fold, the likeliest first.
    edges: Vec<Segment>,
    chosen: usize,
    /// The job with every size of the piece unfolded along the chosen edge, and the indices of those sizes.
    outcome: Result<(Job, Vec<usize>), Error>,
}

impl FoldPicker {
    pub fn new(job: &Job, piece: usize) -> Self {
        let edges = fold_edges(&job.pieces[piece]);
        Self { piece, chosen: 0, outcome: unfolded(job, piece, edges.first()), edges }
    }

    pub fn is_done_ui(&mut self, ui: &Ui, workspace: &mut Workspace) -> bool {
        let job = workspace.job();
        // A slow import may have replaced the job meanwhile.
        let Some(piece) = job.pieces.get(self.piece).filter(|piece| piece.fold_missing) else { return true };
        let (mut chosen, mut accepted, mut cancelled) = (self.chosen, false, false);
        cancelled |= dialog_ui(ui, &format!("Pick the fold of {}", piece.name), 2.0 * PICTURE_SIZE.x + 6.0, |ui| {
            ui.label("Click the edge that lies on the fold. The whole piece, in each size, is shown on the right.");
            ui.horizontal_top(|ui| {
                chosen = self.half_ui(ui, &job, workspace).unwrap_or(chosen);
                ui.vertical(|ui| self.whole_ui(ui, workspace));
            });
            buttons_ui(ui, |ui| {
                accepted = ui.add_enabled(self.outcome.is_ok(), primary_button("Unfold")).clicked();
                cancelled = ui.button("Cancel").clicked();
                if self.edges.len() > 1 && ui.button("Next edge").clicked() {
                    chosen = (chosen + 1) % self.edges.len();
                }
                if let Ok((_, sizes)) = &self.outcome {
                    ui.label(small(ui, format!("Applies to {}", counted(sizes.len(), "size"))));
                }
            });
        });
        if chosen != self.chosen {
            (self.chosen, self.outcome) = (chosen, unfolded(&job, self.piece, self.edges.get(chosen)));
        } else if let (true, Ok((whole, _))) = (accepted, &self.outcome) {
            workspace.edit_job(|job| job.clone_from(whole));
        }
        accepted || cancelled
    }

    /// Returns the edge that was clicked.
    fn half_ui(&self, ui: &mut Ui, job: &Job, workspace: &Workspace) -> Option<usize> {
        let (canvas, painter) = ui.allocate_painter(PICTURE_SIZE, Sense::click());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The half piece"));
        painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
        let (pieces, placement) =
            (PiecePainter { painter: &painter, sprites: &workspace.sprites, job }, lying(workspace, job, self.piece));
        let view = View::fitting(pieces.bounds([&placement]), canvas.rect.shrink(20.0));
        pieces.paint(view, Detail::Titled, [(placement, Fills::by_piece(job).of_piece(self.piece).into())]);

        let ends: Vec<_> =
            self.edges.iter().map(|edge| [edge.from, edge.to].map(|end| placement.pose.apply(end))).collect();
        let pointer = canvas.hover_pos().or(canvas.interact_pointer_pos()).map(|at| view.fabric_from_screen(at));
        let hovered = pointer.and_then(|at| least_of(&ends, |&[from, to]| norm(nearest_on_segment(at, from, to) - at)));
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
            Ok(outcome) => outcome,
            Err(error) => return callout_ui(ui, palette(ui).bad, &explained(error), |_| ()),
        };
        let (canvas, painter) = ui.allocate_painter(PICTURE_SIZE, Sense::hover());
        painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
        let pieces = PiecePainter { painter: &painter, sprites: &workspace.sprites, job };
        let (fill, columns) = (Fills::by_piece(job).of_piece(self.piece), (sizes.len() as f32).sqrt().ceil() as usize);
        let cell = PICTURE_SIZE / vec2(columns as f32, sizes.len().div_ceil(columns) as f32);
        for (place, &piece) in sizes.iter().enumerate() {
            let corner = canvas.rect.min + cell * vec2((place % columns) as f32, (place / columns) as f32);
            let placement = lying(workspace, job, piece);
            let view = View::fitting(pieces.bounds([&placement]), Rect::from_min_size(corner, cell).shrink(10.0));
            pieces.paint(view, Detail::Titled, [(placement, fill.into())]);
        }
    }
}

pub(super) fn lying(workspace: &Workspace, job: &Job, piece: usize) -> Placement {
    as_cut(&workspace.sprites, job, PieceCopy { piece, mirrored: false, bundle: 0 })
}

/// In the other sizes the fold is the edge that lies at the same place in the piece's box.
fn unfolded(job: &Job, piece: usize, edge: Option<&Segment>) -> Result<(Job, Vec<usize>), Error> {
    let model = &job.pieces[piece];
    let no_edge =
        |piece: &Piece| piece.error("no straight edge can be its fold", "Draw the mirror line in the pattern");
    let wanted = place_in_box(model, edge.ok_or_else(|| no_edge(model))?);
    let (mut whole, mut sizes) = (job.clone(), Vec::new());
    for (index, half) in job.pieces.iter().enumerate() {
        let is_other_size = half.size != model.size && (&half.name, &half.file) == (&model.name, &model.file);
        if index == piece || (is_other_size && half.fold_missing) {
            let edges = fold_edges(half);
            let nearest =
                least_of(&edges, |edge| norm(place_in_box(half, edge) - wanted)).ok_or_else(|| no_edge(half))?;
            whole.pieces[index] = unfold_along(half, edges[nearest])?;
            sizes.push(index);
        }
    }
    Ok((whole, sizes))
}

/// The edge's middle, from (0, 0) to (1, 1).
fn place_in_box(piece: &Piece, edge: &Segment) -> Point {
    let bounds = piece.outline.bounds();
    let middle = (edge.from + edge.to) / 2.0 - bounds.min;
    point(middle.x / bounds.size().x, middle.y / bounds.size().y)
}

pub(super) fn least_of<T>(items: &[T], measure: impl Fn(&T) -> f64) -> Option<usize> {
    (0..items.len()).min_by(|&a, &b| measure(&items[a]).total_cmp(&measure(&items[b])))
}
