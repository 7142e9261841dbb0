//! The evenly spaced positions of one variant that a cost map covers.

use crate::kernel::Position;

#[derive(Clone, Copy)]
pub(super) struct Lattice {
    /// The position in column 0 and row 0.
    origin: Position,
    /// The cells from one column or row to the next; negative if the lattice runs backwards.
    step: i32,
    steps_per_cell: f32,
    pub columns: i32,
    pub rows: i32,
}

impl Lattice {
    pub fn new(origin: Position, step: i32, columns: i32, rows: i32) -> Self {
        Self { origin, step, steps_per_cell: 1.0 / step as f32, columns, rows }
    }

    /// The same positions, counted from the opposite corner.
    pub fn reversed(self) -> Self {
        Self::new(self.corners()[1], -self.step, self.columns, self.rows)
    }

    pub fn variant(self) -> u32 {
        self.origin.variant
    }

    /// The cells between neighbouring positions.
    pub fn stride(self) -> i32 {
        self.step.abs()
    }

    #[inline]
    pub fn position(self, column: i32, row: i32) -> Position {
        Position { x: self.origin.x + column * self.step, y: self.origin.y + row * self.step, ..self.origin }
    }

    /// The first position and the last.
    pub fn corners(self) -> [Position; 2] {
        [self.origin, self.position(self.columns - 1, self.rows - 1)]
    }

    /// The column and row nearest to a position. They may lie outside the lattice.
    #[inline(always)]
    pub fn nearest(self, position: Position) -> (i32, i32) {
        // Truncating a positive number rounds it without a call to the maths library.
        let steps = |cells: i32| (cells as f32 * self.steps_per_cell + 32_768.5) as i32 - 32_768;
        (steps(position.x - self.origin.x), steps(position.y - self.origin.y))
    }
}
