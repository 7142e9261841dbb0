//! The initial solution: a feasible layout of bounding boxes in columns.

use super::{GridRect, Position, Problem, Variant};

/// A stretch of the strip that is filled from the bottom up.
struct Column {
    left: i32,
    right: i32,
    /// The lowest row that is still free.
    free_row: i32,
}

/// A feasible layout that needs no table: the copies' boxes in columns, the longest first, each in the first
/// column with room. Columns keep clear of obstacles and pinned copies.
pub(crate) fn in_columns(problem: &Problem, shape_of_copy: &[usize]) -> Vec<Position> {
    in_columns_from(problem, shape_of_copy, 0)
}

/// As [`in_columns`], with the first column at or after the cell `start`.
pub(crate) fn in_columns_from(problem: &Problem, shape_of_copy: &[usize], start: i32) -> Vec<Position> {
    let layout = shape_of_copy.iter().map(|&shape| tightest(problem, shape, problem.variants_of(shape))).collect();
    let taken = problem.fixed_positions().map(|position| GridRect::around(problem, position, problem.spacing));
    fill_columns(problem, layout, start, taken.collect())
}

/// As [`in_columns`], in these variants, and as if there were no obstacles or pinned copies.
pub(crate) fn in_bare_columns(problem: &Problem, shape_of_copy: &[usize], variants: &[Vec<u32>]) -> Vec<Position> {
    let layout = shape_of_copy.iter().map(|&shape| tightest(problem, shape, variants[shape].iter().copied())).collect();
    fill_columns(problem, layout, 0, Vec::new())
}

/// The shape at its pin, or else in the variant with the smallest box.
fn tightest(problem: &Problem, shape: usize, variants: impl Iterator<Item = u32>) -> Position {
    let cost = |&variant: &u32| {
        let variant = problem.variant(variant);
        (i64::from(variant.half_length) * i64::from(variant.half_width), variant.half_length)
    };
    let variant = variants.min_by_key(cost).unwrap_or_default();
    problem.pinned_position(shape).unwrap_or(Position { variant, x: 0, y: 0 })
}

fn fill_columns(problem: &Problem, mut layout: Vec<Position>, start: i32, mut taken: Vec<GridRect>) -> Vec<Position> {
    let mut longest_first: Vec<_> =
        layout.iter_mut().filter(|position| problem.variant(position.variant).is_movable()).collect();
    longest_first.sort_by_key(|position| -problem.variant(position.variant).half_length);
    taken.sort_by_key(|rect| rect.left);

    let mut columns: Vec<Column> = Vec::new();
    for position in longest_first {
        let variant = problem.variant(position.variant);
        let found = columns
            .iter()
            .enumerate()
            .find_map(|(index, column)| Some((index, column.place_for(variant, problem.rows)?)));
        let (index, place) = found.unwrap_or_else(|| {
            let column =
                Column::after(columns.last().map_or(start, |last| last.right + problem.spacing), variant, &taken);
            let place = (
                column.left + variant.half_length,
                variant.constraints[1].at_or_after(variant.half_width).unwrap_or(0),
            );
            columns.push(column);
            (columns.len() - 1, place)
        });
        (position.x, position.y) = place;
        columns[index].free_row = position.y + variant.half_width + problem.spacing;
    }
    layout
}

impl Column {
    /// The first column from `start` on that holds the variant and meets none of `taken`, which is sorted.
    fn after(start: i32, variant: &Variant, taken: &[GridRect]) -> Self {
        let from = |start: i32| {
            let x = variant.constraints[0].at_or_after(start + variant.half_length).unwrap_or(start);
            Self { left: x - variant.half_length, right: x + variant.half_length, free_row: 0 }
        };
        taken.iter().fold(from(start), |column, rect| {
            if rect.left < column.right && column.left < rect.right { from(rect.right) } else { column }
        })
    }

    #[inline]
    fn place_for(&self, variant: &Variant, rows: i32) -> Option<(i32, i32)> {
        let y = variant.constraints[1]
            .at_or_after(self.free_row + variant.half_width)
            .filter(|y| y + variant.half_width <= rows)?;
        let x = variant.constraints[0].at_or_after(self.left + variant.half_length)?;
        (x + variant.half_length <= self.right).then_some((x, y))
    }
}
