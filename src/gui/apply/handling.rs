//! Moves, turns and pins the selected pieces of the marker.

use std::sync::Arc;

use super::editing::edit_quietly;
use crate::gui::command::Handling;
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Marker, Placement, Unit};

const NUDGE_MM: f64 = 1.0;

pub(super) fn handle(workspace: &mut Workspace, handling: Handling) {
    let (Some(checked), Some(lay)) = (workspace.editable_marker(), workspace.lay()) else { return };
    let (job, before, selected) = (checked.job(), checked.marker(), workspace.selected_placements());
    let (mut marker, mut pins) = (Marker::clone(before), lay.pins.clone());
    let is_pin_of = |pin: &Placement, placement: &Placement| pin.lies_as(placement, job.tolerance());
    let refusal = match handling {
        Handling::Pin => {
            let placements = selected.iter().map(|&index| before.placements[index]);
            pins.retain(|pin| !placements.clone().any(|placement| is_pin_of(pin, &placement)));
            if !workspace.is_selection_pinned() {
                // In front, so that they bind rather than pins of equal copies that are not ordered just now.
                pins.splice(0..0, placements);
            }
            None
        }
        Handling::Turn => (!marker.turn(job, &selected, 1.0)).then_some("The rules allow no other direction"),
        Handling::Tilt(sign) => (!marker.tilt(job, &selected, sign)).then_some("The rules allow no further tilt"),
        Handling::Flip => (!marker.flip(job, &selected)).then_some("The rules allow no flip"),
        Handling::Slide(way) => (!marker.slide(job, &selected, way)).then_some("It is in contact already"),
        Handling::Nudge(way) => {
            marker.shift(job, &selected, way * Unit::Mm.convert(NUDGE_MM, job.unit));
            None
        }
        Handling::Drag { origin, by } => {
            if origin.placements.iter().map(|it| it.copy).eq(before.placements.iter().map(|it| it.copy)) {
                marker.clone_from(&origin);
                marker.shift(job, &selected, by);
            }
            None
        }
    };

    let mut edits = Vec::new();
    if marker.placements != before.placements {
        for (old, new) in before.placements.iter().zip(&marker.placements) {
            if let Some(pin) = pins.iter_mut().find(|pin| is_pin_of(pin, old)) {
                *pin = *new;
            }
        }
        edits.push(Edit::SetMarker(lay.id, Arc::new(marker)));
    }
    edits.push(Edit::SetPins(lay.id, pins));
    edit_quietly(workspace, edits);
    if let Some(refusal) = refusal {
        workspace.messages.refuse(refusal.to_owned());
    }
}
