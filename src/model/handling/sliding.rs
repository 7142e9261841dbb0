//! Moves that end at contact.

use super::body::Body;
use super::table::{Locks, Table};
use super::{EFFORT_FOR_A_MOVE, fold_locks};
use crate::geometry::{Bounds, Point, dot, point};
use crate::model::{Job, LaidSheet, Marker, PieceCopy};

/// A shorter move is none, as a share of the fabric's width.
const LEAST_MOVE: f64 = 1e-6;
/// In closing up, each piece gets this effort, and a marker this many moves unless it has more pieces.
const EFFORT_FOR_CLOSING_UP: usize = 60_000;
const MOST_MOVES_FOR_CLOSING_UP: usize = 600;
/// A copy from the tray tries so many places along each side of a sheet.
const PLACES_ALONG_A_SIDE: u32 = 9;

impl Marker {
    /// Moves the selection along the x or y axis until it meets a piece, a flaw or an edge, keeping the gap and
    /// buffers, or has gone as far as `most`. A matched piece goes back to its last line. Returns whether it moved.
    pub(crate) fn slide(&mut self, job: &Job, selection: &[usize], direction: Point, most: f64) -> bool {
        let mut table = Table::new(job, self);
        let held = table.pick_up(selection);
        let end = held.iter().map(|body| body.bounds).fold(Bounds::EMPTY, Bounds::union).max.x;
        let to_end = if job.fabric.is_in_sheets() { self.length } else { job.fabric.usable(self.length).max.x - end };
        let far = if direction.x > 0.0 && most.is_infinite() { to_end } else { most.min(end + job.fabric.width) };
        let locks = [direction.x == 0.0, direction.y == 0.0 || fold_locks(job, self, selection)[1]];
        let pulled = table.pull(&held, Point::zero(), direction * far, locks, EFFORT_FOR_A_MOVE);
        let by = self.in_whole_repeats(job, selection, pulled);
        let moves = dot(by, direction) > LEAST_MOVE * job.fabric.width;
        if moves {
            self.translate(selection, by);
            self.fit_length(job);
        }
        moves
    }

    /// Lets each selected piece fall toward the marker's start, the nearest first, slipping past what it can.
    /// Pinned pieces stay, and so do those that overlap. Returns whether any moved.
    pub(crate) fn close_up(&mut self, job: &Job, selection: &[usize]) -> bool {
        let (mut table, before) = (Table::new(job, self), self.placements.clone());
        let mut loose: Vec<usize> = selection.iter().copied().filter(|&at| !job.is_pinned(&before[at])).collect();
        for _ in 0..(MOST_MOVES_FOR_CLOSING_UP / loose.len().max(1)).clamp(1, 12) {
            loose.sort_by_cached_key(|&index| (job.bounds_of(&self.placements[index]).min.x / job.tolerance()) as i64);
            if loose.iter().filter(|&&index| self.let_fall(&mut table, job, index)).count() == 0 {
                break;
            }
        }
        self.fit_length(job);
        self.placements != before
    }

    fn let_fall(&mut self, table: &mut Table, job: &Job, index: usize) -> bool {
        let held = table.pick_up(&[index]);
        // A piece that is tied to the fold or to a repeat goes straight, so that any place on its way is clear.
        let locks = [false, self.locks(job, &[index]).contains(&true)];
        let target = point(-held[0].bounds.max.x - job.fabric.width, 0.0);
        let pulled = table.pull(&held, Point::zero(), target, locks, EFFORT_FOR_CLOSING_UP);
        let by = self.in_whole_repeats(job, &[index], pulled);
        let moves =
            -by.x > LEAST_MOVE * job.fabric.width && table.is_clear(&held) && table.is_clear(&[held[0].shifted(by)]);
        let by = if moves { by } else { Point::zero() };
        self.translate(&[index], by);
        table.put_down(index, held[0].shifted(by));
        moves
    }

    /// With the copy slid in from the far end of the first sheet that has room for it there.
    pub(crate) fn with_copy_on_a_sheet(&self, job: &Job, copy: PieceCopy) -> Option<Self> {
        let (placed, new) = (job.usual_placement(copy, &self.placements), [self.placements.len()]);
        let (table, own) = (Table::new(job, self), Body::of_piece(job, &placed).bounds);
        let row = job.fabric.sheets_to(&self.sheets, self.length, LaidSheet::SPARES_IN_VIEW);
        let corners = row.iter().flat_map(|sheet| {
            let (first, play) = (sheet.usable.min, sheet.usable.size() - own.size());
            let share = |step: u32| f64::from(step) / f64::from(PLACES_ALONG_A_SIDE - 1);
            let steps = (0..PLACES_ALONG_A_SIDE)
                .rev()
                .flat_map(|along| (0..PLACES_ALONG_A_SIDE).map(move |across| (along, across)));
            steps.map(move |(along, across)| first + point(play.x * share(along), play.y * share(across)))
        });
        let body = Body::of_piece(job, &placed);
        let at_corner = |corner: Point| {
            let mut marker = self.with_placements([&self.placements[..], &[placed]].concat());
            marker.shift(job, &new, corner - own.min);
            table.is_clear(&Body::of_selection(job, &marker, &new)).then_some(marker)
        };
        let mut marker =
            corners.filter(|&corner| table.is_clear(&[body.shifted(corner - own.min)])).find_map(at_corner)?;
        marker.slide(job, &new, point(-1.0, 0.0), f64::INFINITY);
        Some(marker)
    }

    /// Moves a selection that overlaps others into any room within `reach`.
    pub(crate) fn settle(&mut self, job: &Job, selection: &[usize], reach: f64) {
        let mut table = Table::new(job, self);
        let held = table.pick_up(selection);
        if !table.is_clear(&held) {
            self.settle_on(&table, job, selection, reach);
        }
    }

    /// The selection has been picked up from the table. With no room in reach, it is only brought onto the fabric.
    pub(super) fn settle_on(&mut self, table: &Table, job: &Job, selection: &[usize], reach: f64) {
        let bodies = |marker: &Self| Body::of_selection(job, marker, selection);
        self.shift(job, selection, table.way_onto_fabric(&bodies(self), fold_locks(job, self, selection)));
        if let Some(by) = table.way_out(&bodies(self), self.locks(job, selection), reach) {
            self.translate(selection, by);
            self.fit_length(job);
        }
    }

    /// The axes along which a selected piece is tied to the fold or to a repeat.
    fn locks(&self, job: &Job, selection: &[usize]) -> Locks {
        let is_matched =
            |axis: usize| selection.iter().any(|&at| job.repeats_of(self.placements[at].copy)[axis].is_some());
        [is_matched(0), is_matched(1) || fold_locks(job, self, selection)[1]]
    }

    /// The move, cut back so that each matched piece keeps its phase.
    fn in_whole_repeats(&self, job: &Job, selection: &[usize], mut by: Point) -> Point {
        for repeats in selection.iter().map(|&index| job.repeats_of(self.placements[index].copy)) {
            for (repeat, part) in repeats.into_iter().zip([&mut by.x, &mut by.y]) {
                let with_rounding = *part + job.tolerance().copysign(*part) / 2.0;
                *part = repeat.map_or(*part, |repeat| (with_rounding / repeat.period).trunc() * repeat.period);
            }
        }
        by
    }
}
