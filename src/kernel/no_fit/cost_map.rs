//! Coarse maps of what it costs one shape to lie near another, and their sum over a stretch of marker.

use fearless_simd::{Level, dispatch, prelude::*, u8x32};

use super::table::NoFitPolygon;

const LANES: usize = 32;
/// A row has a margin on both sides, so that strips need no trimming.
const ROW_LENGTH: usize = CostMap::MOST_COLUMNS + 2 * LANES;

/// A height for each point of a lattice around a fixed shape.
pub(crate) struct PairCostMap {
    /// Steps from the middle to the outermost column and row.
    half_columns: u16,
    half_rows: u16,
    /// Strips of 32 columns, each with all its rows.
    heights: Box<[[u8; LANES]]>,
}

impl PairCostMap {
    /// The heights of the pair's depths at every `stride`th offset within `reach`.
    pub fn new(pair: NoFitPolygon, stride: i32, reach: (i32, i32), height_of: impl Fn(i32) -> u8) -> Self {
        let (half_columns, half_rows) = (reach.0 / stride.abs(), reach.1 / stride.abs());
        let (columns, rows) = (2 * half_columns as usize + 1, 2 * half_rows as usize + 1);
        let mut heights = vec![[0; LANES]; columns.div_ceil(LANES) * rows];
        for row in 0..rows {
            for column in 0..columns {
                let depth =
                    pair.penetration_depth((column as i32 - half_columns) * stride, (row as i32 - half_rows) * stride);
                heights[column / LANES * rows + row][column % LANES] = height_of(depth);
            }
        }
        Self { half_columns: half_columns as u16, half_rows: half_rows as u16, heights: heights.into() }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.heights)
    }
}

/// A relief with the column and row of its middle, and a factor for its heights.
pub(crate) struct CostMapTerm<'a> {
    pub pair_cost_map: &'a PairCostMap,
    pub column: i32,
    pub row: i32,
    pub weight: u8,
}

/// Reliefs added up. A sum stops at `u8::MAX`, which also marks a position that is ruled out.
#[repr(align(64))]
pub(crate) struct CostMap {
    heights: [[u8; ROW_LENGTH]; Self::MOST_ROWS],
    columns: usize,
    rows: usize,
}

impl CostMap {
    pub const MOST_COLUMNS: usize = 128;
    pub const MOST_ROWS: usize = 96;

    pub fn new() -> Box<Self> {
        Box::new(Self { heights: [[0; ROW_LENGTH]; Self::MOST_ROWS], columns: 0, rows: 0 })
    }

    /// Starts afresh, with the sum of the stamps.
    pub fn sum(&mut self, columns: usize, rows: usize, stamps: &[CostMapTerm]) {
        (self.columns, self.rows) = (columns, rows);
        let mut blank = [u8::MAX; Self::MOST_COLUMNS];
        blank[..columns].fill(0);
        dispatch!(Level::new(), simd => {
            for row in &mut self.heights[..rows] {
                row[LANES..][..Self::MOST_COLUMNS].copy_from_slice(&blank);
            }
            for stamp in stamps {
                self.add(simd, stamp);
            }
        });
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, &CostMapTerm { pair_cost_map, column, row, weight }: &CostMapTerm) {
        let (bottom, rows) = (row - i32::from(pair_cost_map.half_rows), 2 * usize::from(pair_cost_map.half_rows) + 1);
        let (first, end) = (bottom.max(0), (bottom + rows as i32).min(self.rows as i32));
        if first >= end {
            return;
        }
        let sums = &mut self.heights[first as usize..end as usize];
        let (mut left, mut start) =
            (column - i32::from(pair_cost_map.half_columns) + LANES as i32, (first - bottom) as usize);
        while let Some(strip) = pair_cost_map.heights.get(start..start + sums.len()) {
            if left > 0 && left < (self.columns + LANES) as i32 {
                let (left, highest) = ((left as usize).min(ROW_LENGTH - LANES), u8::MAX / weight);
                for (sums, heights) in sums.iter_mut().zip(strip) {
                    let mut heights = u8x32::load_array_ref(simd, heights);
                    if weight > 1 {
                        heights = heights.min(highest) * weight;
                    }
                    let sums = &mut sums[left..left + LANES];
                    u8x32::from_slice(simd, sums).saturating_add(heights).store_slice(sums);
                }
            }
            (left, start) = (left + LANES as i32, start + rows);
        }
    }

    /// Rules out a position, if the survey has it.
    #[inline]
    pub fn close(&mut self, column: i32, row: i32) {
        if (0..self.columns as i32).contains(&column) && (0..self.rows as i32).contains(&row) {
            self.heights[row as usize][column as usize + LANES] = u8::MAX;
        }
    }

    /// The column, row and height of a lowest open position. `dice` chooses among equals.
    pub fn lowest(&self, dice: u32) -> Option<(i32, i32, u8)> {
        dispatch!(Level::new(), simd => self.lowest_with(simd, dice))
    }

    #[inline(always)]
    fn lowest_with<S: Simd>(&self, simd: S, dice: u32) -> Option<(i32, i32, u8)> {
        let (strips, rows) = (self.columns.div_ceil(LANES), &self.heights[..self.rows]);
        let mut lowest = (u8::MAX, 0);
        for strip in 0..strips {
            let left = (LANES * ((strip + (dice & 0xff) as usize) % strips + 1)).min(ROW_LENGTH - LANES);
            let mut least = u8x32::splat(simd, u8::MAX);
            for row in rows {
                least = least.min(u8x32::from_slice(simd, &row[left..left + LANES]));
            }
            if least.reduce_min() < lowest.0 {
                lowest = (least.reduce_min(), left);
            }
        }
        let (height, left) = lowest;
        if height == u8::MAX {
            return None;
        }
        let (turn, first_row) = (dice >> 8 & 31, ((dice >> 16) as usize * rows.len()) >> 16);
        for row in (first_row..rows.len()).chain(0..first_row) {
            let bits = u8x32::from_slice(simd, &rows[row][left..left + LANES]).simd_eq(height).to_bitmask() as u32;
            if bits != 0 {
                let lane = (bits.rotate_right(turn).trailing_zeros() + turn) & 31;
                return Some(((left - LANES) as i32 + lane as i32, row as i32, height));
            }
        }
        None
    }
}
