//! Chooses the grid on which the shapes' centres lie.

use super::Shape;
use super::no_fit::{LARGEST_SHAPE_CELLS, TOUCH_CELLS};
use crate::geometry::{Bounds, Point};

/// The grid is made coarser, down to a quarter of the cells asked for, until all no-fit tables fit in these bytes.
pub(super) const WANTED_TABLE_BYTES: f64 = 120e6;
/// On a strip far wider than the pieces, the grid is made finer until a typical piece spans this share of the cells
/// that were asked for across the strip.
const LEAST_SHARE_OF_A_PIECE: f64 = 0.08;

/// The container: a strip of fixed width and open length.
#[derive(Clone)]
pub(crate) struct Strip {
    pub width: f64,
    /// The least distance between two pieces.
    pub gap: f64,
    /// About how many cells are wanted across it.
    pub cells_across: u32,
    /// The longest side that a cell may have.
    pub coarsest_cell: Option<f64>,
    /// Rings that no shape may enter.
    pub obstacles: Vec<Vec<Point>>,
    /// If there are any, the copies are to lie on these. None is wider than the strip.
    pub sheets: Vec<SheetOutline>,
}

/// One kind of sheet, in the job's unit.
#[derive(Clone)]
pub(crate) struct SheetOutline {
    /// No copy may leave this box.
    pub usable: Bounds,
    /// What no copy may enter: each hole and flaw, and the frame around an irregular outline. Each has its margin.
    pub obstacles: Vec<(Vec<Vec<Point>>, f64)>,
    pub area: f64,
    pub cost: f64,
    pub count: usize,
}

impl SheetOutline {
    pub(super) fn obstacle_shapes(&self) -> impl Iterator<Item = Shape> {
        self.obstacles.iter().map(|(rings, margin)| Shape::obstacle(rings.clone(), *margin))
    }
}

impl Strip {
    pub fn plain(width: f64, cells_across: u32) -> Self {
        Self { width, gap: 0.0, cells_across, coarsest_cell: None, obstacles: Vec::new(), sheets: Vec::new() }
    }
}

/// The side of a cell. It exceeds the strip's coarsest only if the largest shape needs that.
pub(super) fn cell_size(shapes: &[Shape], strip: &Strip) -> f64 {
    let &Strip { width, gap, cells_across, .. } = strip;
    let coarsest = strip.coarsest_cell.unwrap_or(f64::INFINITY);
    let sizes: Vec<_> = shapes
        .iter()
        .flat_map(|shape| shape.orientations.iter().map(|&orientation| shape.buffered_bounds(orientation).size()))
        .collect();
    let half_perimeters: f64 = sizes.iter().map(|size| size.x + size.y + 2.0 * gap).sum();
    let typical = half_perimeters / (2 * sizes.len()) as f64;
    let asked = width.min(typical / LEAST_SHARE_OF_A_PIECE) / f64::from(cells_across);
    let within_memory = table_bytes(sizes.len(), half_perimeters) / WANTED_TABLE_BYTES;
    let on_sheets = strip.sheets.iter().flat_map(|sheet| &sheet.obstacles).map(|(rings, margin)| (&rings[0], *margin));
    let obstacles = strip.obstacles.iter().map(|ring| (ring, 0.0)).chain(on_sheets);
    let obstacles = obstacles.map(|(ring, margin)| Bounds::of(ring.iter().copied()).grown(margin).size());
    let largest =
        1.02 * (sizes.iter().copied().chain(obstacles).map(|size| size.x.max(size.y)).fold(0.0, f64::max) + gap);
    let finest = (largest / (LARGEST_SHAPE_CELLS - 100.0)).max(width / 1e6);
    let wanted = within_memory.clamp(asked, 4.0 * asked).min(0.95 * coarsest).max(finest);

    let widest = sizes.iter().map(|size| size.y).fold(0.0, f64::max);
    let holds_the_widest = |cell: f64| 2 * half_cells(widest, cell) <= whole_cells(width, cell);
    let aligned = (gap == 0.0).then(|| lattice(shapes, 2.0 * wanted)).flatten().map(|pitch| {
        // An even count, because a shape's centre may lie halfway between two of the lattice's points.
        pitch / (2.0 * (pitch / wanted / 2.0).round())
    });
    // Otherwise an even number of rows, so that a piece as wide as the strip has a row to lie on.
    let dividing = width / (2.0 * (width / wanted / 2.0).floor().max(1.0));
    aligned
        .filter(|&cell| (finest..=coarsest).contains(&cell) && holds_the_widest(cell))
        .unwrap_or(dividing.max(finest))
}

/// About what all tables of so many variants take, given the sum of their boxes' lengths and widths in cells.
pub(super) fn table_bytes(variants: usize, half_perimeters: f64) -> f64 {
    // A quarter of the ordered pairs have a table, of six bytes for each row and column of both.
    3.0 * variants as f64 * half_perimeters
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
