//! The jagua-rs solution format: the instance, plus `solution`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::geometry::{Outline, Pose};
use crate::model::{Job, Marker, Piece, Rotations};

/// One hand of a piece.
struct Item {
    id: u64,
    demand: usize,
    item_from_drawn: Pose,
}

pub(super) fn write(job: &Job, marker: &Marker) -> String {
    let items = items(job, marker);
    let placed_items: Vec<Value> = (marker.placements.iter())
        .map(|placement| {
            let item = &items[&(placement.copy.piece, placement.copy.mirrored)];
            let pose = item.item_from_drawn.inverse().then(placement.pose);
            json!({"item_id": item.id, "transformation": {
                "reflected": pose.reflected,
                "rotation": tidy_angle(pose.rotation_deg),
                "translation": pose.translation.x_y(),
            }})
        })
        .collect();
    let density = marker.efficiency(job);
    let describe =
        |(&(piece, mirrored), item): (&(usize, bool), &Item)| describe(job, &job.pieces[piece], mirrored, item);
    let mut file = json!({
        "name": job.name,
        "strip_height": job.fabric.width,
        "items": items.iter().map(describe).collect::<Vec<_>>(),
        "solution": {
            "strip_width": marker.length,
            "density": density,
            "run_time_sec": marker.search_seconds.round() as u64,
            "layout": {"container_id": 0, "density": density, "placed_items": placed_items},
        },
    });
    if job.fabric.gap > 0.0 {
        file["min_item_separation"] = json!(job.fabric.gap);
    }
    if !job.unit_assumed {
        file["units"] = json!(job.unit.symbol());
    }
    format!("{file}\n")
}

/// The items by piece and hand. A JSON job's own keep their ids and coordinates; the rest are as cut.
fn items(job: &Job, marker: &Marker) -> BTreeMap<(usize, bool), Item> {
    let mut demands: BTreeMap<(usize, bool), usize> = BTreeMap::new();
    for placement in &marker.placements {
        *demands.entry((placement.copy.piece, placement.copy.mirrored)).or_default() += 1;
    }
    let taken: BTreeSet<u64> = job.pieces.iter().filter_map(|piece| piece.json_id).collect();
    let mut fresh_ids = (0..).filter(|id| !taken.contains(id));
    let item = |((index, mirrored), demand): ((usize, bool), usize)| {
        let piece = &job.pieces[index];
        let (id, item_from_drawn) = match piece.json_id {
            Some(id) if !mirrored => (id, Pose::default()),
            _ => (fresh_ids.next().unwrap_or_default(), piece.cut_from_drawn(mirrored)),
        };
        ((index, mirrored), Item { id, demand, item_from_drawn })
    };
    demands.into_iter().map(item).collect()
}

fn describe(job: &Job, piece: &Piece, mirrored: bool, item: &Item) -> Value {
    let points = |outline: &Outline| -> Vec<(f64, f64)> {
        let as_given = item.item_from_drawn == Pose::default();
        let points = if as_given { outline.drawn().to_vec() } else { outline.posed(item.item_from_drawn) };
        points.iter().map(|at| at.x_y()).collect()
    };
    let shape = if piece.holes.is_empty() {
        json!({"type": "simple_polygon", "data": points(&piece.outline)})
    } else {
        let inner: Vec<_> = piece.holes.iter().map(points).collect();
        json!({"type": "polygon", "data": {"outer": points(&piece.outline), "inner": inner}})
    };

    // The format has no grain, so an item that is kept off grain has that turn added to its angles.
    let onto_grain_deg = tidy_angle(item.item_from_drawn.inverse().then(piece.on_grain(mirrored)).rotation_deg);
    let turning = job.turning_of(piece);
    let rotation = match (&turning.rotations, turning.rotations.angles()) {
        (_, None) => json!({"mode": "continuous"}),
        (Rotations::Step(step), _) if onto_grain_deg == 0.0 && 360.0 % step == 0.0 => {
            json!({"mode": "stepped", "step": step})
        }
        (_, Some(angles)) => {
            json!({"mode": "discrete", "angles": angles.iter().map(|angle| angle + onto_grain_deg).collect::<Vec<_>>()})
        }
    };
    let mut orientation = json!({"rotation": rotation});
    if !turning.reflection_axes_deg.is_empty() {
        orientation["reflection_axes"] = turning.reflection_axes_deg.iter().map(|axis| axis - onto_grain_deg).collect();
    }

    let mut entry =
        json!({"id": item.id, "demand": item.demand, "name": piece.name, "orientation": orientation, "shape": shape});
    for (key, value) in [("size", &piece.size), ("material", &piece.material)] {
        if let Some(value) = value {
            entry[key] = json!(value);
        }
    }
    entry
}

/// Drops the rounding left by turning onto the grain and back, so that 180 is written as 180.
fn tidy_angle(degrees: f64) -> f64 {
    if (degrees - degrees.round()).abs() < 1e-11 { degrees.round() % 360.0 } else { degrees }
}
