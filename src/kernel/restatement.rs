//! A problem as the refining search sees it: with twins merged, and with garments that can turn round.

use super::twins::StandIns;
use super::{Arrangement, Position, Problem, Shape};
use crate::geometry::{Pose, same_orientation};

/// It has the original's copies in their order, and each of its feasible layouts is valid for the original too.
pub(crate) struct Restatement<'a> {
    original: &'a Problem,
    /// `None` if the original serves as it is, with the tables that it has built.
    restated: Option<Problem>,
    /// Takes each copy's own shape onto the one that stands in for it.
    onto_stand_in: Vec<Pose>,
}

impl<'a> Restatement<'a> {
    pub fn new(original: &'a Problem) -> Self {
        let StandIns { mut shapes, shape_of_copy, onto_stand_in } = StandIns::new(original);
        if shapes.len() < original.shapes.len() || !original.garments.is_empty() {
            for &copy in original.garments.iter().flatten() {
                link_reverse(&mut shapes, shape_of_copy[copy]);
            }
            if let Ok(mut restated) = Problem::new(shapes, shape_of_copy, original.strip.clone()) {
                restated.garments = original.garments.clone();
                restated.free_phases(&original.phase_groups);
                return Self { original, restated: Some(restated), onto_stand_in };
            }
        }
        Self { original, restated: None, onto_stand_in: vec![Pose::default(); original.copies()] }
    }

    pub fn problem(&self) -> &Problem {
        self.restated.as_ref().unwrap_or(self.original)
    }

    /// As [`Problem::layout_near`], from the original's poses.
    pub fn layout_near(&self, poses: &[Pose], variants_of_shape: &[Vec<u32>]) -> Vec<Position> {
        let poses = poses.iter().zip(&self.onto_stand_in).map(|(&pose, onto)| onto.inverse().then(pose));
        self.problem().layout_near(&poses.collect::<Vec<_>>(), |shape| variants_of_shape[shape].iter().copied())
    }

    /// The pose of the original's copy.
    pub fn pose(&self, copy: usize, position: Position) -> Pose {
        self.onto_stand_in[copy].then(self.problem().pose(position))
    }

    /// The original's arrangement.
    pub fn arrangement_of(&self, layout: &[Position]) -> Arrangement {
        self.original.arrangement(layout.iter().enumerate().map(|(copy, &at)| self.pose(copy, at)).collect())
    }
}

/// Ties the shape to the one that points the other way, which is added if there is none.
fn link_reverse(shapes: &mut Vec<Shape>, index: usize) {
    let shape = &shapes[index];
    if shape.reverse.is_some() {
        return;
    }
    let mut turned: Vec<Pose> = shape.orientations.iter().map(|way| way.then(Pose::turned(false, 180.0))).collect();
    turned.sort_by(Pose::by_orientation);
    let is_reverse = |other: &Shape| {
        (other.reverse, other.buffer, other.tilt_deg) == (None, shape.buffer, shape.tilt_deg)
            && (&other.rings, &other.constraints) == (&shape.rings, &shape.constraints)
            && other.orientations.len() == turned.len()
            && other.orientations.iter().zip(&turned).all(|(&a, &b)| same_orientation(a, b))
    };
    let reverse = shapes.iter().position(is_reverse).unwrap_or_else(|| {
        shapes.push(shapes[index].clone());
        shapes.len() - 1
    });
    shapes[reverse].orientations = turned;
    (shapes[index].reverse, shapes[reverse].reverse) = (Some(reverse), Some(index));
}
