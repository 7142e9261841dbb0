//! The pointer on the marker: selecting and dragging pieces, and drawing flaws.

use std::sync::Arc;

use egui::{Painter, PointerButton, Response, StrokeKind, Ui};

use crate::geometry::{Bounds, Point, ring_contains};
use crate::gui::command::{Command, Commands, Handling};
use crate::gui::draw::View;
use crate::gui::theme::palette;
use crate::gui::workspace::Workspace;
use crate::model::{Edit, FabricRule, Marker};

#[derive(Default)]
pub(super) struct Hand {
    pub draws_flaws: bool,
    /// With the place on the fabric where it began.
    gesture: Option<(Gesture, Point)>,
}

enum Gesture {
    /// With the marker as it was then.
    Moving(Arc<Marker>),
    Boxing,
    Flaw,
}

impl Hand {
    pub fn is_busy(&self) -> bool {
        self.gesture.is_some()
    }

    /// Takes a drag that is not for panning, and carries it on.
    pub fn drag(&mut self, ui: &Ui, canvas: &Response, view: View, workspace: &Workspace, commands: &mut Commands) {
        if canvas.drag_started_by(PointerButton::Primary)
            && let Some(from) = ui.input(|input| input.pointer.press_origin()).map(|at| view.fabric_from_screen(at))
        {
            self.gesture =
                self.begin(from, ui.input(|input| input.modifiers.shift), workspace, commands).map(|kind| (kind, from));
        }
        let pointer = ui.pointer_interact_pos().map(|at| view.fabric_from_screen(at));
        let (Some((gesture, from)), Some(to)) = (&self.gesture, pointer) else { return self.gesture = None };
        let (swept, is_over) = (Bounds::of([*from, to]), !canvas.dragged());
        match gesture {
            Gesture::Moving(origin) => {
                commands.push(Command::Handle(Handling::Drag { origin: Arc::clone(origin), by: to - *from }));
            }
            Gesture::Boxing if is_over => commands.push(Command::Select(copies_within(swept, workspace))),
            Gesture::Flaw if is_over && swept.area() > 0.0 => {
                let (Bounds { min, max }, fabric) = (swept, &workspace.job().fabric);
                let mut flaws = fabric.flaw_corners();
                flaws.push(vec![[min.x, min.y], [max.x, min.y], [max.x, max.y], [min.x, max.y]]);
                commands.push(Edit::SetFabricRule(fabric.id, FabricRule::Flaws(flaws)).into());
            }
            Gesture::Boxing | Gesture::Flaw => {}
        }
        if is_over {
            self.gesture = None;
            ui.request_repaint();
        }
    }

    fn begin(&self, from: Point, is_boxing: bool, workspace: &Workspace, commands: &mut Commands) -> Option<Gesture> {
        if self.draws_flaws {
            return Some(Gesture::Flaw);
        }
        let checked = workspace.editable_marker()?;
        if is_boxing {
            return Some(Gesture::Boxing);
        }
        let placements = &checked.marker().placements;
        let grabbed =
            placements.iter().rposition(|placement| workspace.sprites.covers(checked.job(), placement, from))?;
        if !workspace.selection.contains(&checked.numbers()[grabbed]) {
            commands.push(Command::Select(vec![checked.numbers()[grabbed]]));
        }
        Some(Gesture::Moving(Arc::clone(checked.marker())))
    }

    /// Selects the piece under the pointer, or removes the flaw there.
    pub fn click(&self, ui: &Ui, at: Point, hovered: Option<usize>, workspace: &Workspace, commands: &mut Commands) {
        if self.draws_flaws {
            let fabric = &workspace.job().fabric;
            let missed =
                fabric.flaws.iter().zip(fabric.flaw_corners()).filter(|(flaw, _)| !ring_contains(flaw.points(), at));
            let flaws = FabricRule::Flaws(missed.map(|(_, corners)| corners).collect());
            return commands.push(Edit::SetFabricRule(fabric.id, flaws).into());
        }
        let adds = ui.input(|input| input.modifiers.shift || input.modifiers.command);
        let was_selected = hovered.is_some_and(|copy| workspace.selection.contains(&copy));
        let kept = workspace.selection.iter().copied().filter(|&copy| adds && Some(copy) != hovered);
        commands.push(Command::Select(kept.chain(hovered.filter(|_| !(adds && was_selected))).collect()));
    }

    pub fn paint(&self, ui: &Ui, painter: &Painter, view: View) {
        if let (Some((Gesture::Boxing | Gesture::Flaw, from)), Some(to)) = (&self.gesture, ui.pointer_interact_pos()) {
            let colour = if self.draws_flaws { palette(ui).bad } else { palette(ui).accent };
            let rect = egui::Rect::from_two_pos(view.screen_from_fabric(*from), to);
            painter.rect(rect, 0, colour.gamma_multiply(0.2), (1.0, colour), StrokeKind::Middle);
        }
    }
}

fn copies_within(swept: Bounds, workspace: &Workspace) -> Vec<usize> {
    let Some(checked) = workspace.editable_marker() else { return Vec::new() };
    let is_inside = |placement| swept.meets(Bounds::of([workspace.sprites.bounds(checked.job(), placement).centre()]));
    let placements = checked.numbers().iter().zip(&checked.marker().placements);
    placements.filter(|(_, placement)| is_inside(placement)).map(|(&copy, _)| copy).collect()
}
