//! Turns layouts on sheets into markers and frames, and back.

use super::sheet_problem::{kinds_of, on_own_sheet};
use super::{Compiled, Frame, Stage};
use crate::geometry::point;
use crate::kernel::{Demand, Position, SheetLayout};
use crate::model::{Marker, Placement, SheetId};

impl Compiled {
    /// Boxes by first fit, around what a marker to continue from has laid.
    pub(super) fn first_on_sheets(&self, demand: &Demand, start: Option<&Marker>) -> SheetLayout {
        let start = start.map_or_else(|| demand.pinned.clone(), |marker| self.layout_on_sheets(demand, marker));
        demand.filled(&self.problem, &start, &self.problem.largest_first(), &|| true)
    }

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
    fn layout_on_sheets(&self, demand: &Demand, marker: &Marker) -> SheetLayout {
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
