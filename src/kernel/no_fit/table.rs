//! The no-fit table of two shapes, and what it tells of one position.

use super::lines::Lines;

pub(super) struct Table {
    pub rows: Lines,
    pub columns: Lines,
}

impl Table {
    pub fn bytes(&self) -> usize {
        self.rows.bytes() + self.columns.bytes()
    }
}

/// Two shapes' table, seen from one of them. Offsets are the moving centre less the fixed one, in cells.
#[derive(Clone, Copy)]
pub(crate) struct NoFitPolygon<'a> {
    pub(super) table: &'a Table,
    /// -1 where the table was built for the pair swapped or turned by a half turn.
    pub(super) sign: i32,
}

impl NoFitPolygon<'_> {
    #[inline(always)]
    pub fn collides(self, dx: i32, dy: i32) -> bool {
        let (dx, dy) = (dx * self.sign, dy * self.sign);
        self.table.rows.way_out(dy, dx) > 0 && self.table.columns.way_out(dx, dy) > 0
    }

    /// How deep the shapes overlap, in thirds of a cell; zero or less if they do not. It is reckoned from the
    /// ways out along the two axes, and against a straight edge is within an eighth of the true distance.
    #[inline(always)]
    pub fn penetration_depth(self, dx: i32, dy: i32) -> i32 {
        let (dx, dy) = (dx * self.sign, dy * self.sign);
        let (along, across) = (self.table.rows.way_out(dy, dx), self.table.columns.way_out(dx, dy));
        (3 * along.min(across)).min(along + across)
    }
}
