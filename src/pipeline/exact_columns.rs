//! Boxes in columns at their true sizes and the exact gap. The grid rounds each box up, so it misses rows that fill the
//! width exactly.

use super::orientations::WIDTH_ROUNDING;
use crate::geometry::{Bounds, Point, Pose, point};
use crate::kernel::{Arrangement, Position, Problem};

/// A box goes into the first of this many newest columns that has room, which keeps a vast order quick.
const OPEN_COLUMNS: usize = 256;

/// Each copy is turned as in `layout`. `None` if any piece is tied to a place on the fabric.
pub(super) fn exact_columns(problem: &Problem, layout: &[Position]) -> Option<Arrangement> {
    let (width, gap) = (problem.width(), problem.gap());
    if !problem.obstacles.is_empty() || problem.shapes.iter().any(|shape| shape.is_constrained()) {
        return None;
    }
    let variants = layout.iter().map(|position| problem.variant(position.variant));
    let (mut poses, boxes): (Vec<Pose>, Vec<Bounds>) =
        variants.map(|it| (it.orientation, problem.shapes[it.shape].buffered_bounds(it.orientation))).unzip();
    let mut longest_first: Vec<usize> = (0..boxes.len()).collect();
    longest_first.sort_by(|&a, &b| boxes[b].size().x.total_cmp(&boxes[a].size().x));

    // For each column, the corner at which its next box would lie.
    let (mut corners, mut length) = (Vec::<Point>::new(), -gap);
    for copy in longest_first {
        let size = boxes[copy].size();
        let mut open = corners.len().saturating_sub(OPEN_COLUMNS)..corners.len();
        let column =
            open.find(|&column| corners[column].y + size.y <= width * (1.0 + WIDTH_ROUNDING)).unwrap_or_else(|| {
                corners.push(point(length + gap, 0.0));
                length += gap + size.x;
                corners.len() - 1
            });
        poses[copy] = poses[copy].shifted(corners[column] - boxes[copy].min);
        corners[column].y += size.y + gap;
    }
    Some(Arrangement { poses, length })
}
