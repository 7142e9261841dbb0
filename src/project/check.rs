//! What an importer guarantees of a job, but a damaged or hand-edited project file may break.

use std::collections::HashSet;

use super::Project;
use crate::geometry::{Point, Pose};
use crate::model::{Marks, Rotations};

/// The first fault, as a lower-case clause. Outlines check themselves as they are read.
pub(super) fn check(Project { job, settings, marker, other_markers }: &Project) -> Result<(), String> {
    settings.check().map_err(|error| error.cause().to_owned())?;
    // A gap wider than the fabric is a job that cannot be nested yet, but no damage.
    for fabric in job.other_fabrics.values().chain([&job.fabric]) {
        if !fabric.width.is_finite() || !fabric.gap.is_finite() || fabric.width <= 0.0 || fabric.gap < 0.0 {
            return Err("the fabric's width or gap is no length".into());
        }
        // Only NaN differs from itself, and a job that held one would look edited in every frame.
        if *fabric != fabric.clone() {
            return Err("a rule of the fabric is not a number".into());
        }
    }
    if !job.rotations.iter().all(are_angles) {
        return Err("the job's rotations are no angles".into());
    }
    let lines: HashSet<_> = job.order.lines.iter().map(|line| (&line.file, &line.size)).collect();
    if lines.len() < job.order.lines.len() {
        return Err("the order lists a size twice".into());
    }
    for piece in &job.pieces {
        let axes_are_angles = piece.turning.reflection_axes_deg.iter().all(|axis| axis.is_finite());
        let fault = if !lines.contains(&(&piece.file, &piece.size)) {
            "has no line in the order"
        } else if !are_angles(&piece.turning.rotations) || !axes_are_angles {
            "has rotations that are no angles"
        } else if !are_numbers(&piece.marks) {
            "has a mark that is not a number"
        } else if piece.rules != piece.rules.clone() {
            "has a rule that is not a number"
        } else if piece.area() <= 0.0 {
            "has holes as large as itself"
        } else {
            continue;
        };
        return Err(format!("piece {:?} {fault}", piece.title()));
    }
    if job.pins.iter().any(|pin| pin.copy.piece >= job.pieces.len() || !is_finite(pin.pose)) {
        return Err("a pin holds no piece of the job, or lies nowhere".into());
    }
    let placements = marker.iter().chain(other_markers.values()).flat_map(|marker| &marker.placements);
    if job.pins.iter().chain(placements).any(|placement| placement.copy.bundle == u32::MAX) {
        return Err("a marker or a pin names a garment that is not ordered".into());
    }
    Ok(())
}

fn is_finite(pose: Pose) -> bool {
    [pose.rotation_deg, pose.translation.x, pose.translation.y].into_iter().all(f64::is_finite)
}

fn are_angles(rotations: &Rotations) -> bool {
    match rotations {
        Rotations::Listed(angles) => angles.iter().all(|angle| angle.is_finite()),
        Rotations::Step(step) => (Rotations::FINEST_STEP_DEG..=360.0).contains(step),
        Rotations::Free => true,
    }
}

fn are_numbers(marks: &Marks) -> bool {
    let lines = marks.inner_lines.iter().chain(&marks.sew_lines).chain(&marks.cut_outs).flatten();
    let ends = marks.grain.iter().chain(&marks.fold).flat_map(|line| [&line.from, &line.to]);
    let points = lines.chain(ends).chain(&marks.drill_holes).chain(marks.notches.iter().map(|notch| &notch.at));
    let of_notches = marks.notches.iter().flat_map(|notch| [notch.depth, notch.direction_deg]).flatten();
    points.flat_map(|&Point { x, y }| [x, y]).chain(of_notches).all(f64::is_finite)
}
