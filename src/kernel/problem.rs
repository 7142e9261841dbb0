//! The strip packing problem: copies, their allowed orientations, obstacles, and the grid.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::OnceLock;

use super::grid::{WANTED_TABLE_BYTES, cell_size, table_bytes, whole_cells};
use super::no_fit::{Decomposition, TableCache};
use super::{AxisConstraint, GridRect, GridSheet, PhaseGroup, Position, Shape, SheetOutline, Strip, Variant};
use crate::geometry::{Point, Pose, angle_between, point, same_orientation};

/// When the no-fit tables have grown past this many bytes, they are dropped and built again as needed.
const MOST_TABLE_BYTES: usize = 400 << 20;

/// A tilt is a rotation by less than this, after which a piece still fills about the same place.
const MOST_TILT_STEP_DEG: f64 = 25.0;

pub(crate) struct Problem {
    pub shapes: Vec<Shape>,
    /// The shapes' variants, then one for each obstacle.
    pub variants: Vec<Variant>,
    /// Those on the strip.
    pub obstacles: Vec<Position>,
    pub sheets: Vec<GridSheet>,
    /// Their indices follow those of `shapes`.
    pub obstacle_shapes: Vec<Shape>,
    pub shape_of_copy: Vec<usize>,
    /// Groups of copies that must point the same way, and may all be turned round together.
    pub garments: Vec<Vec<usize>>,
    /// Those whose phase the refining search chooses.
    pub phase_groups: Vec<PhaseGroup>,
    /// The side of a cell, in the job's unit.
    pub cell: f64,
    /// Whole cells across the strip.
    pub rows: i32,
    /// Copies whose boxes lie this many cells apart cannot collide.
    pub spacing: i32,
    pub(super) strip: Strip,
    variants_of_shape: Vec<Range<u32>>,
    /// Each is made on first use, from the variant whose index it has beside it.
    decompositions: Vec<(usize, OnceLock<Decomposition>)>,
    pub(super) cache: TableCache,
}

impl Problem {
    /// A length in cells that no layout reaches, and that is still far from overflowing when added to.
    pub const ANY_LENGTH: i32 = 1 << 29;

    /// Every shape must have an orientation. Fails with the index of a shape whose constraints leave it no place.
    pub fn new(shapes: Vec<Shape>, shape_of_copy: Vec<usize>, strip: Strip) -> Result<Self, usize> {
        let cell = cell_size(&shapes, &strip);
        let on_strip = strip.obstacles.iter().map(|ring| Shape::obstacle(vec![ring.clone()], 0.0));
        let obstacle_shapes =
            Vec::from_iter(on_strip.chain(strip.sheets.iter().flat_map(SheetOutline::obstacle_shapes)));
        let rows = whole_cells(strip.width, cell);
        let (mut variants, mut variants_of_shape, mut decompositions) = (Vec::<Variant>::new(), Vec::new(), Vec::new());
        for (index, shape) in shapes.iter().chain(&obstacle_shapes).enumerate() {
            let first = variants.len();
            for &orientation in &shape.orientations {
                let Some(mut variant) = Variant::new(index, shape, orientation, cell, strip.width) else { continue };
                // Variants that lie a half turn apart share their no-fit tables.
                let half_turn = orientation.then(Pose::turned(false, 180.0));
                let reversed: Option<&Range<u32>> = shape.reverse.and_then(|reverse| variants_of_shape.get(reverse));
                let reversed = reversed.map_or(0..0, |range| range.start as usize..range.end as usize);
                let mut related = variants[first..].iter().chain(&variants[reversed]);
                // Halves against the two folds of a tube are not centred alike.
                let opposite = related.find(|other| same_orientation(other.orientation, half_turn));
                let opposite = opposite.filter(|_| shape.constraints.fold.is_none());
                variant.key = opposite.map(|other| other.key ^ 1).unwrap_or_else(|| {
                    decompositions.push((variants.len(), OnceLock::new()));
                    2 * (decompositions.len() as u32 - 1)
                });
                variants.push(variant);
            }
            if variants.len() == first {
                return Err(index);
            }
            variants_of_shape.push(first as u32..variants.len() as u32);
        }
        let growth =
            shapes.iter().chain(&obstacle_shapes).map(|shape| shape.most_growth(strip.gap, cell)).fold(0.0, f64::max);
        let movable = variants.iter().filter(|variant| variant.is_movable());
        let mut problem = Self {
            rows: movable.map(|variant| 2 * variant.half_width).fold(rows, i32::max),
            spacing: (2.0 * growth / cell).ceil() as i32,
            cache: TableCache::new(decompositions.len(), MOST_TABLE_BYTES),
            shapes,
            variants,
            obstacles: Vec::new(),
            sheets: Vec::new(),
            obstacle_shapes,
            shape_of_copy,
            cell,
            garments: Vec::new(),
            phase_groups: Vec::new(),
            strip,
            variants_of_shape,
            decompositions,
        };
        for index in 0..problem.variants.len() {
            let Variant { shape, orientation, .. } = problem.variants[index];
            let half_turn = orientation.then(Pose::turned(false, 180.0));
            problem.variants[index].opposite = problem.variant_with(shape, half_turn);
        }
        problem.place_obstacles();
        Ok(problem)
    }

    fn place_obstacles(&mut self) {
        let shapes = self.shapes.len()..self.variants_of_shape.len();
        let mut all = Vec::from_iter(shapes.filter_map(|shape| self.pinned_position(shape))).into_iter();
        self.obstacles = all.by_ref().take(self.strip.obstacles.len()).collect();
        let on_grid = |sheet: &SheetOutline| {
            GridSheet::new(sheet, self.cell, Self::ANY_LENGTH / 8, all.by_ref().take(sheet.obstacles.len()).collect())
        };
        self.sheets = self.strip.sheets.iter().map(on_grid).collect();
        // A collision's loss grows with both sizes, and one with a sheet's edge is no worse than one with a large copy.
        let largest = self.variants.iter().filter(|it| it.is_movable()).map(|it| it.size).fold(1.0, f32::max);
        for obstacle in self.sheets.iter().flat_map(|sheet| &sheet.obstacles) {
            let size = &mut self.variants[obstacle.variant as usize].size;
            *size = size.min(largest);
        }
    }

    /// Leaves to the search those of these phases at which, whatever they are, each copy has a place across the strip.
    pub fn free_phases(&mut self, groups: &[PhaseGroup]) {
        let has_room = |variant: u32| match self.variant(variant).constraints[1] {
            AxisConstraint::Every { period, .. } => {
                f64::from(self.rows - 2 * self.variant(variant).half_width) > period + 1.0
            }
            AxisConstraint::Free | AxisConstraint::Fixed(_) => true,
        };
        let is_free = |group: &&PhaseGroup| {
            group.axis == 0
                || group.copies.iter().flat_map(|&copy| self.variants_of(self.shape_of_copy[copy])).all(has_room)
        };
        self.phase_groups = groups.iter().filter(is_free).cloned().collect();
    }

    /// The shape of a piece or of an obstacle.
    pub fn shape_of(&self, variant: u32) -> &Shape {
        let index = self.variant(variant).shape;
        self.shapes.get(index).unwrap_or_else(|| &self.obstacle_shapes[index - self.shapes.len()])
    }

    /// The only position of a shape that is pinned.
    pub fn pinned_position(&self, shape: usize) -> Option<Position> {
        let variant = self.variants_of(shape).start;
        self.variant(variant).pinned_cell().map(|(x, y)| Position { variant, x, y })
    }

    /// The pinned copies and the strip's obstacles.
    pub fn fixed_positions(&self) -> impl Iterator<Item = Position> {
        (0..self.shapes.len()).filter_map(|shape| self.pinned_position(shape)).chain(self.obstacles.iter().copied())
    }

    /// Whether a layout stays feasible when it is moved along the strip as a whole.
    pub fn can_shift(&self) -> bool {
        self.variants.iter().all(|variant| variant.constraints[0] == AxisConstraint::Free)
    }

    /// The strip's width, in the job's unit.
    pub fn width(&self) -> f64 {
        self.strip.width
    }

    /// The least distance between two copies, in the job's unit.
    pub fn gap(&self) -> f64 {
        self.strip.gap
    }

    pub fn copies(&self) -> usize {
        self.shape_of_copy.len()
    }

    #[inline(always)]
    pub fn variant(&self, variant: u32) -> &Variant {
        &self.variants[variant as usize]
    }

    pub fn variants_of(&self, shape: usize) -> Range<u32> {
        self.variants_of_shape[shape].clone()
    }

    /// Whether the tables of these variants take little more memory than the grid was chosen for.
    pub fn has_room_for_tables(&self, variants: &[u32]) -> bool {
        let half_perimeter = |variant: &Variant| 2.0 * f64::from(variant.half_length + variant.half_width);
        let half_perimeters = variants.iter().map(|&variant| half_perimeter(self.variant(variant))).sum();
        table_bytes(variants.len(), half_perimeters) <= 1.25 * WANTED_TABLE_BYTES
    }

    /// The shape's variant in this orientation, if it is allowed.
    pub fn variant_with(&self, shape: usize, orientation: Pose) -> Option<u32> {
        self.variants_of(shape).find(|&variant| same_orientation(self.variant(variant).orientation, orientation))
    }

    /// The variant a half turn from this one, of the shape that stands for its own when its garment is turned round.
    pub fn reversed(&self, variant: u32) -> Option<u32> {
        let half_turn = self.variant(variant).orientation.then(Pose::turned(false, 180.0));
        self.variant_with(self.shape_of(variant).reverse?, half_turn)
    }

    /// The shape's variant at the next angle, if that is only a tilt away. Orientations are listed by angle.
    #[inline]
    pub fn tilted(&self, variant: u32, counter_clockwise: bool) -> Option<u32> {
        let own = self.variant(variant);
        let variants = self.variants_of(own.shape);
        let count = variants.len() as u32;
        if count < 3 {
            return None;
        }
        let next = variants.start + (variant - variants.start + if counter_clockwise { 1 } else { count - 1 }) % count;
        let orientation = self.variant(next).orientation;
        (orientation.reflected == own.orientation.reflected
            && angle_between(orientation.rotation_deg, own.orientation.rotation_deg) < MOST_TILT_STEP_DEG)
            .then_some(next)
    }

    /// The position of another variant of the same shape that keeps the centroid where it is.
    pub fn rotated_in_place(&self, position: Position, variant: u32) -> Position {
        let (from, to) = (self.variant(position.variant).centroid_offset, self.variant(variant).centroid_offset);
        Position { variant, x: position.x + (from[0] - to[0]) as i32, y: position.y + (from[1] - to[1]) as i32 }
    }

    /// The pose that takes the position's shape onto the strip.
    pub fn pose(&self, position: Position) -> Pose {
        let variant = self.variant(position.variant);
        variant.orientation.shifted(point(position.x.into(), position.y.into()) * self.cell - variant.centre)
    }

    /// The cell at which the position's box ends along the strip.
    pub fn end_of(&self, position: Position) -> i32 {
        position.x + self.variant(position.variant).half_length
    }

    /// The length of strip, in cells, that a layout uses.
    pub fn length(&self, layout: &[Position]) -> i32 {
        layout.iter().map(|&position| self.end_of(position)).max().unwrap_or(0)
    }

    /// No layout of these copies is shorter than their area allows, or than any one of them needs.
    pub fn length_lower_bound(&self, shape_of_copy: &[usize]) -> i32 {
        let by_area = self.length_by_area(shape_of_copy);
        let needed_length =
            |&shape| self.variants_of(shape).map(|variant| self.variant(variant).least_strip_length).min();
        shape_of_copy.iter().filter_map(needed_length).fold(by_area, i32::max)
    }

    /// The same for all the copies, wherever the search moves the phases that are free.
    pub fn length_lower_bound_at_any_phase(&self) -> i32 {
        let along = self.phase_groups.iter().filter(|group| group.axis == 0);
        let is_free: HashSet<usize> = along.flat_map(|group| group.copies.iter().copied()).collect();
        let needed_length = |(copy, &shape): (usize, &usize)| {
            let length =
                |own: &Variant| if is_free.contains(&copy) { 2 * own.half_length } else { own.least_strip_length };
            self.variants_of(shape).map(|variant| length(self.variant(variant))).min()
        };
        let by_area = self.length_by_area(&self.shape_of_copy);
        self.shape_of_copy.iter().enumerate().filter_map(needed_length).fold(by_area, i32::max)
    }

    fn length_by_area(&self, shape_of_copy: &[usize]) -> i32 {
        let area: f64 = shape_of_copy.iter().map(|&shape| self.shapes[shape].area).sum();
        (area / (self.cell * self.cell) / f64::from(self.rows)).round() as i32
    }

    /// The cells along the longest of the layout's copies.
    pub fn longest_copy(&self, layout: &[Position]) -> i32 {
        layout.iter().map(|position| 2 * self.variant(position.variant).half_length).fold(1, i32::max)
    }

    /// The nearest allowed position within a strip of `length` cells, which must be long enough for the variant.
    #[inline(always)]
    pub fn clamped(&self, position: Position, length: i32) -> Position {
        let Variant { half_length, half_width, is_constrained, constraints, .. } = *self.variant(position.variant);
        let (right, top) = (length - half_length, self.rows - half_width);
        if is_constrained {
            return Position {
                x: constraints[0].nearest(position.x, half_length, right),
                y: constraints[1].nearest(position.y, half_width, top),
                ..position
            };
        }
        Position { x: position.x.min(right).max(half_length), y: position.y.min(top).max(half_width), ..position }
    }

    pub(super) fn decomposition(&self, index: usize) -> &Decomposition {
        let (variant, decomposition) = &self.decompositions[index];
        decomposition.get_or_init(|| {
            let Variant { shape, orientation, centre, .. } = self.variants[*variant];
            let in_cells = |ring: &Vec<Point>| {
                orientation.apply_all(ring).into_iter().map(|at| (at - centre) / self.cell).collect()
            };
            // The gap lies between pieces, not between a piece and an obstacle.
            let gap = if shape < self.shapes.len() { self.strip.gap } else { 0.0 };
            let rings = self.shape_of(*variant as u32).collision_rings(gap, self.cell);
            Decomposition::new(&rings.iter().map(in_cells).collect::<Vec<_>>())
        })
    }
}

impl GridRect {
    /// The position's box, grown by `margin` on every side.
    #[inline(always)]
    pub fn around(problem: &Problem, position: Position, margin: i32) -> Self {
        let variant = problem.variant(position.variant);
        let (along, across) = (variant.half_length + margin, variant.half_width + margin);
        Self {
            left: position.x - along,
            right: position.x + along,
            bottom: position.y - across,
            top: position.y + across,
        }
    }

    /// The box around all the positions.
    pub fn around_all(problem: &Problem, positions: impl IntoIterator<Item = Position>) -> Self {
        positions.into_iter().fold(Self::EMPTY, |all, position| all.union(Self::around(problem, position, 0)))
    }
}
