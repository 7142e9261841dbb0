use std::sync::Arc;

use super::no_fit::{NoFitPolygon, PairCostMap, Tables};
use super::{Position, Problem};

/// Answers collision queries for one problem.
pub(crate) struct CollisionDetector<'a> {
    pub problem: &'a Problem,
    tables: Arc<Tables>,
}

impl Problem {
    /// Take a new one for each short piece of work, so that old tables can be freed.
    pub fn detector(&self) -> CollisionDetector<'_> {
        CollisionDetector { problem: self, tables: self.cache.tables() }
    }
}

impl CollisionDetector<'_> {
    #[inline(always)]
    pub fn no_fit_polygon(&self, fixed_variant: u32, moving_variant: u32) -> NoFitPolygon<'_> {
        let [fixed, moving] = [fixed_variant, moving_variant].map(|variant| self.problem.variant(variant).key);
        self.tables.pair(fixed, moving, |index| self.problem.silhouette(index))
    }

    /// The pair's relief. It is kept, so `stride` and `height_of` must depend on nothing but the two shapes.
    /// If the moving variant is a half turn, both axes run backwards: that way two pairs share one relief.
    #[inline(always)]
    pub fn pair_cost_map<H: Fn(i32) -> u8>(
        &self,
        fixed_variant: u32,
        moving_variant: u32,
        stride: i32,
        height_of: impl FnOnce() -> H,
    ) -> &PairCostMap {
        let (fixed, moving) = (self.problem.variant(fixed_variant), self.problem.variant(moving_variant));
        self.tables.pair_cost_map(fixed.key ^ (moving.key & 1), moving.key / 2, || {
            let spacing = self.problem.spacing;
            let reach =
                (fixed.half_length + moving.half_length + spacing, fixed.half_width + moving.half_width + spacing);
            PairCostMap::new(
                self.no_fit_polygon(fixed_variant, moving_variant),
                if moving.is_half_turn() { -stride } else { stride },
                reach,
                height_of(),
            )
        })
    }

    #[inline(always)]
    pub fn collide(&self, fixed: Position, moving: Position) -> bool {
        self.no_fit_polygon(fixed.variant, moving.variant).collides(moving.x - fixed.x, moving.y - fixed.y)
    }
}
