//! The jagua-rs solution format: the instance, plus `solution`.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::geometry::{Outline, Point, Pose, angle_between};
use crate::model::{Breach, Error, Job, Marker, Piece, PieceId, Placement, Rotations, placement_of_each};

/// A piece, its hand, and its turn if the form in which it is cut depends on that.
type Kind = (PieceId, bool, Option<(bool, u64)>);

/// One hand of a piece, as it is cut.
struct Item<'a> {
    id: u64,
    cut: Cow<'a, Piece>,
    item_from_drawn: Pose,
    placements: Vec<&'a Placement>,
}

impl Item<'_> {
    fn pose_of(&self, placement: &Placement) -> Pose {
        let pose = self.item_from_drawn.inverse().then(placement.pose);
        Pose { rotation_deg: tidy_angle(pose.rotation_deg), ..pose }
    }
}

/// `breach` is why the marker is not valid, if it is not.
pub(super) fn write(job: &Job, marker: &Marker, breach: Option<&Breach>) -> Result<String, Error> {
    // The instance is the whole order, even if the solution is not.
    let tray = job.copies()?;
    let tray = tray.iter().zip(placement_of_each(&tray, &marker.placements)).filter(|(_, placed)| placed.is_none());
    let ordered =
        Vec::from_iter(marker.placements.iter().copied().chain(tray.map(|(&copy, _)| job.usual_placement(copy, &[]))));
    let items = items(job, &ordered)?;
    let placed_item = |placement: &Placement, origin: Point| {
        let item = &items[&kind(job, placement)];
        let Pose { reflected, rotation_deg, translation } = item.pose_of(placement).shifted(-origin);
        json!({"item_id": item.id, "transformation": {
            "reflected": reflected, "rotation": rotation_deg, "translation": translation.x_y(),
        }})
    };
    let mut file = json!({
        "name": job.name,
        "items": items.iter().map(|(kind, item)| describe(job, kind, item)).collect::<Vec<_>>(),
    });
    if job.fabric.is_in_sheets() {
        (file["bins"], file["solution"]) = super::bins::with_layouts(job, marker, placed_item);
    } else {
        let placed_items = Vec::from_iter(marker.placements.iter().map(|placed| placed_item(placed, Point::zero())));
        let density = marker.efficiency(job);
        file["strip_height"] = json!(job.fabric.marker_width());
        file["solution"] = json!({
            "strip_width": marker.length,
            "density": density,
            "layout": {"container_id": 0, "density": density, "placed_items": placed_items},
        });
    }
    file["solution"]["run_time_sec"] = json!(marker.search_seconds.round() as u64);
    if job.fabric.gap > 0.0 {
        file["min_item_separation"] = json!(job.fabric.gap);
    }
    if !job.unit_assumed {
        file["units"] = json!(job.unit.symbol());
    }
    if let Some(breach) = breach {
        file["not_valid"] = json!(breach.to_string());
    }
    Ok(format!("{file}\n"))
}

fn kind(job: &Job, Placement { copy, pose }: &Placement) -> Kind {
    let depends_on_turn = job.fabric.shrinkage != Point::zero() || job.is_on_fold(job.piece(copy.piece));
    (copy.piece, copy.mirrored, depends_on_turn.then_some((pose.reflected, pose.rotation_deg.to_bits())))
}

/// A JSON job's own items keep their ids and coordinates; the rest are as cut.
fn items<'a>(job: &'a Job, placements: &'a [Placement]) -> Result<BTreeMap<Kind, Item<'a>>, Error> {
    let mut by_kind: BTreeMap<Kind, Vec<&Placement>> = BTreeMap::new();
    for placement in placements {
        by_kind.entry(kind(job, placement)).or_default().push(placement);
    }
    let taken: BTreeSet<u64> = job.json_ids.iter().copied().collect();
    let mut fresh_ids = (0..).filter(|id| !taken.contains(id));
    let item = |(kind, placements): (Kind, Vec<&'a Placement>)| {
        let (piece, pose) = (job.piece(kind.0), placements[0].pose);
        let (own_id, item_from_drawn) = match kind {
            (_, false, None) if piece.json_id.is_some() => (piece.json_id, Pose::default()),
            (_, mirrored, None) => (None, piece.cut_from_drawn(mirrored)),
            (_, _, Some(_)) => (None, pose),
        };
        let id = own_id.or_else(|| fresh_ids.next()).unwrap_or_default();
        Ok((kind, Item { id, cut: job.as_cut(piece, pose)?, item_from_drawn, placements }))
    };
    by_kind.into_iter().map(item).collect()
}

fn describe(job: &Job, &(_, mirrored, fixed_turn): &Kind, item: &Item) -> Value {
    let piece = &*item.cut;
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

    let orientation = match fixed_turn {
        Some(_) => json!({"rotation": {"mode": "discrete", "angles": [0]}}),
        None => orientation(job, mirrored, item),
    };
    let mut entry = json!({"id": item.id, "demand": item.placements.len(), "name": piece.name, "orientation": orientation, "shape": shape});
    for (key, value) in [("size", piece.size.as_deref()), ("material", piece.material())] {
        if let Some(value) = value {
            entry[key] = json!(value);
        }
    }
    entry
}

fn orientation(job: &Job, mirrored: bool, item: &Item) -> Value {
    // The format has no grain, so an item that is kept off grain has that turn added to its angles.
    let onto_grain_deg = tidy_angle(item.item_from_drawn.inverse().then(item.cut.on_grain(mirrored)).rotation_deg);
    let turning = job.turning_of(&item.cut);
    let axes: Vec<f64> = turning.reflection_axes_deg.iter().map(|axis| axis - onto_grain_deg).collect();
    let rotation = match (&turning.rotations, turning.rotations.angles()) {
        (_, None) => json!({"mode": "continuous"}),
        (Rotations::Step(step), _) if onto_grain_deg == 0.0 && turning.tilt_deg == 0.0 && 360.0 % step == 0.0 => {
            json!({"mode": "stepped", "step": step})
        }
        (_, Some(mut angles)) => {
            angles.iter_mut().for_each(|angle| *angle += onto_grain_deg);
            // Nor has it a tilt, so the tilted angles that are used are listed.
            for pose in item.placements.iter().filter(|_| turning.tilt_deg > 0.0).map(|placed| item.pose_of(placed)) {
                let used = pose.rotation_deg - axes.first().filter(|_| pose.reflected).map_or(0.0, |axis| 2.0 * axis);
                if angles.iter().all(|&angle| angle_between(angle, used) > 1e-6) {
                    angles.push(used);
                }
            }
            json!({"mode": "discrete", "angles": angles})
        }
    };
    if axes.is_empty() { json!({"rotation": rotation}) } else { json!({"rotation": rotation, "reflection_axes": axes}) }
}

/// Drops the rounding left by turning onto the grain and back, so that 180 is written as 180.
fn tidy_angle(degrees: f64) -> f64 {
    if (degrees - degrees.round()).abs() < 1e-11 { degrees.round() % 360.0 } else { degrees }
}
