//! Moving a marker's pieces by hand, on their true outlines. A `selection` holds indices of placements.
//! Turns and flips keep to the rules; a move may break them, which [`super::findings`] shows.

mod travel;

use travel::travel;

use super::verify::LaidShape;
use super::{Direction, Job, Marker, Placement};
use crate::geometry::{Bounds, Point, Pose, dot, norm, point};

/// A piece that may lie at any angle is turned by this much at a time.
const FREE_TURN_DEG: f64 = 15.0;
const TILT_STEP_DEG: f64 = 0.5;

impl Marker {
    /// Moves the selection by about `by`: halves stay on the fold, and match points go to the nearest line of
    /// their repeat, or to the phase of a mate that stays behind.
    pub(crate) fn shift(&mut self, job: &Job, selection: &[usize], by: Point) {
        for &index in selection {
            self.placements[index].pose = self.placements[index].pose.shifted(by);
        }
        self.settle(job, selection);
    }

    /// Turns each selected piece about its middle to its next allowed direction, counter-clockwise for a `sign`
    /// of 1. A garment that points one way turns as a whole. Returns whether any piece could turn.
    pub(crate) fn turn(&mut self, job: &Job, selection: &[usize], sign: f64) -> bool {
        let garment = |placed: &Placement| {
            (job.direction_of(job.piece(placed.copy.piece)) == Some(Direction::PerGarment))
                .then(|| job.bundle_of(placed.copy))
        };
        let turning_garments: Vec<u32> =
            selection.iter().filter_map(|&index| garment(&self.placements[index])).collect();
        let follows =
            |index: &usize| garment(&self.placements[*index]).is_some_and(|bundle| turning_garments.contains(&bundle));
        let all: Vec<usize> =
            (0..self.placements.len()).filter(|index| selection.contains(index) || follows(index)).collect();
        self.reorient(job, &all, |placed| {
            if job.is_on_fold(job.piece(placed.copy.piece)) {
                return vec![Pose::turned(true, 180.0)];
            }
            let (turning, now) = (job.turning_of(job.piece(placed.copy.piece)), job.turn_from_grain(placed));
            let Some(angles) = turning.rotations.angles() else {
                return vec![Pose::turned(false, sign * FREE_TURN_DEG)];
            };
            let flips = if now.reflected { turning.reflection_axes_deg } else { vec![0.0] };
            let targets = flips.iter().flat_map(|axis| angles.iter().map(move |angle| angle + 2.0 * axis));
            let mut steps: Vec<f64> =
                targets.map(|target| (sign * (target - now.rotation_deg)).rem_euclid(360.0)).collect();
            steps.retain(|step| step.min(360.0 - step) > turning.tilt_deg + 1e-3);
            steps.sort_by(f64::total_cmp);
            steps.into_iter().map(|step| Pose::turned(false, sign * step)).collect()
        })
    }

    /// Tilts each selected piece by half a degree, if its rules allow. Returns whether any could.
    pub(crate) fn tilt(&mut self, job: &Job, selection: &[usize], sign: f64) -> bool {
        let is_loose = |placed: &Placement| !job.is_on_fold(job.piece(placed.copy.piece));
        self.reorient(job, selection, |placed| {
            Vec::from_iter(is_loose(placed).then(|| Pose::turned(false, sign * TILT_STEP_DEG)))
        })
    }

    /// Turns each selected piece over, if its rules allow. Returns whether any could.
    pub(crate) fn flip(&mut self, job: &Job, selection: &[usize]) -> bool {
        self.reorient(job, selection, |placed| {
            let piece = job.piece(placed.copy.piece);
            let axes = if job.is_on_fold(piece) { Vec::new() } else { job.turning_of(piece).reflection_axes_deg };
            let grain_deg = job.turn_from_grain(placed).rotation_deg;
            axes.into_iter()
                .flat_map(|axis| [grain_deg + axis, grain_deg - axis])
                .map(|axis| Pose::turned(true, 2.0 * axis))
                .collect()
        })
    }

    /// Moves the selection along `direction` until it meets a piece, a flaw or an edge, keeping the gap and
    /// buffers. A matched piece goes back to its last line. Returns whether it moved.
    pub(crate) fn slide(&mut self, job: &Job, selection: &[usize], direction: Point) -> bool {
        let along = direction / norm(direction);
        let laid: Vec<_> = self
            .placements
            .iter()
            .map(|placed| (laid_shape(job, placed), job.piece(placed.copy.piece).rules.buffer))
            .collect();
        let flaws: Vec<_> =
            job.fabric.flaws.iter().map(|flaw| (LaidShape::new(flaw, &[], Pose::default()), 0.0)).collect();
        let staying = (0..laid.len())
            .filter(|index| !selection.contains(index))
            .map(|index| (&laid[index].0, laid[index].1 + job.fabric.gap));
        let blockers: Vec<_> = staying.chain(flaws.iter().map(|(flaw, margin)| (flaw, *margin))).collect();

        let mut distance = f64::INFINITY;
        for &index in selection {
            let (shape, buffer) = &laid[index];
            if along.y != 0.0 && job.is_on_fold(job.piece(self.placements[index].copy.piece)) {
                return false;
            }
            let (room, Bounds { min, max }) = (job.fabric.usable(self.length).grown(-buffer), shape.bounds);
            for (speed, back, ahead) in
                [(along.x, room.min.x - min.x, room.max.x - max.x), (along.y, room.min.y - min.y, room.max.y - max.y)]
            {
                if speed != 0.0 {
                    distance = distance.min(if speed < 0.0 { back } else { ahead } / speed);
                }
            }
            for (blocker, margin) in &blockers {
                let swept = shape.bounds.union(shape.bounds.shifted(along * distance.max(0.0))).grown(buffer + margin);
                if swept.meets(blocker.bounds) {
                    let clearance = buffer + margin;
                    distance = distance
                        .min(travel(shape, blocker, along, clearance))
                        .min(travel(blocker, shape, -along, clearance));
                }
            }
        }
        let mut by = along * distance;
        for phases in selection.iter().map(|&index| job.phases_of(&self.placements[index])) {
            for (phase, part) in phases.into_iter().zip([&mut by.x, &mut by.y]) {
                *part = phase.map_or(*part, |phase| (*part / phase.period).trunc() * phase.period);
            }
        }
        let moves = distance.is_finite() && dot(by, along) > 1e-6 * job.fabric.width;
        if moves {
            selection.iter().for_each(|&index| self.placements[index].pose = self.placements[index].pose.shifted(by));
            self.fit_length(job);
        }
        moves
    }

    /// Gives each selected copy the first of its `changes`, about its middle, after which it lies an allowed way.
    fn reorient(&mut self, job: &Job, selection: &[usize], changes: impl Fn(&Placement) -> Vec<Pose>) -> bool {
        let mut changed = Vec::new();
        for &index in selection {
            let placed = self.placements[index];
            let turned =
                changes(&placed).into_iter().map(|change| Placement { pose: placed.pose.then(change), ..placed });
            if let Some(turned) = turned.into_iter().find(|turned| job.allows_turn_of(turned)) {
                let drift = laid_shape(job, &turned).bounds.centre() - laid_shape(job, &placed).bounds.centre();
                self.placements[index].pose = turned.pose.shifted(-drift);
                changed.push(index);
            }
        }
        self.settle(job, &changed);
        !changed.is_empty()
    }

    /// Puts the moved copies back on the fold and on their repeats, and ends the marker at its last piece.
    fn settle(&mut self, job: &Job, moved: &[usize]) {
        for (rank, &index) in moved.iter().enumerate() {
            let (placed, unsettled) = (self.placements[index], &moved[rank..]);
            let piece = job.piece(placed.copy.piece);
            let mut by = Point::zero();
            if let Some((matching, repeats)) = job.matching_of(piece) {
                let is_mate = |&(other, mate): &(usize, &Placement)| {
                    !unsettled.contains(&other) && job.mates_of(mate.copy) == job.mates_of(placed.copy)
                };
                let lines = match matching.mates {
                    None => repeats,
                    Some(_) => self
                        .placements
                        .iter()
                        .enumerate()
                        .find(is_mate)
                        .map_or([None; 2], |(_, mate)| job.phases_of(mate)),
                };
                let phases = job.phases_of(&placed);
                let [x, y] = [0, 1]
                    .map(|axis| lines[axis].zip(phases[axis]).map_or(0.0, |(lines, own)| lines.way_from(own.offset)));
                by = point(x, y);
            }
            if let Some(fold) = piece.marks.fold.filter(|_| job.is_on_fold(piece)) {
                by.y = -job.fabric.laid(placed.pose, fold.from).y;
            }
            self.placements[index].pose = placed.pose.shifted(by);
        }
        self.fit_length(job);
    }

    /// Ends the marker at its last piece.
    pub(crate) fn fit_length(&mut self, job: &Job) {
        let end = |placed: &Placement| {
            let piece = job.piece(placed.copy.piece);
            let corners = piece.outline.points().iter().map(|&at| job.fabric.laid(placed.pose, at));
            Bounds::of(corners).max.x + piece.rules.buffer
        };
        self.length =
            self.placements.iter().map(end).fold(1e-3 * job.fabric.width, f64::max) + job.fabric.end_allowance;
    }
}

fn laid_shape(job: &Job, placed: &Placement) -> LaidShape {
    let piece = job.piece(placed.copy.piece);
    let cut = job.as_cut_or_drawn(piece, placed.pose);
    LaidShape::new(&cut.outline, &cut.holes, placed.pose)
}

#[cfg(test)]
mod tests;
