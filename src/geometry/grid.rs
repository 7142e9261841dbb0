//! Chooses the grid on which the shapes' centres lie.

use super::Shape;
use super::kernel::{LARGEST_SHAPE_CELLS, TOUCH_CELLS};

/// The grid is made coarser, down to half the cells asked for, until all tables would fit in this.
const WANTED_TABLE_BYTES: f64 = 180e6;
/// On fabric far wider than the pieces, the grid is refined until a typical piece covers this share of
/// the cells asked for.
const LEAST_SHARE_OF_A_PIECE: f64 = 0.08;

/// The side of a cell, for about `cells_across` cells across the fabric.
pub(super) fn cell_size(shapes: &[Shape], width: f64, gap: f64, cells_across: u32) -> f64 {
    let sizes: Vec<_> =
        shapes.iter().flat_map(|shape| shape.turns.iter().map(|&turn| shape.bounds_after(turn).size())).collect();
    let girths: f64 = sizes.iter().map(|size| size.x + size.y + 2.0 * gap).sum();
    let typical = girths / (2 * sizes.len()) as f64;
    let asked = width.min(typical / LEAST_SHARE_OF_A_PIECE) / f64::from(cells_across);
    // A quarter of the ordered pairs have a table, of four bytes for each row and column of both.
    let within_memory = 2.0 * sizes.len() as f64 * girths / WANTED_TABLE_BYTES;
    let largest = sizes.iter().map(|size| size.x.max(size.y)).fold(0.0, f64::max) + 1.2 * gap;
    let finest = (largest / (LARGEST_SHAPE_CELLS - 100.0)).max(width / 1e6);
    let wanted = within_memory.clamp(asked, 2.0 * asked).max(finest);

    let widest = sizes.iter().map(|size| size.y).fold(0.0, f64::max);
    let holds_the_widest = |cell: f64| 2 * half_cells(widest, cell) <= whole_cells(width, cell);
    let aligned = (gap == 0.0).then(|| lattice(shapes, 2.0 * wanted)).flatten().map(|pitch| {
        // An even count, because a shape's centre may lie halfway between two of the lattice's points.
        pitch / (2.0 * (pitch / wanted / 2.0).round())
    });
    // Otherwise an even number of rows, so that a piece as wide as the fabric has a row to lie on.
    let dividing = width / (2.0 * (width / wanted / 2.0).floor().max(1.0));
    aligned.filter(|&cell| cell >= finest && holds_the_widest(cell)).unwrap_or(dividing.max(finest))
}

/// The cells needed to cover half of `length`.
pub(super) fn half_cells(length: f64, cell: f64) -> i32 {
    (length / cell / 2.0 - TOUCH_CELLS).ceil() as i32
}

/// The whole cells within `length`.
pub(super) fn whole_cells(length: f64, cell: f64) -> i32 {
    (length / cell + TOUCH_CELLS).floor() as i32
}

/// The greatest common measure of all coordinates, if it is at least `least`. Pieces drawn on a lattice fit
/// each other exactly, which only a grid that holds the lattice can find.
fn lattice(shapes: &[Shape], least: f64) -> Option<f64> {
    let noise = least * 1e-7;
    let mut pitch = 0.0;
    for at in shapes.iter().flat_map(|shape| shape.rings.iter().flatten()) {
        for mut value in [at.x.abs(), at.y.abs()] {
            while value > noise {
                (pitch, value) = (value, (pitch - (pitch / value).round() * value).abs());
            }
        }
        if pitch > 0.0 && pitch < least {
            return None;
        }
    }
    // Euclid's steps magnify rounding; drawn pitches are short decimals.
    format!("{pitch:.7e}").parse().ok()
}
