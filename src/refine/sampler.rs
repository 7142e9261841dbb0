//! Samples the strip for a new place for one copy, on a coarse lattice that is shifted at random.

use rand::{Rng, RngExt};

use super::Random;
use super::evaluator::{Sample, SampleEvaluator};
use super::lattice::Lattice;
use super::rooms::Room;
use super::tuning::{
    FOCUSED_LATTICE_CHANCE, MOST_STRIDES_ACROSS_HALF_A_BOX, MOST_STRIDES_ACROSS_LARGEST, STRIDES_ACROSS_A_COPY,
};
use crate::kernel::{AxisConstraint, CostMap, GridRect, Position, Problem, Variant};

pub(super) struct Sampler {
    pub random: Random,
    /// The size of the largest movable copy.
    pub largest_size: f32,
    least_stride: f32,
}

impl Sampler {
    pub fn new(problem: &Problem, random: Random) -> Self {
        let movable = problem.variants.iter().filter(|variant| variant.is_movable());
        let largest_size = movable.map(|variant| variant.size).fold(1.0, f32::max);
        let half_sides = problem.variants.iter().map(|variant| variant.half_length.max(variant.half_width));
        let least_stride = (largest_size / MOST_STRIDES_ACROSS_LARGEST)
            .max(half_sides.fold(0, i32::max) as f32 / MOST_STRIDES_ACROSS_HALF_A_BOX);
        Self { random, largest_size, least_stride }
    }

    /// The cells between the positions of the variant's lattices.
    pub fn stride(&self, variant: &Variant) -> i32 {
        (variant.size / STRIDES_ACROSS_A_COPY).max(self.least_stride) as i32 + 1
    }

    /// The variant's cheapest position on a lattice in the room, away from where the copy now lies. Its cost is an estimate.
    pub fn best_elsewhere(
        &mut self,
        evaluator: &mut SampleEvaluator,
        variant: u32,
        now: Position,
        room: Room,
    ) -> Option<Sample> {
        let own = evaluator.problem().variant(variant);
        let lattice = self.draw_lattice(evaluator.problem(), Position { variant, ..now }, room.rect);
        let constraints = evaluator.constraints(variant, room);
        let (cost_map, unit) = evaluator.evaluate_lattice(lattice);
        if variant == now.variant {
            let (column, row) = lattice.nearest(now);
            for row in row - 1..row + 2 {
                for column in column - 1..column + 2 {
                    cost_map.exclude(column, row);
                }
            }
        }
        if own.is_constrained {
            exclude_forbidden(cost_map, lattice, constraints);
        }
        let (column, row, cost) = cost_map.lowest(self.random.next_u32())?;
        Some(Sample { position: lattice.position(column, row), cost: f32::from(cost) * unit })
    }

    /// A lattice over the whole room, or over as much as a cost map holds: then around `focus` or a random point.
    fn draw_lattice(&mut self, problem: &Problem, focus: Position, room: GridRect) -> Lattice {
        let own = problem.variant(focus.variant);
        let (stride, random) = (self.stride(own), &mut self.random);
        let is_focused = random.random::<f32>() < FOCUSED_LATTICE_CHANCE;
        // Gives the cell of the first line along one axis, and the number of lines.
        let mut draw_axis = |half_side: i32, [start, end]: [i32; 2], most: i32, focus: i32| {
            let first = start + half_side - stride / 2 + random.random_range(0..stride);
            let count = ((end - half_side + stride / 2 - first) / stride + 1).max(1);
            let middle = if is_focused { (focus - first) / stride } else { random.random_range(0..count) };
            (first + stride * (middle - most / 2).min(count - most).max(0), count.min(most))
        };
        let (x, columns) = draw_axis(own.half_length, [room.left, room.right], CostMap::MOST_COLUMNS as i32, focus.x);
        let (y, rows) = draw_axis(own.half_width, [room.bottom, room.top], CostMap::MOST_ROWS as i32, focus.y);
        let lattice = Lattice::new(Position { x, y, ..focus }, stride, columns, rows);
        // Such a variant shares the pair cost maps of its opposite, in which both axes run backwards.
        if own.is_half_turn() { lattice.reversed() } else { lattice }
    }
}

/// Excludes the columns and rows near which the variant's constraints allow no cell.
fn exclude_forbidden(cost_map: &mut CostMap, lattice: Lattice, [along, across]: [AxisConstraint; 2]) {
    for column in 0..lattice.columns {
        if !along.allows_near(lattice.position(column, 0).x, lattice.stride()) {
            for row in 0..lattice.rows {
                cost_map.exclude(column, row);
            }
        }
    }
    for row in 0..lattice.rows {
        if !across.allows_near(lattice.position(0, row).y, lattice.stride()) {
            for column in 0..lattice.columns {
                cost_map.exclude(column, row);
            }
        }
    }
}
