//! Fillers are copies so small that they fit into the waste of any good layout. Exploration is faster and steadier
//! without them, so they are added only to layouts that have separated.

use super::symmetry::Occupants;
use super::tuning::{FILLER_AREA_SHARE, FILLER_SIZE};
use crate::kernel::{Position, Problem};

/// Puts the copies in a section's order, which has its fillers last, and returns how many those are.
pub(super) fn sort_fillers_last(problem: &Problem, copies: &mut [Occupants]) -> usize {
    let shape = |occupants: Occupants| &problem.shapes[problem.shape_of_copy[occupants.copy()]];
    // A garment is turned round as a whole, so none of its copies may be missing.
    let may_fill = |copy| !shape(copy).is_constrained() && shape(copy).reverse.is_none();
    let room = |copy| shape(copy).hull.area();
    copies.sort_by(|&a, &b| may_fill(a).cmp(&may_fill(b)).then(room(b).total_cmp(&room(a))));
    let largest = copies.iter().map(|&copy| room(copy)).fold(0.0, f64::max);
    let mut area_left = FILLER_AREA_SHARE * copies.iter().map(|&copy| shape(copy).area).sum::<f64>();
    let is_filler = |&&copy: &&Occupants| {
        area_left -= room(copy);
        may_fill(copy) && area_left >= 0.0 && room(copy) <= FILLER_SIZE * FILLER_SIZE * largest
    };
    copies.iter().rev().take_while(is_filler).count()
}

/// Adds the copies that the layout lacks, where they lie in the `full` one.
pub(super) fn filled(mut layout: Vec<Position>, full: &[Position]) -> Vec<Position> {
    layout.extend(&full[layout.len()..]);
    layout
}
