//! Carries out a drag, from grabbing pieces to letting them go.

use std::sync::Arc;

use super::handling::{
    SETTLING_REACH, earlier_placement, marker_in_hand, put_in_tray, reorient, set_marker, set_marker_with_new_piece,
};
use crate::geometry::Point;
use crate::gui::command::{Dragging, Handling};
use crate::gui::grip::Grip;
use crate::gui::workspace::Workspace;
use crate::model::{Drag, PieceCopy};

pub(super) fn drag(workspace: &mut Workspace, dragging: Dragging) {
    match dragging {
        Dragging::GrabSelection => workspace.grip = grab(workspace, None),
        Dragging::GrabFromTray(copy, at) => {
            workspace.selection.clear();
            workspace.grip = grab(workspace, Some((copy, at)));
        }
        Dragging::Move { by, lifts } => {
            if let Some(grip) = &mut workspace.grip {
                grip.moved = by;
                grip.drag.move_by(by - grip.moved_before_turn, lifts || grip.is_from_tray);
            }
        }
        Dragging::Drop(reach) => {
            let Some(grip) = workspace.grip.take() else { return };
            let marker = grip.drag.release(reach.max(SETTLING_REACH * workspace.job().fabric.width));
            if grip.is_from_tray { set_marker_with_new_piece(workspace, marker) } else { set_marker(workspace, marker) }
        }
        Dragging::DropInTray => {
            if let Some(grip) = workspace.grip.take().filter(|grip| !grip.is_from_tray) {
                put_in_tray(workspace, grip.drag.selection());
            }
        }
    }
}

/// Turns, tilts or flips the pieces in the hand.
pub(super) fn handle_in_grip(workspace: &mut Workspace, handling: &Handling) {
    let job = Arc::clone(workspace.job());
    let Some(grip) = &mut workspace.grip else { return };
    let (mut marker, selection) = (grip.drag.marker().clone(), grip.drag.selection().to_vec());
    match reorient(&mut marker, &job, &selection, handling) {
        Ok(()) => (grip.drag, grip.moved_before_turn) = (Drag::new(job, marker, selection), grip.moved),
        Err(refusal) => workspace.messages.refuse(refusal.to_owned()),
    }
}

fn grab(workspace: &Workspace, from_tray: Option<(PieceCopy, Point)>) -> Option<Grip> {
    let (job, mut marker, mut selection) =
        (workspace.job(), marker_in_hand(workspace), workspace.selected_placements());
    let mut numbers = workspace.marker().map_or(Vec::new(), |checked| checked.numbers().to_vec());
    if let Some((copy, at)) = from_tray {
        let copies = workspace.copies().ok()?;
        let number =
            (0..copies.len()).find(|&number| copies[number] == copy && numbers.binary_search(&number).is_err())?;
        let placed = earlier_placement(workspace, copy, &marker)
            .unwrap_or_else(|| job.usual_placement(copy, &marker.placements));
        selection = vec![marker.placements.len()];
        numbers.push(number);
        marker.placements.push(placed);
        marker.shift(job, &selection, at - job.bounds_of(&placed).centre());
    }
    (!selection.is_empty()).then(|| Grip {
        drag: Drag::new(Arc::clone(job), marker, selection),
        numbers,
        is_from_tray: from_tray.is_some(),
        state: workspace.state().clone(),
        moved: Point::zero(),
        moved_before_turn: Point::zero(),
    })
}
