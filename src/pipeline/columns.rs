use crate::geometry::{Problem, Spot};

/// A valid layout that needs no table: the copies' boxes in columns, the longest first, each in the first
/// column with room.
pub(super) fn in_columns(problem: &Problem) -> Vec<Spot> {
    let tightest = |&shape: &usize| {
        let cost = |&variant: &u32| {
            let variant = problem.variant(variant);
            (i64::from(variant.half_length) * i64::from(variant.half_width), variant.half_length)
        };
        Spot { variant: problem.variants_of(shape).min_by_key(cost).unwrap_or_default(), x: 0, y: 0 }
    };
    let mut layout: Vec<Spot> = problem.shape_of_copy.iter().map(tightest).collect();
    let mut longest_first: Vec<&mut Spot> = layout.iter_mut().collect();
    longest_first.sort_by_key(|spot| -problem.variant(spot.variant).half_length);

    // The left side of each column, and the lowest free row in it.
    let mut columns: Vec<(i32, i32)> = Vec::new();
    let mut end = 0;
    for spot in longest_first {
        let variant = problem.variant(spot.variant);
        let has_room = |&(_, free_row): &(i32, i32)| free_row + 2 * variant.half_width <= problem.rows;
        let index = columns.iter().position(has_room).unwrap_or_else(|| {
            columns.push((end, 0));
            end += 2 * variant.half_length + problem.spacing;
            columns.len() - 1
        });
        let (left, free_row) = &mut columns[index];
        (spot.x, spot.y) = (*left + variant.half_length, *free_row + variant.half_width);
        *free_row += 2 * variant.half_width + problem.spacing;
    }
    layout
}
