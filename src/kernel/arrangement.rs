use super::{Position, Problem};
use crate::geometry::{Bounds, Point, Pose, angle_between, point};

/// Where the copies lie, off any grid.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Arrangement {
    /// For each copy, the pose that takes its shape onto the strip.
    pub poses: Vec<Pose>,
    /// Where the last copy and its buffer end, in the job's unit.
    pub length: f64,
}

impl Problem {
    /// The poses, moved to the strip's start if nothing holds them in place.
    pub fn arrangement(&self, poses: Vec<Pose>) -> Arrangement {
        let room = |(&pose, &shape): (&Pose, &usize)| self.shapes[shape].buffered_bounds(pose);
        let extent = poses.iter().zip(&self.shape_of_copy).map(room).fold(Bounds::EMPTY, Bounds::union);
        let start = if self.can_shift() { extent.min.x } else { 0.0 };
        let poses = poses.into_iter().map(|pose| pose.shifted(point(-start, 0.0))).collect();
        Arrangement { poses, length: extent.max.x - start }
    }

    pub fn arrangement_of(&self, layout: &[Position]) -> Arrangement {
        self.arrangement(layout.iter().map(|&position| self.pose(position)).collect())
    }

    /// The nearest layout in which each shape takes one of its `variants`. It may have collisions unless the poses
    /// came from this grid.
    pub fn layout_near<V: Iterator<Item = u32>>(&self, poses: &[Pose], variants: impl Fn(usize) -> V) -> Vec<Position> {
        let centre = |(copy, &pose): (usize, &Pose)| {
            let shape = self.shape_lying(copy, pose);
            let miss = |&variant: &u32| unlikeness(self.variant(variant).orientation, pose);
            let variant = variants(shape).min_by(|a, b| miss(a).total_cmp(&miss(b)));
            let centre = self.shapes[shape].buffered_bounds(pose).centre() / self.cell;
            (variant.unwrap_or(self.variants_of(shape).start), centre)
        };
        let centres: Vec<(u32, Point)> = poses.iter().enumerate().map(centre).collect();
        // An arrangement that starts at its first piece lies some part of a cell off the grid.
        let phase = if self.can_shift() { centres[0].1.x - (centres[0].1.x - 1e-3).ceil() } else { 0.0 };
        let position = |(variant, at): (u32, Point)| Position {
            variant,
            x: (at.x - phase).round() as i32,
            y: at.y.round() as i32,
        };
        centres.into_iter().map(|centre| self.clamped(position(centre), Self::ANY_LENGTH)).collect()
    }

    /// The shape's nearest allowed position, wherever that lies.
    pub fn position_near(&self, shape: usize, pose: Pose) -> Position {
        let miss = |&variant: &u32| unlikeness(self.variant(variant).orientation, pose);
        let variant = self.variants_of(shape).min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or_default();
        let (x, y) = (self.shapes[shape].buffered_bounds(pose).centre() / self.cell).x_y();
        self.clamped(Position { variant, x: x.round() as i32, y: y.round() as i32 }, Self::ANY_LENGTH)
    }

    /// The copy's shape, or its reverse if the pose points that way.
    fn shape_lying(&self, copy: usize, pose: Pose) -> usize {
        let shape = self.shape_of_copy[copy];
        let miss = |shape: usize| {
            self.shapes[shape].orientations.iter().map(|&way| unlikeness(way, pose)).fold(f64::INFINITY, f64::min)
        };
        self.shapes[shape].reverse.filter(|&reverse| miss(reverse) < miss(shape)).unwrap_or(shape)
    }
}

/// In degrees. Of two orientations at the same angle, the one that is reflected alike is nearer.
fn unlikeness(first: Pose, second: Pose) -> f64 {
    angle_between(first.rotation_deg, second.rotation_deg) + if first.reflected == second.reflected { 0.0 } else { 1.0 }
}
