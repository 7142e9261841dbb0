//! The no-fit polygon of two variants, and what it tells of one offset between them.

use super::scanlines::Scanlines;

/// Penetration depths are whole numbers, of which this many make a cell.
pub(crate) const DEPTH_PER_CELL: f32 = 3.0;

/// A no-fit polygon, scanned by rows and by columns.
pub(super) struct NoFitTable {
    pub rows: Scanlines,
    pub columns: Scanlines,
}

impl NoFitTable {
    pub fn bytes(&self) -> usize {
        self.rows.bytes() + self.columns.bytes()
    }
}

/// A table as one of the pairs that share it reads it. Offsets are the moving centre less the fixed one, in cells.
#[derive(Clone, Copy)]
pub(crate) struct NoFitPolygon<'a> {
    pub(super) table: &'a NoFitTable,
    /// -1 where the table was built for the pair swapped or turned by a half turn.
    pub(super) sign: i32,
}

impl NoFitPolygon<'_> {
    #[inline(always)]
    pub fn collides(self, dx: i32, dy: i32) -> bool {
        let (dx, dy) = (dx * self.sign, dy * self.sign);
        self.table.rows.penetration(dy, dx) > 0 && self.table.columns.penetration(dx, dy) > 0
    }

    /// The cells by which the moving shape must rise to come clear; zero if it is clear.
    pub fn way_up(self, dx: i32, dy: i32) -> i32 {
        let ends = self.table.columns.ends_around(dx * self.sign, dy * self.sign).filter(|_| self.collides(dx, dy));
        ends.map_or(0, |[before, after]| if self.sign > 0 { after - dy } else { -before - dy })
    }

    /// In thirds of a cell; zero or less if the shapes do not collide. With h and v the depths along the two axes,
    /// it is the least of h, v and (h + v) / 3: against a straight edge, that is within an eighth of the true distance.
    #[inline(always)]
    pub fn penetration_depth(self, dx: i32, dy: i32) -> i32 {
        let (dx, dy) = (dx * self.sign, dy * self.sign);
        let (along, across) = (self.table.rows.penetration(dy, dx), self.table.columns.penetration(dx, dy));
        (3 * along.min(across)).min(along + across)
    }
}
