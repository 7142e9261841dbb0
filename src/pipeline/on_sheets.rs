//! Compiles a job's sheets and garments for the searches, and their layouts on sheets to and from markers.

use std::collections::BTreeMap;

use super::space::Space;
use super::{Compiled, Frame, Stage};
use crate::geometry::{Bounds, Point, point};
use crate::kernel::{Demand, Garment, Position, Problem, SheetLayout, SheetOutline};
use crate::model::{Job, LaidSheet, Marker, PieceCopy, Placement, SheetId, placement_of_each, sheet_at};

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

fn kinds_of(job: &Job, row: &[LaidSheet]) -> Vec<usize> {
    row.iter().map(|sheet| job.fabric.stock.iter().position(|kind| kind.id == sheet.id).unwrap_or(0)).collect()
}

impl Compiled {
    pub(super) fn marker_on_sheets(&self, layout: &SheetLayout) -> Marker {
        let (placements, sheets) = self.in_row(layout);
        let mut marker =
            Marker { sheets, ..Marker::new(placements.into_iter().map(|(_, placed)| placed).collect(), 0.0) };
        marker.fit_length(&self.job);
        marker
    }

    pub(super) fn live_frame_on_sheets(&self, layout: &SheetLayout, colliding: Vec<usize>) -> Frame {
        let (placements, sheets) = self.in_row(layout);
        let length = placements.iter().map(|(_, placed)| self.job.taken_by(placed).max.x).fold(0.0, f64::max);
        Frame { placements, colliding, length: Some(length), sheets: Some(sheets), ..Frame::empty(Stage::Refining) }
    }

    /// The placements, each with its copy's number, and the sheets of their row.
    fn in_row(&self, layout: &SheetLayout) -> (Vec<(usize, Placement)>, Vec<SheetId>) {
        let fabric = &self.job.fabric;
        let id = |&kind: &usize| fabric.stock.get(kind).map(|sheet| sheet.id).unwrap_or_default();
        let sheets: Vec<SheetId> = layout.sheets.iter().map(id).collect();
        let advances: Vec<f64> = fabric.sheet_row(&sheets).take(sheets.len()).map(|sheet| sheet.advance).collect();
        let placed = |(copy, sheet, position): (usize, usize, Position)| {
            let Placement { copy: own, pose } = self.on_marker(copy, self.problem.pose(position));
            Some((copy, Placement { copy: own, pose: pose.shifted(point(*advances.get(sheet)?, 0.0)) }))
        };
        (layout.laid().filter_map(placed).collect(), sheets)
    }

    /// The nearest layout on the grid, which may have collisions unless the marker came from this grid.
    pub(super) fn layout_on_sheets(&self, demand: &Demand, marker: &Marker) -> SheetLayout {
        let (job, problem) = (&self.job, &*self.problem);
        let row = job.fabric.sheets_to(&marker.sheets, marker.length, 0);
        let mut layout = SheetLayout { sheets: kinds_of(job, &row), ..demand.pinned.clone() };
        if !layout.sheets.starts_with(&demand.pinned.sheets) {
            return demand.pinned.clone();
        }
        for (number, pose) in self.poses_on(marker).into_iter().enumerate() {
            let Some(pose) = pose.filter(|_| layout.places[number].is_none()) else { continue };
            let (sheet, placed) = on_own_sheet(job, &row, Placement { copy: self.copies[number], pose });
            let pose = self.searched_pose(number, placed.pose);
            layout.places[number] = Some((sheet, problem.position_near(problem.shape_of_copy[number], pose)));
        }
        for garment in demand.garments.iter().filter(|_| demand.is_together) {
            let sheets = Vec::from_iter(garment.copies.iter().filter_map(|&copy| Some(layout.places[copy]?.0)));
            if sheets.iter().any(|&sheet| sheet != sheets[0]) {
                garment.copies.iter().for_each(|&copy| layout.places[copy] = demand.pinned.places[copy]);
            }
        }
        layout
    }
}
