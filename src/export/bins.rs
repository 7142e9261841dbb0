//! Sheets as the `bins` of the jagua-rs bin-packing format: for a marker on them, or alone as a file of stock.

use serde_json::{Value, json};

use crate::geometry::{Outline, Point};
use crate::model::{Job, LaidSheet, Marker, Placement, Sheet, Unit, UsedSheet};

/// A file that holds only stock, for another project.
pub(crate) fn stock_file(stock: &[Sheet], unit: Unit) -> Vec<u8> {
    let bin = |sheet: &Sheet| {
        let rings = |rings: &[Outline]| Vec::from_iter(rings.iter().map(|ring| ring.drawn().to_vec()));
        let mut bin = shaped(sheet.outline.drawn(), &rings(&sheet.holes), &rings(&sheet.flaws), Point::zero());
        (bin["id"], bin["stock"], bin["name"]) = (json!(sheet.id.0), json!(sheet.count), json!(sheet.name));
        (bin["grain"], bin["repeat_origin"]) = (json!(sheet.grain_deg), json!(sheet.repeat_origin.x_y()));
        if let Some(cost) = sheet.cost {
            bin["cost"] = amount(cost);
        }
        bin
    };
    format!("{}\n", json!({"units": unit.symbol(), "bins": Vec::from_iter(stock.iter().map(bin))})).into_bytes()
}

/// The bins as they lie, on grain and folded, and the solution. `placed_item` counts a placement from an origin.
pub(super) fn with_layouts(
    job: &Job,
    marker: &Marker,
    placed_item: impl Fn(&Placement, Point) -> Value,
) -> (Value, Value) {
    let used = marker.used_sheets(job);
    let bin = |kind: &LaidSheet| {
        let own = job.fabric.sheet_in_stock(kind.id);
        let mut bin = shaped(&kind.outline, &kind.holes, &kind.flaws, kind.shift);
        (bin["id"], bin["stock"]) = (json!(kind.id.0), json!(own.map_or(used.len() as u32, |own| own.count)));
        bin["cost"] = amount(cost_of(job, kind));
        if own.is_some_and(|own| own.cost.is_none()) {
            bin["priced_by_area"] = json!(true);
        }
        if let Some(own) = own.filter(|own| !own.name.is_empty()) {
            bin["name"] = json!(own.name);
        }
        if let Some(own) = own.filter(|own| own.repeat_origin != Point::zero()) {
            bin["repeat_origin"] = json!(own.repeat_origin.x_y());
        }
        bin
    };
    let piece_area = |it: &UsedSheet| marker.with_placements(it.placements.clone()).piece_area(job);
    let layout = |it: &UsedSheet| {
        let placed_items = Vec::from_iter(it.placements.iter().map(|placed| placed_item(placed, it.sheet.shift)));
        json!({"container_id": it.sheet.id.0, "density": piece_area(it) / it.sheet.area, "placed_items": placed_items})
    };
    let solution = json!({
        "cost": amount(used.iter().map(|it| cost_of(job, &it.sheet)).sum()),
        "density": marker.piece_area(job) / used.iter().map(|it| it.sheet.area).sum::<f64>(),
        "layouts": Vec::from_iter(used.iter().map(layout)),
    });
    (job.fabric.sheet_kinds().iter().map(bin).collect(), solution)
}

/// A cost that goes by area is rounded, as jagua-rs reads only whole ones.
fn cost_of(job: &Job, sheet: &LaidSheet) -> f64 {
    let own = job.fabric.sheet_in_stock(sheet.id);
    own.map_or(1.0, |own| own.cost.unwrap_or(sheet.cost.round()))
}

fn amount(cost: f64) -> Value {
    if cost.fract() == 0.0 { json!(cost as u64) } else { json!(cost) }
}

fn shaped(outline: &[Point], holes: &[Vec<Point>], flaws: &[Vec<Point>], origin: Point) -> Value {
    let points = |ring: &[Point]| Vec::from_iter(ring.iter().map(|&at| (at - origin).x_y()));
    let simple = |ring: &[Point]| json!({"type": "simple_polygon", "data": points(ring)});
    let mut bin = json!({"shape": simple(outline)});
    if !holes.is_empty() {
        let inner = Vec::from_iter(holes.iter().map(|hole| points(hole)));
        bin["shape"] = json!({"type": "polygon", "data": {"outer": points(outline), "inner": inner}});
    }
    if !flaws.is_empty() {
        bin["zones"] = flaws.iter().map(|flaw| json!({"quality": 0, "shape": simple(flaw)})).collect();
    }
    bin
}
