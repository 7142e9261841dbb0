//! Restates a problem around one layout, with finer angles or a finer grid.

use super::no_fit::LARGEST_SHAPE_CELLS;
use super::{Position, Problem, Shape, Variant};
use crate::geometry::{Pose, same_orientation};

/// The bytes that a finer problem's no-fit tables may take. Those of the first problem stay in memory beside them.
const MOST_TABLE_BYTES: usize = 300 << 20;
/// The tables of a copy with its neighbours take about this many bytes for each cell of its length and width.
const TABLE_BYTES_A_CELL: usize = 96;

impl Problem {
    /// The same problem with each cell's side cut into `subdivision` parts, or as many as the tables allow, and the
    /// layout on that grid. A shape that rotates freely keeps only the orientations that the layout uses, and gains
    /// those `tilt_deg` to either side. Rounding onto the fabric's repeat may make the layout infeasible.
    pub fn at_finer_resolution(
        &self,
        layout: &[Position],
        subdivision: u32,
        tilt_deg: f64,
    ) -> Option<(Self, Vec<Position>)> {
        let mut shapes = self.shapes.clone();
        for shape in &mut shapes {
            if shape.rotates_freely {
                shape.orientations.clear();
            }
        }
        for variant in layout.iter().map(|position| self.variant(position.variant)) {
            self.add_orientations(&mut shapes[variant.shape], variant.orientation, tilt_deg);
        }
        let cell = self.cell / f64::from(subdivision.min(self.most_subdivision(layout)));
        let (obstacle_shapes, shape_of_copy) = (self.obstacle_shapes.clone(), self.shape_of_copy.clone());
        let finer =
            Self::on_grid(shapes, obstacle_shapes, shape_of_copy, self.dimensions, cell, MOST_TABLE_BYTES).ok()?;

        let carry_over = |&position: &Position| {
            let own = self.variant(position.variant);
            let variant = finer.variant_with(own.shape, own.orientation)?;
            let centre = (self.pose(position).translation + finer.variant(variant).centre) / cell;
            let rounded = Position { variant, x: centre.x.round() as i32, y: centre.y.round() as i32 };
            Some(finer.clamped(rounded, Self::ANY_LENGTH))
        };
        let layout = layout.iter().map(carry_over).collect::<Option<_>>()?;
        Some((finer, layout))
    }

    fn add_orientations(&self, shape: &mut Shape, used: Pose, tilt_deg: f64) {
        if !shape.rotates_freely {
            return;
        }
        for tilt in [0.0, -tilt_deg, tilt_deg] {
            let orientation = used.then(Pose::turned(false, tilt));
            let fits = tilt == 0.0 || shape.buffered_bounds(orientation).size().y <= self.dimensions.width;
            if fits && !shape.orientations.iter().any(|&listed| same_orientation(listed, orientation)) {
                let index = shape.orientations.partition_point(|listed| listed.by_orientation(&orientation).is_lt());
                shape.orientations.insert(index, orientation);
            }
        }
    }

    /// Offsets must fit the tables' 16 bits even after a tilt, the tables their cache, and the length its integer.
    fn most_subdivision(&self, layout: &[Position]) -> u32 {
        let half_perimeter = |variant: &Variant| 2 * (variant.half_length + variant.half_width + self.spacing) as usize;
        let largest = self.variants.iter().map(half_perimeter).fold(1, usize::max);
        let bytes = TABLE_BYTES_A_CELL
            * layout.iter().map(|position| half_perimeter(self.variant(position.variant))).sum::<usize>();
        let by_length = Self::ANY_LENGTH as usize / 2 / self.length(layout).max(self.rows).max(1) as usize;
        (LARGEST_SHAPE_CELLS as usize / largest).min(MOST_TABLE_BYTES / bytes.max(1)).min(by_length).max(1) as u32
    }
}
