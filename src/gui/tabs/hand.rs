//! The pointer on the marker: selecting and dragging pieces, measuring, and marking flaws.

use egui::{CursorIcon, PointerButton, Rect, Response, StrokeKind, Ui};

use super::measure::{measure_ui, snapped};
use super::scene::Scene;
use super::tray::Tray;
use crate::geometry::{Bounds, Point, ring_contains};
use crate::gui::command::{Command, Commands, Dragging};
use crate::gui::draw::View;
use crate::gui::tab::Tool;
use crate::gui::theme::palette;
use crate::gui::workspace::Workspace;
use crate::model::{Edit, FabricRule};

/// A piece that is let go settles over at least this distance on the screen, in points.
const SETTLING_REACH: f64 = 16.0;

#[derive(Default)]
pub(super) struct Hand {
    /// With the place on the fabric where it began.
    gesture: Option<(Gesture, Point)>,
    /// It stays on view for as long as the tool is in use.
    measured: Option<[Point; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Gesture {
    Moving,
    Boxing,
    Measuring,
    Flaw,
}

impl Hand {
    pub fn is_busy(&self) -> bool {
        self.gesture.is_some()
    }

    /// Takes the clicks, and the drags that are not for panning.
    pub fn act(
        &mut self,
        ui: &Ui,
        canvas: &Response,
        tray: &Tray,
        view: View,
        scene: &Scene,
        workspace: &Workspace,
    ) -> Commands {
        let mut commands = Commands::new();
        self.measured.take_if(|_| workspace.tool != Tool::Measure);
        let Some(pointer) = ui.pointer_interact_pos() else {
            commands.extend(self.gesture.take().and(workspace.grip.as_ref()).map(|_| Command::Escape));
            return commands;
        };
        let (at, modifiers) = (view.fabric_from_screen(pointer), ui.input(|input| input.modifiers));
        if let Some(copy) = tray.grabbed {
            commands.push(Command::Drag(Dragging::GrabFromTray(copy, at)));
            self.gesture = Some((Gesture::Moving, at));
        } else if canvas.drag_started_by(PointerButton::Primary) {
            let from = ui.input(|input| input.pointer.press_origin()).map_or(at, |from| view.fabric_from_screen(from));
            self.gesture = begin(from, modifiers.shift, scene, workspace, &mut commands).map(|kind| (kind, from));
        } else if canvas.clicked_by(PointerButton::Primary) || canvas.secondary_clicked() {
            commands.extend(click(ui, canvas, at, scene, workspace));
        }

        let Some((gesture, from)) = self.gesture else { return commands };
        let (swept, is_over) = (Bounds::of([from, at]), !ui.input(|input| input.pointer.primary_down()));
        match gesture {
            Gesture::Moving if !is_over => {
                ui.set_cursor_icon(CursorIcon::Grabbing);
                commands.push(Command::Drag(Dragging::Move { by: at - from, lifts: modifiers.command }));
            }
            Gesture::Moving => {
                let cloth = view.rect(Bounds::of([Point::zero(), (0.0, workspace.job().fabric.marker_width()).into()]));
                let is_off_cloth = !cloth.y_range().expand(12.0).contains(pointer.y) || !canvas.rect.contains(pointer);
                let goes_back = is_off_cloth && workspace.grip.as_ref().is_some_and(|grip| grip.is_from_tray);
                commands.push(Command::Drag(Dragging::Move { by: at - from, lifts: modifiers.command }));
                commands.push(Command::Drag(match goes_back || tray.rect.contains(pointer) {
                    true => Dragging::DropInTray,
                    false => Dragging::Drop((SETTLING_REACH / view.scale).min(workspace.job().fabric.width / 8.0)),
                }));
            }
            Gesture::Measuring => self.measured = Some([from, at].map(|end| snapped(end, view, scene, workspace))),
            Gesture::Boxing if is_over => commands.push(Command::Select(copies_within(swept, scene, workspace))),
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
        commands
    }

    pub fn overlay_ui(&self, ui: &mut Ui, canvas: Rect, view: View, workspace: &Workspace) {
        if let (Some((gesture @ (Gesture::Boxing | Gesture::Flaw), from)), Some(to)) =
            (self.gesture, ui.pointer_interact_pos())
        {
            let colour = if gesture == Gesture::Flaw { palette(ui).bad } else { palette(ui).accent };
            let rect = Rect::from_two_pos(view.screen_from_fabric(from), to);
            ui.painter_at(canvas).rect(rect, 0, colour.gamma_multiply(0.2), (1.0, colour), StrokeKind::Middle);
        }
        if let Some(ends) = self.measured {
            measure_ui(ui, canvas, view, ends, workspace);
        }
        if workspace.tool != Tool::Move && ui.rect_contains_pointer(canvas) {
            ui.set_cursor_icon(CursorIcon::Crosshair);
        }
    }
}

fn begin(
    from: Point,
    is_boxing: bool,
    scene: &Scene,
    workspace: &Workspace,
    commands: &mut Commands,
) -> Option<Gesture> {
    match workspace.tool {
        Tool::Flaws => return Some(Gesture::Flaw),
        Tool::Measure => return Some(Gesture::Measuring),
        Tool::Move if !workspace.allows_handling() => return None,
        Tool::Move if is_boxing => return Some(Gesture::Boxing),
        Tool::Move => {}
    }
    let (number, placed) = scene.piece_at(from, workspace)?;
    if scene.is_bare() {
        let middle = workspace.sprites.bounds(workspace.job(), &placed).centre();
        commands.push(Command::Drag(Dragging::GrabFromTray(placed.copy, middle)));
    } else {
        commands.extend((!workspace.selection.contains(&number)).then(|| Command::Select(vec![number])));
        commands.push(Command::Drag(Dragging::GrabSelection));
    }
    Some(Gesture::Moving)
}

/// Removes the flaw under the pointer, or selects the piece there.
fn click(ui: &Ui, canvas: &Response, at: Point, scene: &Scene, workspace: &Workspace) -> Option<Command> {
    let (fabric, selection) = (&workspace.job().fabric, &workspace.selection);
    let clicked = scene.piece_at(at, workspace).map(|(number, _)| number);
    let was_selected = clicked.is_some_and(|number| selection.contains(&number));
    if canvas.secondary_clicked() {
        // The menu that opens acts on the selection.
        return (!was_selected).then(|| Command::Select(Vec::from_iter(clicked)));
    }
    match workspace.tool {
        Tool::Measure => None,
        Tool::Flaws => {
            let missed =
                fabric.flaws.iter().zip(fabric.flaw_corners()).filter(|(flaw, _)| !ring_contains(flaw.points(), at));
            Some(Edit::SetFabricRule(fabric.id, FabricRule::Flaws(missed.map(|(_, corners)| corners).collect())).into())
        }
        Tool::Move => {
            let adds = ui.input(|input| input.modifiers.shift || input.modifiers.command);
            let kept = selection.iter().copied().filter(|&number| adds && Some(number) != clicked);
            Some(Command::Select(kept.chain(clicked.filter(|_| !(adds && was_selected))).collect()))
        }
    }
}

fn copies_within(swept: Bounds, scene: &Scene, workspace: &Workspace) -> Vec<usize> {
    let is_inside = |placed| swept.contains(workspace.sprites.bounds(workspace.job(), placed).centre());
    scene.placements.iter().filter(|(_, placed)| is_inside(placed)).map(|(number, _)| *number).collect()
}
