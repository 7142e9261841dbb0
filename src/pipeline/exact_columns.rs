//! Boxes in columns at their true sizes and the exact gap. The grid rounds each box up, so it misses rows that fill the
//! width exactly.

use crate::geometry::{Bounds, Point, Pose, point};
use crate::kernel::{Position, Problem};

/// A box goes into the first of this many newest columns that has room, which keeps a vast order quick.
const OPEN_COLUMNS: usize = 256;
/// As a share of the width.
const ROUNDING: f64 = 1e-10;

/// Each copy's pose, turned as in `layout`, and the length. `None` if any piece is tied to a place on the fabric.
pub(super) fn exact_columns(problem: &Problem, layout: &[Position], width: f64, gap: f64) -> Option<(Vec<Pose>, f64)> {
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
        let column = open.find(|&column| corners[column].y + size.y <= width * (1.0 + ROUNDING)).unwrap_or_else(|| {
            corners.push(point(length + gap, 0.0));
            length += gap + size.x;
            corners.len() - 1
        });
        poses[copy] = poses[copy].shifted(corners[column] - boxes[copy].min);
        corners[column].y += size.y + gap;
    }
    Some((poses, length))
}
