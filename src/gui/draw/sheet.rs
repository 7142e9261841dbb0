//! Pieces set out to be looked at, off the fabric.

use super::Sprites;
use crate::geometry::{Point, point};
use crate::model::{Job, PieceCopy, Placement};

/// The piece on grain, with its box's corner at (0, 0).
pub(in crate::gui) fn as_cut(sprites: &Sprites, job: &Job, copy: PieceCopy) -> Placement {
    let pose = job.piece(copy.piece).on_grain(copy.mirrored);
    Placement { copy, pose: pose.shifted(-sprites.bounds(job, &Placement { copy, pose }).min) }
}

/// The copies in rows, like words on a page that is `aspect` times as wide as it is high.
pub(in crate::gui) fn in_rows(sprites: &Sprites, job: &Job, copies: &[PieceCopy], aspect: f32) -> Vec<Placement> {
    let sized = |&copy: &PieceCopy| {
        let placement = as_cut(sprites, job, copy);
        (placement, sprites.bounds(job, &placement).size())
    };
    let pieces: Vec<(Placement, Point)> = copies.iter().map(sized).collect();
    let area: f64 = pieces.iter().map(|(_, size)| size.x * size.y).sum();
    let spacing = 0.1 * (area / pieces.len() as f64).sqrt();
    let row_length = (1.9 * area * f64::from(aspect)).sqrt();
    let (mut corner, mut row_height) = (Point::zero(), 0.0);
    let place = |(placement, size): (Placement, Point)| {
        if corner.x > 0.0 && corner.x + size.x > row_length {
            (corner, row_height) = (point(0.0, corner.y - row_height - spacing), 0.0);
        }
        let pose = placement.pose.shifted(corner - point(0.0, size.y));
        (corner.x, row_height) = (corner.x + size.x + spacing, size.y.max(row_height));
        Placement { pose, ..placement }
    };
    pieces.into_iter().map(place).collect()
}
