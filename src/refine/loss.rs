//! Quantifies a collision: its loss, from its penetration depth and the sizes of the two copies.

use super::tuning::DEPTH_OFFSET;
use crate::kernel::{CollisionDetector, DEPTH_PER_CELL, Position, Variant};

/// The loss of two variants that collide is `scale * (penetration depth + depth_offset)`.
#[derive(Clone, Copy)]
pub(super) struct LossFunction {
    pub scale: f32,
    pub depth_offset: u16,
}

impl LossFunction {
    #[inline(always)]
    pub fn between(first: &Variant, second: &Variant) -> Self {
        let depth_offset = DEPTH_PER_CELL * DEPTH_OFFSET * (first.size + second.size) / 2.0;
        Self { scale: first.size.min(second.size), depth_offset: depth_offset as u16 }
    }

    #[inline(always)]
    pub fn at(self, depth: i32) -> f32 {
        self.scale * (depth + i32::from(self.depth_offset)) as f32
    }
}

/// The loss of two copies, if they collide.
#[inline(always)]
pub(super) fn collision_loss(detector: &CollisionDetector, fixed: Position, moving: Position) -> Option<f32> {
    let polygon = detector.no_fit_polygon(fixed.variant, moving.variant);
    let depth = polygon.penetration_depth(moving.x - fixed.x, moving.y - fixed.y);
    let problem = detector.problem;
    (depth > 0)
        .then(|| LossFunction::between(problem.variant(moving.variant), problem.variant(fixed.variant)).at(depth))
}
