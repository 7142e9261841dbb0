//! What keys and buttons do to the selected pieces of the marker.

use egui::{Button, Context, Key, Modifiers, Ui};

use super::tabs::Tab;
use super::workspace::Workspace;
use crate::geometry::{Point, point};
use crate::model::{Job, Marker, Placement, Unit};
use crate::project::Judged;

const NUDGE_MM: f64 = 1.0;
/// A pin holds a placement within this share of the fabric's width.
const PIN_TOLERANCE: f64 = 1e-7;

#[derive(Clone, Copy)]
enum Handling {
    Turn,
    Tilt(f64),
    Flip,
    Pin,
    Nudge(Point),
    Slide(Point),
}

pub(super) fn is_pinned(job: &Job, placement: &Placement) -> bool {
    job.pins.iter().any(|pin| pin.lies_as(placement, PIN_TOLERANCE * job.fabric.width))
}

/// These keys come before the shortcuts, so the arrows step the replay only while nothing is selected.
pub(super) fn take_keys(context: &Context, workspace: &mut Workspace) {
    let has_focus = context.memory(|memory| memory.focused().is_some());
    if has_focus || workspace.tab != Tab::Marker || !workspace.can_handle_selection() {
        return;
    }
    let arrows =
        [(Key::ArrowLeft, -1., 0.), (Key::ArrowRight, 1., 0.), (Key::ArrowUp, 0., 1.), (Key::ArrowDown, 0., -1.)];
    let moves = arrows.into_iter().flat_map(|(key, x, y)| {
        [(Modifiers::SHIFT, key, Handling::Slide(point(x, y))), (Modifiers::NONE, key, Handling::Nudge(point(x, y)))]
    });
    let letters = [
        (Modifiers::NONE, Key::R, Handling::Turn),
        (Modifiers::SHIFT, Key::T, Handling::Tilt(-1.0)),
        (Modifiers::NONE, Key::T, Handling::Tilt(1.0)),
        (Modifiers::NONE, Key::X, Handling::Flip),
        (Modifiers::NONE, Key::P, Handling::Pin),
    ];
    for (modifiers, key, handling) in moves.chain(letters) {
        if context.input_mut(|input| input.consume_key(modifiers, key)) {
            workspace.handle(handling);
        }
    }
}

/// From right to left.
pub(super) fn handling_ui(ui: &mut Ui, workspace: &mut Workspace) {
    for (title, tip, handling) in [
        (
            if workspace.is_selection_pinned() { "Unpin" } else { "Pin" },
            "Nest lays the rest around pinned pieces (P)",
            Handling::Pin,
        ),
        ("Slide", "Slide left until contact (Shift and an arrow key for any way)", Handling::Slide(point(-1.0, 0.0))),
        ("Flip", "Turn over, if the rules allow (X)", Handling::Flip),
        ("Turn", "Turn to the next allowed direction (R); T and Shift+T tilt", Handling::Turn),
    ] {
        let button = ui.add_enabled(workspace.can_handle_selection(), Button::new(title));
        if button.on_hover_text(tip).on_disabled_hover_text("Select pieces on the marker first").clicked() {
            workspace.handle(handling);
        }
    }
}

impl Workspace {
    /// The marker, unless a run or a replay is on view.
    pub fn editable_marker(&self) -> Option<&Judged> {
        let is_busy = self.runs.is_running() || self.playback.position(self.frames().len()).is_some();
        self.document.state().marker().filter(|_| !is_busy)
    }

    /// Changes the selection on a copy of the marker, which is then judged. Pins follow their pieces.
    /// Returns what `change` does: whether the rules let it.
    pub fn edit_marker(&mut self, change: impl FnOnce(&mut Marker, &Job, &[usize]) -> bool) -> bool {
        let Some(before) = self.editable_marker().cloned() else { return false };
        let (mut job, mut marker) = (Job::clone(before.job()), before.marker().clone());
        self.selection.retain(|&copy| copy < marker.placements.len());
        let was_allowed = change(&mut marker, &job, &self.selection);
        if marker.placements != before.marker().placements {
            for (old, new) in before.marker().placements.iter().zip(&marker.placements) {
                let pin = job.pins.iter_mut().find(|pin| pin.lies_as(old, PIN_TOLERANCE * before.job().fabric.width));
                pin.into_iter().for_each(|pin| *pin = *new);
            }
            self.document.edit(|state| {
                state.set_job(job);
                state.set_marker(Judged::new(state.job(), marker));
            });
        }
        was_allowed
    }

    fn can_handle_selection(&self) -> bool {
        !self.selection.is_empty() && self.editable_marker().is_some()
    }

    fn selected_placements(&self) -> Vec<Placement> {
        let placements = self.editable_marker().map_or(&[][..], |judged| &judged.marker().placements);
        self.selection.iter().filter_map(|&copy| placements.get(copy).copied()).collect()
    }

    fn is_selection_pinned(&self) -> bool {
        let selected = self.selected_placements();
        !selected.is_empty() && selected.iter().all(|placement| is_pinned(self.document.job(), placement))
    }

    fn handle(&mut self, handling: Handling) {
        let (was_allowed, refusal) = match handling {
            Handling::Pin => return self.toggle_pins(),
            Handling::Turn => {
                (self.edit_marker(|marker, job, all| marker.turn(job, all, 1.0)), "The rules allow no other direction")
            }
            Handling::Tilt(sign) => {
                (self.edit_marker(|marker, job, all| marker.tilt(job, all, sign)), "The rules allow no further tilt")
            }
            Handling::Flip => (self.edit_marker(|marker, job, all| marker.flip(job, all)), "The rules allow no flip"),
            Handling::Slide(way) => {
                (self.edit_marker(|marker, job, all| marker.slide(job, all, way)), "It is in contact already")
            }
            Handling::Nudge(way) => {
                self.edit_marker(|marker, job, all| {
                    marker.shift(job, all, way * Unit::Mm.convert(NUDGE_MM, job.unit));
                    true
                });
                return;
            }
        };
        if !was_allowed {
            self.messages.refuse(refusal.to_owned());
        }
    }

    fn toggle_pins(&mut self) {
        let (selected, unpins, mut job) =
            (self.selected_placements(), self.is_selection_pinned(), Job::clone(&self.job()));
        let tolerance = PIN_TOLERANCE * job.fabric.width;
        job.pins.retain(|pin| !selected.iter().any(|placement| pin.lies_as(placement, tolerance)));
        job.pins.extend(selected.into_iter().filter(|_| !unpins));
        self.document.edit(|state| state.set_job(job));
    }
}
