//! Moving a marker's pieces by hand, on their true outlines. A `selection` holds indices of placements.
//! Turns, flips and slides keep to the rules; a lifted piece may break them, which [`super::findings`] shows.

mod body;
mod drag;
mod half_planes;
mod sliding;
mod table;

pub(crate) use drag::Drag;

use super::{Job, Marker, PieceCopy, Placement, Spreading};
use crate::geometry::{Bounds, Point, Pose, point};

/// A piece that may lie at any angle is turned by this much at a time.
const FREE_TURN_DEG: f64 = 15.0;
const TILT_STEP_DEG: f64 = 0.5;
/// In corners held against edges: enough to cross any marker, and a bound on the time that a move can take.
const EFFORT_FOR_A_MOVE: usize = 5_000_000;

impl Marker {
    /// Moves the selection by about `by`: halves stay on the fold, and match points go to the nearest line of
    /// their repeat, or to the phase of a mate that stays behind.
    pub(crate) fn shift(&mut self, job: &Job, selection: &[usize], by: Point) {
        self.translate(selection, by);
        self.snap(job, selection);
    }

    fn translate(&mut self, selection: &[usize], by: Point) {
        for &index in selection {
            self.placements[index].pose = self.placements[index].pose.shifted(by);
        }
    }

    /// Turns each selected piece about its middle to its next allowed direction, counter-clockwise for a `sign`
    /// of 1. Pieces that must point one way turn together. Returns whether any piece could turn.
    pub(crate) fn turn(&mut self, job: &Job, selection: &[usize], sign: f64) -> bool {
        let blocks = job.turning_blocks(&Vec::from_iter(self.placements.iter().map(|placed| placed.copy)));
        let turning = blocks.into_iter().filter(|block| block.iter().any(|index| selection.contains(index)));
        let mut all: Vec<usize> = turning.flatten().chain(selection.iter().copied()).collect();
        all.sort_unstable();
        all.dedup();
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

    /// Turns each selected piece over, if its rules allow. A half goes to a tube's other fold. Returns whether any could.
    pub(crate) fn flip(&mut self, job: &Job, selection: &[usize]) -> bool {
        self.reorient(job, selection, |placed| {
            let piece = job.piece(placed.copy.piece);
            if job.is_on_fold(piece) {
                return Vec::from_iter((job.fabric.spreading == Spreading::Tubular).then(|| Pose::turned(true, 0.0)));
            }
            let axes = job.turning_of(piece).reflection_axes_deg;
            let grain_deg = job.turn_from_grain(placed).rotation_deg;
            axes.into_iter()
                .flat_map(|axis| [grain_deg + axis, grain_deg - axis])
                .map(|axis| Pose::turned(true, 2.0 * axis))
                .collect()
        })
    }

    /// Gives each selected copy the first of its `changes`, about its middle, after which it lies an allowed way.
    fn reorient(&mut self, job: &Job, selection: &[usize], changes: impl Fn(&Placement) -> Vec<Pose>) -> bool {
        let mut changed = Vec::new();
        for &index in selection {
            let placed = self.placements[index];
            let turned =
                changes(&placed).into_iter().map(|change| Placement { pose: placed.pose.then(change), ..placed });
            if let Some(turned) = turned.into_iter().find(|turned| job.allows_turn_of(turned)) {
                let drift = job.bounds_of(&turned).centre() - job.bounds_of(&placed).centre();
                self.placements[index].pose = turned.pose.shifted(-drift);
                changed.push(index);
            }
        }
        self.snap(job, &changed);
        !changed.is_empty()
    }

    /// Puts the moved copies back on the fold and on their repeats, and ends the marker at its last piece.
    fn snap(&mut self, job: &Job, moved: &[usize]) {
        let groups = job.mate_groups(self.placements.iter().map(|placed| placed.copy));
        for (rank, &index) in moved.iter().enumerate() {
            let (placed, unsettled) = (self.placements[index], &moved[rank..]);
            let on_lines = job.match_points_of(placed.copy).filter(|point| point.mates.is_none());
            let mut ways: Vec<[Option<f64>; 2]> = on_lines.map(|point| job.way_to_lines(&placed, &point)).collect();
            for group in &groups {
                if let Some((_, own)) = group.iter().find(|(copy, _)| *copy == index)
                    && let Some((mate, point)) = group.iter().find(|(copy, _)| !unsettled.contains(copy))
                {
                    ways.push(job.way_to_mate((&placed, own), (&self.placements[*mate], point)));
                }
            }
            let [x, mut y] = [0, 1].map(|axis| ways.iter().find_map(|way| way[axis]).unwrap_or(0.0));
            if let Some((edge, fold)) = job.fold_of(&placed).zip(job.piece(placed.copy.piece).marks.fold) {
                y = edge - job.fabric.laid(placed.pose, fold.from).y;
            }
            self.placements[index].pose = placed.pose.shifted(point(x, y));
        }
        self.fit_length(job);
    }

    /// Ends the marker at its last piece.
    pub(crate) fn fit_length(&mut self, job: &Job) {
        let end = |placed: &Placement| job.taken_by(placed).max.x;
        self.length =
            self.placements.iter().map(end).fold(1e-3 * job.fabric.width, f64::max) + job.fabric.end_allowance;
    }
}

impl Job {
    /// The box of the copy as it is cut.
    pub(crate) fn bounds_of(&self, placed: &Placement) -> Bounds {
        Bounds::of(self.as_cut_or_drawn(self.piece(placed.copy.piece), placed.pose).outline.posed(placed.pose))
    }

    /// The copy turned an allowed way that fits the width, pointing as those that it must follow among `others`.
    pub(crate) fn usual_placement(&self, copy: PieceCopy, others: &[Placement]) -> Placement {
        let piece = self.piece(copy.piece);
        let on_grain = piece.on_grain(copy.mirrored);
        let mut poses = self.poses_on_fold(piece);
        if poses.is_empty() {
            let angles = self.turning_of(piece).rotations.angles().unwrap_or_else(|| vec![0.0, 90.0]);
            poses.extend(angles.into_iter().map(|angle| on_grain.then(Pose::turned(false, angle))));
        }
        let blocks = self.turning_blocks(&Vec::from_iter(others.iter().map(|other| other.copy).chain([copy])));
        let block = blocks.iter().find(|block| block.contains(&others.len()));
        let mate = block.and_then(|block| others.get(block[0]));
        let points_forward = |placed: &Placement| self.turn_from_grain(placed).points_forward();
        let is_right = |placed: &Placement| {
            self.allows_turn_of(placed)
                && mate.is_none_or(|mate| points_forward(mate) == points_forward(placed))
                && self.bounds_of(placed).size().y <= self.fabric.usable(0.0).size().y
        };
        let mut all = poses.iter().map(|&pose| Placement { copy, pose });
        all.find(is_right).unwrap_or(Placement { copy, pose: poses[0] })
    }
}

/// A half cannot leave the fold.
fn fold_locks(job: &Job, marker: &Marker, selection: &[usize]) -> table::Locks {
    [false, selection.iter().any(|&index| job.is_on_fold(job.piece(marker.placements[index].copy.piece)))]
}

#[cfg(test)]
mod tests;
