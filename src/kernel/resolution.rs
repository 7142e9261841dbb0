//! Restates a problem around one layout, with finer angles or a finer grid.

use super::no_fit::LARGEST_SHAPE_CELLS;
use super::{Position, Problem, Shape};
use crate::geometry::{Pose, same_orientation};

/// As the first problem's tables stay too, these get less.
const MOST_TABLE_BYTES: usize = 300 << 20;
/// The tables of a copy with its neighbours take about this many bytes for each cell of its length and width.
const TABLE_BYTES_A_CELL: usize = 96;

impl Problem {
    /// The same job with each cell cut into `parts` x `parts`, or as many as the tables allow, and the layout on that
    /// grid. A shape that turns freely keeps only the turns that the layout uses, and gains those `tilt_deg` to
    /// either side. Rounding onto a repeat may make the layout collide.
    pub fn at_finer_resolution(&self, layout: &[Position], parts: u32, tilt_deg: f64) -> Option<(Self, Vec<Position>)> {
        let mut shapes = self.shapes.clone();
        shapes.iter_mut().filter(|shape| shape.rotates_freely).for_each(|shape| shape.orientations.clear());
        for variant in layout.iter().map(|position| self.variant(position.variant)) {
            self.add_turns(&mut shapes[variant.shape], variant.orientation, tilt_deg);
        }
        let cell = self.cell / f64::from(parts.min(self.most_parts(layout)));
        let all_shapes = (shapes, self.obstacle_shapes.clone());
        let closer = Self::on_grid(all_shapes, self.shape_of_copy.clone(), self.ground, cell, MOST_TABLE_BYTES).ok()?;

        let carry_over = |&position: &Position| {
            let own = self.variant(position.variant);
            let variant = closer.variant_with(own.shape, own.orientation)?;
            let centre = (self.pose(position).translation + closer.variant(variant).centre) / cell;
            Some(closer.clamped(
                Position { variant, x: centre.x.round() as i32, y: centre.y.round() as i32 },
                Self::ANY_LENGTH,
            ))
        };
        let layout = layout.iter().map(carry_over).collect::<Option<_>>()?;
        Some((closer, layout))
    }

    fn add_turns(&self, shape: &mut Shape, used: Pose, tilt_deg: f64) {
        if !shape.rotates_freely {
            return;
        }
        for by in [0.0, -tilt_deg, tilt_deg] {
            let orientation = used.then(Pose::turned(false, by));
            let fits = by == 0.0 || shape.buffered_bounds(orientation).size().y <= self.ground.width;
            if fits && !shape.orientations.iter().any(|&listed| same_orientation(listed, orientation)) {
                shape.orientations.insert(
                    shape.orientations.partition_point(|listed| listed.by_orientation(&orientation).is_lt()),
                    orientation,
                );
            }
        }
    }

    /// Offsets must fit the tables' 16 bits, also after a tilt, and the tables must fit their cache.
    fn most_parts(&self, layout: &[Position]) -> u32 {
        let girth = |variant: &super::Variant| 2 * (variant.half_length + variant.half_width + self.spacing) as usize;
        let largest = self.variants.iter().map(girth).fold(1, usize::max);
        let bytes =
            TABLE_BYTES_A_CELL * layout.iter().map(|position| girth(self.variant(position.variant))).sum::<usize>();
        let by_length = (1 << 28) / self.length(layout).max(self.rows).max(1) as usize;
        (LARGEST_SHAPE_CELLS as usize / largest).min(MOST_TABLE_BYTES / bytes.max(1)).min(by_length).max(1) as u32
    }
}
