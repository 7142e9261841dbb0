//! Collision detection: finds the no-fit polygon of two variants, and builds it on first use.

use std::sync::Arc;

use super::no_fit::{NoFitPolygon, PairCostMap, Tables};
use super::{Position, Problem};

/// Answers collision queries for one problem.
pub(crate) struct CollisionDetector<'a> {
    pub problem: &'a Problem,
    tables: Arc<Tables>,
}

impl Problem {
    /// A detector keeps its tables in memory, so take a new one for each short piece of work.
    pub fn detector(&self) -> CollisionDetector<'_> {
        CollisionDetector { problem: self, tables: self.cache.tables() }
    }
}

impl CollisionDetector<'_> {
    #[inline(always)]
    pub fn no_fit_polygon(&self, fixed_variant: u32, moving_variant: u32) -> NoFitPolygon<'_> {
        let [fixed, moving] = [fixed_variant, moving_variant].map(|variant| self.problem.variant(variant).key);
        self.tables.no_fit_polygon(fixed, moving, |index| self.problem.decomposition(index))
    }

    /// The pair's costs at every `stride`th offset; `cost_of` makes the function from penetration depth to cost.
    /// The map is cached, so both arguments must depend on nothing but the two shapes.
    /// If the moving variant [is a half turn](super::Variant::is_half_turn), both axes of the map run backwards,
    /// which lets two pairs share it.
    #[inline(always)]
    pub fn pair_cost_map<H: Fn(i32) -> u8>(
        &self,
        fixed_variant: u32,
        moving_variant: u32,
        stride: i32,
        cost_of: impl FnOnce() -> H,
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
                cost_of(),
            )
        })
    }

    #[inline(always)]
    pub fn collide(&self, fixed: Position, moving: Position) -> bool {
        self.no_fit_polygon(fixed.variant, moving.variant).collides(moving.x - fixed.x, moving.y - fixed.y)
    }
}
