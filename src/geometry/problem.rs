//! What the searches see of a job: copies, the ways each may lie, and a grid.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::grid::{cell_size, half_cells, whole_cells};
use super::kernel::{Pair, Silhouette, TableCache, Tables};
use super::{Point, Pose, Shape, angle_between, point};

/// When the tables have grown past this, they are dropped and built again as needed.
const MOST_TABLE_BYTES: usize = 600 << 20;

/// Where a copy lies: its variant, and the cell of its box's centre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spot {
    pub variant: u32,
    pub x: i32,
    pub y: i32,
}

/// One shape lying one way.
pub(crate) struct Variant {
    pub shape: usize,
    pub turn: Pose,
    /// The centre and the size of the box around the turned shape.
    pub centre: Point,
    pub size: Point,
    /// Cells from that centre to the box's sides, rounded up.
    pub half_length: i32,
    pub half_width: i32,
    /// Twice the index of its silhouette, plus one if it is that silhouette's half turn.
    key: u32,
}

pub(crate) struct Problem {
    pub shapes: Vec<Shape>,
    pub variants: Vec<Variant>,
    pub shape_of_copy: Vec<usize>,
    /// The side of a cell, in the job's unit.
    pub cell: f64,
    /// Whole cells across the fabric.
    pub rows: i32,
    /// Copies whose boxes lie this many cells apart cannot collide.
    pub spacing: i32,
    gap: f64,
    variants_of_shape: Vec<Range<u32>>,
    /// Each with the variant that it depicts.
    silhouettes: Vec<(usize, OnceLock<Silhouette>)>,
    cache: TableCache,
}

impl Problem {
    /// Every shape must have a turn.
    pub fn new(shapes: Vec<Shape>, shape_of_copy: Vec<usize>, width: f64, gap: f64, cells_across: u32) -> Self {
        let cell = cell_size(&shapes, width, gap, cells_across);
        let (mut variants, mut variants_of_shape, mut silhouettes) = (Vec::<Variant>::new(), Vec::new(), Vec::new());
        for (index, shape) in shapes.iter().enumerate() {
            let first = variants.len();
            for &turn in &shape.turns {
                let half_turn = turn.then(Pose::turned(false, 180.0));
                let opposite = variants[first..].iter().find(|other| same_turn(other.turn, half_turn));
                let key = opposite.map(|other| other.key ^ 1).unwrap_or_else(|| {
                    silhouettes.push((variants.len(), OnceLock::new()));
                    2 * (silhouettes.len() as u32 - 1)
                });
                let bounds = shape.bounds_after(turn);
                let (half_length, half_width) = (half_cells(bounds.size().x, cell), half_cells(bounds.size().y, cell));
                variants.push(Variant {
                    shape: index,
                    turn,
                    centre: bounds.centre(),
                    size: bounds.size(),
                    half_length,
                    half_width,
                    key,
                });
            }
            variants_of_shape.push(first as u32..variants.len() as u32);
        }
        let growth = shapes.iter().map(|shape| shape.most_growth(gap, cell)).fold(0.0, f64::max);
        Self {
            rows: whole_cells(width, cell).max(variants.iter().map(|v| 2 * v.half_width).max().unwrap_or(0)),
            spacing: (2.0 * growth / cell).ceil() as i32,
            cache: TableCache::new(silhouettes.len(), MOST_TABLE_BYTES),
            shapes,
            variants,
            shape_of_copy,
            cell,
            gap,
            variants_of_shape,
            silhouettes,
        }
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

    /// The variant in which the shape lies this way, if it may.
    pub fn variant_with(&self, shape: usize, turn: Pose) -> Option<u32> {
        self.variants_of(shape).find(|&variant| same_turn(self.variant(variant).turn, turn))
    }

    /// The pose that takes the spot's shape onto the fabric.
    pub fn pose(&self, spot: Spot) -> Pose {
        let variant = self.variant(spot.variant);
        variant.turn.shifted(point(spot.x.into(), spot.y.into()) * self.cell - variant.centre)
    }

    /// The cell at which the spot's box ends along the fabric.
    pub fn end_of(&self, spot: Spot) -> i32 {
        spot.x + self.variant(spot.variant).half_length
    }

    /// The cells of fabric that a layout uses.
    pub fn length(&self, layout: &[Spot]) -> i32 {
        layout.iter().map(|&spot| self.end_of(spot)).max().unwrap_or(0)
    }

    /// The cells of fabric that the copies would use if they left no waste.
    pub fn length_by_area(&self) -> i32 {
        let area: f64 = self.shape_of_copy.iter().map(|&shape| self.shapes[shape].area).sum();
        (area / (self.cell * self.cell) / f64::from(self.rows)).round() as i32
    }

    /// The nearest spot on a marker of `length` cells, which must hold the variant.
    #[inline(always)]
    pub fn clamped(&self, spot: Spot, length: i32) -> Spot {
        let &Variant { half_length, half_width, .. } = self.variant(spot.variant);
        let x = spot.x.min(length - half_length).max(half_length);
        Spot { x, y: spot.y.min(self.rows - half_width).max(half_width), ..spot }
    }

    /// Take a new one for each short piece of work, so that old tables can be freed.
    pub fn collider(&self) -> Collider<'_> {
        Collider { problem: self, tables: self.cache.tables() }
    }

    fn silhouette(&self, index: usize) -> &Silhouette {
        let (variant, silhouette) = &self.silhouettes[index];
        silhouette.get_or_init(|| {
            let Variant { shape, turn, centre, .. } = self.variants[*variant];
            let in_cells =
                |ring: &Vec<Point>| turn.apply_all(ring).into_iter().map(|at| (at - centre) / self.cell).collect();
            let rings = self.shapes[shape].collision_rings(self.gap, self.cell);
            Silhouette::new(&rings.iter().map(in_cells).collect::<Vec<_>>())
        })
    }
}

/// Whether two poses reflect and turn alike, up to rounding.
pub(crate) fn same_turn(first: Pose, second: Pose) -> bool {
    first.reflected == second.reflected && angle_between(first.rotation_deg, second.rotation_deg) < 1e-10
}

/// Answers collision queries for one problem.
pub(crate) struct Collider<'a> {
    pub problem: &'a Problem,
    tables: Arc<Tables>,
}

impl Collider<'_> {
    #[inline(always)]
    pub fn pair(&self, fixed_variant: u32, moving_variant: u32) -> Pair<'_> {
        let [fixed, moving] = [fixed_variant, moving_variant].map(|variant| self.problem.variant(variant).key);
        self.tables.pair(fixed, moving, |index| self.problem.silhouette(index))
    }

    #[inline(always)]
    pub fn collide(&self, fixed: Spot, moving: Spot) -> bool {
        self.pair(fixed.variant, moving.variant).collides(moving.x - fixed.x, moving.y - fixed.y)
    }
}
