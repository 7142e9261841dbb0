use super::grid::{half_cells, whole_cells};
use super::{AxisConstraint, Shape};
use crate::geometry::{Point, Pose, point};

/// In a dissimilarity, a cell between two centroids counts as much as this many between two boxes' sides.
const CENTROID_WEIGHT: f32 = 3.0;

/// A shape in one orientation, measured on the grid.
pub(crate) struct Variant {
    pub shape: usize,
    pub orientation: Pose,
    /// The point of the oriented shape that lies on the grid, in the middle of its box.
    pub centre: Point,
    /// Cells from that centre to the box's sides, rounded up. The box holds the shape's buffer too.
    pub half_length: i32,
    pub half_width: i32,
    /// The square root of its hull's area, in cells.
    pub size: f32,
    /// Cells from the centre to the centroid, along x and y.
    pub centroid_offset: [f32; 2],
    /// Along x and y.
    pub constraints: [AxisConstraint; 2],
    /// Whether it is constrained along either axis.
    pub is_constrained: bool,
    /// The shortest strip, in cells, on which it can lie.
    pub least_strip_length: i32,
    /// The variant of its shape that lies a half turn from it.
    pub opposite: Option<u32>,
    /// Finds its no-fit tables: twice the index of its decomposition, plus one if it lies a half turn from that.
    pub(super) key: u32,
}

impl Variant {
    /// `None` if the shape's constraints leave it no place within the strip's `width`.
    pub(super) fn new(index: usize, shape: &Shape, orientation: Pose, cell: f64, width: f64) -> Option<Self> {
        let rows = whole_cells(width, cell);
        let (bounds, rules) = (shape.buffered_bounds(orientation), &shape.constraints);
        let (mut half_length, mut half_width) = (half_cells(bounds.size().x, cell), half_cells(bounds.size().y, cell));
        let mut centre = bounds.centre();
        let mut constraints = [AxisConstraint::Free; 2];
        if let Some(translation) = rules.pinned_at {
            // The centre moves onto the grid, so that the shape need not. The box grows to cover that move.
            let (x, y) = ((centre + translation) / cell).x_y();
            centre = point(x.round(), y.round()) * cell - translation;
            (half_length, half_width) = (half_length + 1, half_width + 1);
            constraints = [x, y].map(|cells| AxisConstraint::Fixed(cells.round() as i32));
        } else {
            let fold_row = if shape.is_folded_above(orientation) { rows - half_width } else { half_width };
            if rules.fold.is_some() {
                let side = if shape.is_folded_above(orientation) { bounds.max.y - width } else { bounds.min.y };
                centre.y = side + f64::from(fold_row) * cell;
            }
            let from_centre = orientation.apply(rules.point) - centre;
            for (axis, distance) in [from_centre.x, from_centre.y].into_iter().enumerate() {
                if let Some((period, offset)) = rules.lines[axis] {
                    constraints[axis] =
                        AxisConstraint::Every { period: period / cell, phase: (offset - distance) / cell };
                }
            }
            if rules.fold.is_some() {
                constraints[1] = AxisConstraint::Fixed(fold_row);
            }
            let lowest = constraints[1].at_or_after(half_width)?;
            if matches!(constraints[1], AxisConstraint::Every { .. }) && lowest + half_width > rows {
                return None;
            }
        }
        let leftmost =
            if let AxisConstraint::Fixed(x) = constraints[0] { x } else { constraints[0].at_or_after(half_length)? };
        let is_constrained = constraints != [AxisConstraint::Free; 2];
        let least_strip_length = leftmost + half_length;
        let size = (shape.hull.area().sqrt() / cell) as f32;
        let centroid_offset = (orientation.apply(shape.centroid) - centre) / cell;
        let centroid_offset = [centroid_offset.x as f32, centroid_offset.y as f32];
        Some(Self {
            shape: index,
            orientation,
            centre,
            half_length,
            half_width,
            size,
            centroid_offset,
            constraints,
            is_constrained,
            least_strip_length,
            opposite: None,
            key: 0,
        })
    }

    /// How badly one would fill the other's place, in cells: by their boxes, centroids and sizes.
    #[inline]
    pub fn dissimilarity(&self, other: &Self) -> f32 {
        let boxes = (self.half_length - other.half_length).abs() + (self.half_width - other.half_width).abs();
        let centroids = (self.centroid_offset[0] - other.centroid_offset[0]).abs()
            + (self.centroid_offset[1] - other.centroid_offset[1]).abs();
        boxes as f32 + CENTROID_WEIGHT * centroids + (self.size - other.size).abs()
    }

    /// Whether it shares the tables of another variant, half a turn away.
    pub fn is_half_turn(&self) -> bool {
        self.key & 1 == 1
    }

    pub fn is_movable(&self) -> bool {
        self.pinned_cell().is_none()
    }

    /// The one cell of a variant that cannot move.
    pub fn pinned_cell(&self) -> Option<(i32, i32)> {
        if let [AxisConstraint::Fixed(x), AxisConstraint::Fixed(y)] = self.constraints { Some((x, y)) } else { None }
    }
}
