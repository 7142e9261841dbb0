//! The pointer on the marker: selecting and dragging pieces, and drawing flaws.

use egui::{Painter, PointerButton, Response, StrokeKind, Ui};

use crate::geometry::{Bounds, Outline, Point, point, ring_contains};
use crate::gui::draw::View;
use crate::gui::theme::palette;
use crate::gui::workspace::Workspace;
use crate::model::Marker;

#[derive(Default)]
pub(super) struct Hand {
    pub draws_flaws: bool,
    /// With the place on the fabric where it began.
    gesture: Option<(Gesture, Point)>,
}

enum Gesture {
    /// With the marker as it was then, so that snapping to a repeat does not add up.
    Moving(Marker),
    Boxing,
    Flaw,
}

impl Hand {
    pub fn is_busy(&self) -> bool {
        self.gesture.is_some()
    }

    /// Takes a drag that is not for panning, and carries it on.
    pub fn drag(&mut self, ui: &Ui, canvas: &Response, view: View, workspace: &mut Workspace) {
        if canvas.drag_started_by(PointerButton::Primary)
            && let Some(from) = ui.input(|input| input.pointer.press_origin()).map(|at| view.fabric_from_screen(at))
        {
            self.gesture =
                self.begin(from, ui.input(|input| input.modifiers.shift), workspace).map(|kind| (kind, from));
        }
        let pointer = ui.pointer_interact_pos().map(|at| view.fabric_from_screen(at));
        let (Some((gesture, from)), Some(to)) = (&self.gesture, pointer) else { return self.gesture = None };
        let (swept, is_over) = (Bounds::of([*from, to]), !canvas.dragged());
        match gesture {
            Gesture::Moving(origin) => drop(workspace.edit_marker(|marker, job, selection| {
                if origin.placements.len() == marker.placements.len() {
                    marker.clone_from(origin);
                    marker.shift(job, selection, to - *from);
                }
                true
            })),
            Gesture::Boxing if is_over => select_within(swept, workspace),
            Gesture::Flaw if is_over => {
                let Bounds { min, max } = swept;
                if let Ok(flaw) = Outline::new(vec![min, point(max.x, min.y), max, point(min.x, max.y)]) {
                    workspace.edit_job(|job| job.fabric.flaws.push(flaw));
                }
            }
            Gesture::Boxing | Gesture::Flaw => {}
        }
        self.gesture.take_if(|_| is_over).inspect(|_| ui.request_repaint());
    }

    fn begin(&self, from: Point, is_boxing: bool, workspace: &mut Workspace) -> Option<Gesture> {
        if self.draws_flaws {
            return Some(Gesture::Flaw);
        }
        let judged = workspace.editable_marker()?.clone();
        if is_boxing {
            return Some(Gesture::Boxing);
        }
        let placements = &judged.marker().placements;
        let grabbed =
            placements.iter().rposition(|placement| workspace.sprites.covers(judged.job(), placement, from))?;
        if !workspace.selection.contains(&grabbed) {
            workspace.selection = vec![grabbed];
        }
        Some(Gesture::Moving(judged.marker().clone()))
    }

    /// Selects the piece under the pointer, or removes the flaw there.
    pub fn click(&self, ui: &Ui, at: Point, hovered: Option<usize>, workspace: &mut Workspace) {
        if self.draws_flaws {
            return workspace.edit_job(|job| job.fabric.flaws.retain(|flaw| !ring_contains(flaw.points(), at)));
        }
        let adds = ui.input(|input| input.modifiers.shift || input.modifiers.command);
        let was_selected = hovered.is_some_and(|copy| workspace.selection.contains(&copy));
        workspace.selection.retain(|&copy| adds && Some(copy) != hovered);
        workspace.selection.extend(hovered.filter(|_| !(adds && was_selected)));
    }

    pub fn paint(&self, ui: &Ui, painter: &Painter, view: View) {
        if let (Some((Gesture::Boxing | Gesture::Flaw, from)), Some(to)) = (&self.gesture, ui.pointer_interact_pos()) {
            let colour = if self.draws_flaws { palette(ui).bad } else { palette(ui).accent };
            let rect = egui::Rect::from_two_pos(view.screen_from_fabric(*from), to);
            painter.rect(rect, 0, colour.gamma_multiply(0.2), (1.0, colour), StrokeKind::Middle);
        }
    }
}

fn select_within(swept: Bounds, workspace: &mut Workspace) {
    let Some(judged) = workspace.editable_marker() else { return };
    let placements = judged.marker().placements.iter().enumerate();
    let inside = placements
        .filter(|(_, placement)| swept.meets(Bounds::of([workspace.sprites.bounds(judged.job(), placement).centre()])));
    workspace.selection = inside.map(|(copy, _)| copy).collect();
}
