//! Compiles a job's sheets, its garments and its pins on them for the searches.

use std::collections::BTreeMap;

use super::space::Space;
use crate::geometry::{Bounds, Point, point};
use crate::kernel::{Demand, Garment, Problem, SheetLayout, SheetOutline};
use crate::model::{Job, LaidSheet, PieceCopy, Placement, placement_of_each, sheet_at};

/// The frame around an irregular sheet is this share of its width thick, so that a copy's shortest way out is inward.
const FRAME: f64 = 0.1;

pub(super) fn sheet_outlines(job: &Job, space: &Space) -> Vec<SheetOutline> {
    let ring = |ring: &Vec<Point>| Vec::from_iter(ring.iter().map(|&at| space.searched(at)));
    let outline = |kind: &LaidSheet| {
        let frame = (!kind.is_rectangle).then(|| kind.surround(FRAME * kind.bounds.size().y));
        let frame = frame.map(|rings| (rings.iter().map(ring).collect(), space.searched_distance(kind.margin)));
        let zones = kind.holes.iter().chain(&kind.flaws).map(|zone| (vec![ring(zone)], 0.0));
        SheetOutline {
            usable: Bounds { min: space.searched(kind.usable.min), max: space.searched(kind.usable.max) },
            obstacles: frame.into_iter().chain(zones).collect(),
            area: kind.area / (space.stretch.x * space.stretch.y),
            cost: kind.cost,
            count: kind.count as usize,
        }
    };
    job.fabric.sheet_kinds().iter().map(outline).collect()
}

/// The index of the sheet in the row that a copy lies on, and the copy as it would lie if that sheet were the first.
pub(super) fn on_own_sheet(job: &Job, row: &[LaidSheet], placed: Placement) -> (usize, Placement) {
    if row.is_empty() {
        return (0, placed);
    }
    let index = sheet_at(row, job.taken_by(&placed).centre().x);
    (index, Placement { pose: placed.pose.shifted(point(-row[index].advance, 0.0)), ..placed })
}

pub(super) fn pinned_row(job: &Job) -> Vec<LaidSheet> {
    job.fabric.sheet_row(&job.pinned_sheets).take(job.pinned_sheets.len()).collect()
}

pub(super) fn demand(job: &Job, copies: &[PieceCopy], problem: &Problem) -> Demand {
    let row = pinned_row(job);
    let pinned = |(copy, pin): (usize, Option<Placement>)| {
        Some((on_own_sheet(job, &row, pin?).0, problem.pinned_position(problem.shape_of_copy[copy])?))
    };
    let places = placement_of_each(copies, &job.pins).into_iter().enumerate().map(pinned).collect();
    let pinned = SheetLayout { sheets: kinds_of(job, &row), places };

    let mut by_number: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for copy in problem.largest_first() {
        by_number.entry(job.garment_of(copies[copy])).or_default().push(copy);
    }
    let ranked = |(number, copies): (u32, Vec<usize>)| {
        let (size, share) = place_in_order(job, number);
        let is_loose = copies.iter().all(|&copy| pinned.places[copy].is_none());
        // In single precision, so that the garments of one size keep their order.
        let area = copies.iter().map(|&copy| problem.area_of(copy)).sum::<f64>() as f32;
        ((is_loose, if job.keeps_ratio { share } else { 0.0 }, area), Garment { copies, size })
    };
    let mut garments = Vec::from_iter(by_number.into_iter().map(ranked));
    garments.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
    Demand {
        garments: garments.into_iter().map(|(_, garment)| garment).collect(),
        is_together: job.fabric.keeps_garments_together,
        is_by_area: job.fabric.fills_by_area,
        keeps_order: job.keeps_ratio,
        pinned,
    }
}

/// The garment's line of the order, and the share of that line which is laid once it is.
fn place_in_order(job: &Job, mut garment: u32) -> (usize, f64) {
    for (index, line) in job.order.lines.iter().enumerate() {
        if garment < line.garments {
            return (index, f64::from(garment + 1) / f64::from(line.garments));
        }
        garment -= line.garments;
    }
    (0, 1.0)
}

pub(super) fn kinds_of(job: &Job, row: &[LaidSheet]) -> Vec<usize> {
    row.iter().map(|sheet| job.fabric.stock.iter().position(|kind| kind.id == sheet.id).unwrap_or(0)).collect()
}
