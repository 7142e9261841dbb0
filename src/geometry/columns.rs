//! The plainest valid layout.

use super::{Problem, Spot, Variant, Window};

/// A stretch of the marker that is filled from the bottom up.
struct Column {
    left: i32,
    right: i32,
    free_row: i32,
}

/// A valid layout that needs no table: the copies' boxes in columns, the longest first, each in the first
/// column with room. Columns keep clear of obstacles and pinned copies.
pub(crate) fn in_columns(problem: &Problem, shape_of_copy: &[usize]) -> Vec<Spot> {
    let tightest = |&shape: &usize| {
        let cost = |&variant: &u32| {
            let variant = problem.variant(variant);
            (i64::from(variant.half_length) * i64::from(variant.half_width), variant.half_length)
        };
        let variant = problem.variants_of(shape).min_by_key(cost).unwrap_or_default();
        problem.pinned_spot(shape).unwrap_or(Spot { variant, x: 0, y: 0 })
    };
    let mut layout: Vec<Spot> = shape_of_copy.iter().map(tightest).collect();
    let mut longest_first: Vec<_> =
        layout.iter_mut().filter(|spot| problem.variant(spot.variant).pinned_cell().is_none()).collect();
    longest_first.sort_by_key(|spot| -problem.variant(spot.variant).half_length);
    let mut taken: Vec<Window> =
        problem.fixed_spots().map(|spot| Window::around(problem, spot, problem.spacing)).collect();
    taken.sort_by_key(|window| window.left);

    let mut columns: Vec<Column> = Vec::new();
    for spot in longest_first {
        let variant = problem.variant(spot.variant);
        let found = columns
            .iter()
            .enumerate()
            .find_map(|(index, column)| Some((index, column.place_for(variant, problem.rows)?)));
        let (index, place) = found.unwrap_or_else(|| {
            let column = Column::after(columns.last().map_or(0, |last| last.right + problem.spacing), variant, &taken);
            let place =
                (column.left + variant.half_length, variant.tracks[1].at_or_after(variant.half_width).unwrap_or(0));
            columns.push(column);
            (columns.len() - 1, place)
        });
        (spot.x, spot.y) = place;
        columns[index].free_row = spot.y + variant.half_width + problem.spacing;
    }
    layout
}

impl Column {
    /// The first column from `start` on that holds the variant and meets none of `taken`, which is sorted.
    fn after(start: i32, variant: &Variant, taken: &[Window]) -> Self {
        let from = |start: i32| {
            let x = variant.tracks[0].at_or_after(start + variant.half_length).unwrap_or(start);
            Self { left: x - variant.half_length, right: x + variant.half_length, free_row: 0 }
        };
        taken.iter().fold(from(start), |column, window| {
            if window.left < column.right && column.left < window.right { from(window.right) } else { column }
        })
    }

    #[inline]
    fn place_for(&self, variant: &Variant, rows: i32) -> Option<(i32, i32)> {
        let y = variant.tracks[1]
            .at_or_after(self.free_row + variant.half_width)
            .filter(|y| y + variant.half_width <= rows)?;
        let x = variant.tracks[0].at_or_after(self.left + variant.half_length)?;
        (x + variant.half_length <= self.right).then_some((x, y))
    }
}
