//! Selects, moves, turns and pins pieces of the marker.

use std::collections::HashSet;
use std::sync::Arc;

use super::editing::edit_quietly;
use crate::geometry::{point, same_orientation};
use crate::gui::command::Handling;
use crate::gui::workspace::Workspace;
use crate::model::{Drag, Edit, Job, Marker, PieceCopy, Placement, Unit};

const NUDGE_MM: f64 = 1.0;
/// How far a piece that is let go or turned may move to find room, as a share of the fabric's width.
pub(super) const SETTLING_REACH: f64 = 0.05;
/// Closing up holds the window until it is done.
const MOST_PIECES_CLOSED_UP: usize = 2000;
const IN_CONTACT: &str = "It can go no further that way";

pub(super) fn handle(workspace: &mut Workspace, handling: &Handling) {
    let Some(checked) = workspace.editable_marker() else { return };
    let (job, selected) = (Arc::clone(checked.job()), workspace.selected_placements());
    let mut marker = Marker::clone(checked.marker());
    let outcome = match handling {
        Handling::Pin => return pin(workspace, &marker, &selected),
        Handling::ToTray => return put_in_tray(workspace, &selected),
        Handling::Slide(way) => marker.slide(&job, &selected, *way, f64::INFINITY).then_some(()).ok_or(IN_CONTACT),
        Handling::Nudge(way) => {
            let (step, is_at_fault) = (Unit::Mm.convert(NUDGE_MM, job.unit), checked.breach_on_fabric().is_some());
            if is_at_fault {
                // What overlaps must be free to move out of the overlap.
                marker.shift(&job, &selected, *way * step);
            }
            (is_at_fault || marker.slide(&job, &selected, *way, step)).then_some(()).ok_or(IN_CONTACT)
        }
        Handling::Turn | Handling::Tilt(_) | Handling::Flip => reorient(&mut marker, &job, &selected, handling)
            .inspect(|()| marker.settle(&job, &selected, SETTLING_REACH * job.fabric.width)),
    };
    match outcome {
        Ok(()) => set_marker(workspace, marker),
        Err(refusal) => workspace.messages.refuse(refusal.to_owned()),
    }
}

/// Turns, tilts or flips the selection, or says why not.
pub(super) fn reorient(marker: &mut Marker, job: &Job, selected: &[usize], how: &Handling) -> Result<(), &'static str> {
    let (is_done, refusal) = match how {
        Handling::Turn => (marker.turn(job, selected, 1.0), "The rules allow no other direction"),
        Handling::Tilt(sign) => (marker.tilt(job, selected, *sign), "The rules allow no further tilt"),
        Handling::Flip => (marker.flip(job, selected), "The rules allow no flip"),
        _ => (false, "Let go of it first"),
    };
    is_done.then_some(()).ok_or(refusal)
}

/// The marker that hands work on, which is empty until a piece is placed.
pub(super) fn marker_in_hand(workspace: &Workspace) -> Marker {
    let empty = Marker::new(Vec::new(), workspace.job().fabric.width);
    workspace.marker().map_or(empty, |checked| Marker::clone(checked.marker()))
}

/// The marker has the present one's placements in their order, and any new ones after them. Pins follow their pieces.
pub(super) fn set_marker(workspace: &mut Workspace, marker: Marker) {
    let (Some(lay), before) = (workspace.lay(), marker_in_hand(workspace)) else { return };
    if marker.placements == before.placements {
        return;
    }
    let (mut pins, tolerance) = (lay.pins.clone(), workspace.job().tolerance());
    for (old, new) in before.placements.iter().zip(&marker.placements) {
        if let Some(pin) = pins.iter_mut().find(|pin| pin.lies_as(old, tolerance)) {
            *pin = *new;
        }
    }
    edit_quietly(workspace, vec![Edit::SetMarker(lay.id, Arc::new(marker)), Edit::SetPins(lay.id, pins)]);
}

/// Selects the last placement too.
pub(super) fn set_marker_with_new_piece(workspace: &mut Workspace, marker: Marker) {
    let added = marker.placements.last().copied();
    set_marker(workspace, marker);
    let Some(checked) = workspace.marker() else { return };
    let index = checked.marker().placements.iter().position(|placed| Some(*placed) == added);
    workspace.selection = Vec::from_iter(index.map(|index| checked.numbers()[index]));
}

fn pins_but_for(workspace: &Workspace, released: &[Placement]) -> Vec<Placement> {
    let is_released = |pin: &Placement| released.iter().any(|placed| pin.lies_as(placed, workspace.job().tolerance()));
    workspace.lay().iter().flat_map(|lay| &lay.pins).filter(|pin| !is_released(pin)).copied().collect()
}

fn pin(workspace: &mut Workspace, marker: &Marker, selected: &[usize]) {
    let placements: Vec<Placement> = selected.iter().map(|&index| marker.placements[index]).collect();
    let mut pins = pins_but_for(workspace, &placements);
    if !workspace.is_selection_pinned() {
        // In front, so that they bind rather than pins of equal copies that are not ordered just now.
        pins.splice(0..0, placements);
    }
    edit_quietly(workspace, vec![Edit::SetPins(workspace.shown().id, pins)]);
}

pub(super) fn put_in_tray(workspace: &mut Workspace, selected: &[usize]) {
    let (lay, mut marker) = (workspace.shown().id, marker_in_hand(workspace));
    let (mut taken, mut left) = (Vec::new(), Vec::new());
    for (index, &placed) in marker.placements.iter().enumerate() {
        if selected.contains(&index) { taken.push(placed) } else { left.push(placed) }
    }
    marker.placements = left;
    marker.fit_length(workspace.job());
    let pins = pins_but_for(workspace, &taken);
    edit_quietly(workspace, vec![Edit::SetMarker(lay, Arc::new(marker)), Edit::SetPins(lay, pins)]);
    workspace.selection.clear();
    workspace.taken_off.extend(taken);
}

/// As it lay when it was last put in the tray, unless its garment has turned since or an equal copy has that place.
pub(super) fn earlier_placement(workspace: &Workspace, copy: PieceCopy, marker: &Marker) -> Option<Placement> {
    let usual = workspace.job().usual_placement(copy, &marker.placements);
    let is_open = |earlier: &&Placement| {
        let is_loose = workspace.job().one_way_garment_of(copy).is_none() || same_orientation(usual.pose, earlier.pose);
        is_loose && !marker.placements.contains(earlier)
    };
    workspace.taken_off.iter().filter(|earlier| earlier.copy == copy).rfind(is_open).copied()
}

/// Back where it lay if that is free. Otherwise it slides along the lower edge, from beyond the marker's end.
pub(super) fn place_from_tray(workspace: &mut Workspace, copy: PieceCopy) {
    let (job, mut marker) = (Arc::clone(workspace.job()), marker_in_hand(workspace));
    if let Some(earlier) = earlier_placement(workspace, copy, &marker) {
        let mut back = marker.with_placements([&marker.placements[..], &[earlier]].concat());
        back.fit_length(&job);
        if Drag::new(Arc::clone(&job), back.clone(), vec![marker.placements.len()]).is_clear() {
            return set_marker_with_new_piece(workspace, back);
        }
    }
    if job.fabric.is_in_sheets() {
        return match marker.with_copy_on_a_sheet(&job, copy) {
            Some(marker) => set_marker_with_new_piece(workspace, marker),
            None => workspace
                .messages
                .refuse("No room was found for it. Drag it onto a sheet, or press Continue".to_owned()),
        };
    }
    let (placed, new) = (job.usual_placement(copy, &marker.placements), [marker.placements.len()]);
    let flaws_end = job.fabric.flaws.iter().map(|flaw| flaw.bounds().max.x).fold(marker.length, f64::max);
    let corner = point(flaws_end + job.fabric.width, job.fabric.usable(0.0).min.y + job.piece(copy.piece).rules.buffer);
    marker.placements.push(placed);
    marker.shift(&job, &new, corner - job.bounds_of(&placed).min);
    marker.settle(&job, &new, SETTLING_REACH * job.fabric.width);
    marker.slide(&job, &new, point(-1.0, 0.0), f64::INFINITY);
    set_marker_with_new_piece(workspace, marker);
}

pub(super) fn close_up(workspace: &mut Workspace) {
    let (job, mut marker) = (Arc::clone(workspace.job()), marker_in_hand(workspace));
    let selected = Some(workspace.selected_placements()).filter(|selected| !selected.is_empty());
    let (selected, length) = (selected.unwrap_or_else(|| (0..marker.placements.len()).collect()), marker.length);
    if selected.len() > MOST_PIECES_CLOSED_UP {
        return workspace.messages.refuse(format!("Select at most {MOST_PIECES_CLOSED_UP} pieces, or press Continue"));
    }
    if !marker.close_up(&job, &selected) {
        return workspace.messages.refuse("No piece has room to move toward the start".to_owned());
    }
    let gain = Some(length - marker.length).filter(|&gain| gain * job.unit.in_mm() >= 0.05);
    let gain = gain
        .map_or("as long as before".to_owned(), |gain| format!("{} shorter", workspace.units_of(&job).length(gain)));
    set_marker(workspace, marker);
    workspace.messages.tell(format!("Closed up. The marker is {gain}."));
}

/// Selects every copy that has the same `key` as one that is selected.
pub(super) fn widen_selection(workspace: &mut Workspace, key: fn(&Job, PieceCopy) -> u32) {
    let (job, copies) = (workspace.job(), workspace.copies().unwrap_or_default());
    let keys: HashSet<u32> =
        workspace.selection.iter().filter_map(|&number| Some(key(job, *copies.get(number)?))).collect();
    workspace.selection = (0..copies.len()).filter(|&number| keys.contains(&key(job, copies[number]))).collect();
}
