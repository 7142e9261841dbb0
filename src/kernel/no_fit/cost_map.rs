//! Coarse maps of what it costs one variant to lie near another, and their sum over a stretch of the strip.

use fearless_simd::{Level, dispatch, prelude::*, u8x32};

use super::table::NoFitPolygon;

/// Costs are added this many at a time.
const LANES: usize = 32;
/// The bytes in a cost map's row. It has a margin on both sides, so that a band may overhang without being trimmed.
const ROW_LENGTH: usize = CostMap::MOST_COLUMNS + 2 * LANES;

/// What a moving variant costs at each point of a lattice around a fixed one.
pub(crate) struct PairCostMap {
    /// Steps from the middle to the outermost column and row.
    half_columns: u16,
    half_rows: u16,
    /// Bands of 32 columns, each with all its rows.
    costs: Box<[[u8; LANES]]>,
}

impl PairCostMap {
    /// Applies `cost_of` to the penetration depth at every `stride`th offset within `reach`.
    pub fn new(polygon: NoFitPolygon, stride: i32, reach: (i32, i32), cost_of: impl Fn(i32) -> u8) -> Self {
        let (half_columns, half_rows) = (reach.0 / stride.abs(), reach.1 / stride.abs());
        let (columns, rows) = (2 * half_columns as usize + 1, 2 * half_rows as usize + 1);
        let mut costs = vec![[0; LANES]; columns.div_ceil(LANES) * rows];
        for row in 0..rows {
            for column in 0..columns {
                let depth = polygon
                    .penetration_depth((column as i32 - half_columns) * stride, (row as i32 - half_rows) * stride);
                costs[column / LANES * rows + row][column % LANES] = cost_of(depth);
            }
        }
        Self { half_columns: half_columns as u16, half_rows: half_rows as u16, costs: costs.into() }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.costs)
    }
}

/// One fixed copy's share of a cost map: its pair's map, the column and row where it lies, and a factor.
pub(crate) struct CostMapTerm<'a> {
    pub pair_cost_map: &'a PairCostMap,
    pub column: i32,
    pub row: i32,
    pub weight: u8,
}

/// What a moving variant costs at each point of a lattice. Sums stop at `u8::MAX`, which also means excluded.
#[repr(align(64))]
pub(crate) struct CostMap {
    costs: [[u8; ROW_LENGTH]; Self::MOST_ROWS],
    columns: usize,
    rows: usize,
}

impl CostMap {
    /// The most points along the strip.
    pub const MOST_COLUMNS: usize = 128;
    /// The most points across the strip.
    pub const MOST_ROWS: usize = 96;

    pub fn new() -> Box<Self> {
        Box::new(Self { costs: [[0; ROW_LENGTH]; Self::MOST_ROWS], columns: 0, rows: 0 })
    }

    /// Starts afresh, with the sum of the terms.
    pub fn sum(&mut self, columns: usize, rows: usize, terms: &[CostMapTerm]) {
        (self.columns, self.rows) = (columns, rows);
        let mut blank = [u8::MAX; Self::MOST_COLUMNS];
        blank[..columns].fill(0);
        dispatch!(Level::new(), simd => {
            for row in &mut self.costs[..rows] {
                row[LANES..][..Self::MOST_COLUMNS].copy_from_slice(&blank);
            }
            for term in terms {
                self.add(simd, term);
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
        let sums = &mut self.costs[first as usize..end as usize];
        let (mut left, mut start) =
            (column - i32::from(pair_cost_map.half_columns) + LANES as i32, (first - bottom) as usize);
        while let Some(band) = pair_cost_map.costs.get(start..start + sums.len()) {
            if left > 0 && left < (self.columns + LANES) as i32 {
                let (left, highest) = ((left as usize).min(ROW_LENGTH - LANES), u8::MAX / weight);
                for (sums, costs) in sums.iter_mut().zip(band) {
                    let mut costs = u8x32::load_array_ref(simd, costs);
                    if weight > 1 {
                        costs = costs.min(highest) * weight;
                    }
                    let sums = &mut sums[left..left + LANES];
                    u8x32::from_slice(simd, sums).saturating_add(costs).store_slice(sums);
                }
            }
            (left, start) = (left + LANES as i32, start + rows);
        }
    }

    /// Keeps a point from being chosen. One outside the map is ignored.
    #[inline]
    pub fn exclude(&mut self, column: i32, row: i32) {
        if (0..self.columns as i32).contains(&column) && (0..self.rows as i32).contains(&row) {
            self.costs[row as usize][column as usize + LANES] = u8::MAX;
        }
    }

    /// The column, row and cost of a cheapest point that is not excluded. `random_bits` chooses among equals.
    pub fn lowest(&self, random_bits: u32) -> Option<(i32, i32, u8)> {
        dispatch!(Level::new(), simd => self.lowest_with(simd, random_bits))
    }

    #[inline(always)]
    fn lowest_with<S: Simd>(&self, simd: S, random_bits: u32) -> Option<(i32, i32, u8)> {
        let (bands, rows) = (self.columns.div_ceil(LANES), &self.costs[..self.rows]);
        let mut lowest = (u8::MAX, 0);
        for band in 0..bands {
            let left = (LANES * ((band + (random_bits & 0xff) as usize) % bands + 1)).min(ROW_LENGTH - LANES);
            let mut least = u8x32::splat(simd, u8::MAX);
            for row in rows {
                least = least.min(u8x32::from_slice(simd, &row[left..left + LANES]));
            }
            if least.reduce_min() < lowest.0 {
                lowest = (least.reduce_min(), left);
            }
        }
        let (cost, left) = lowest;
        if cost == u8::MAX {
            return None;
        }
        let (first_lane, first_row) = (random_bits >> 8 & 31, ((random_bits >> 16) as usize * rows.len()) >> 16);
        for row in (first_row..rows.len()).chain(0..first_row) {
            let bits = u8x32::from_slice(simd, &rows[row][left..left + LANES]).simd_eq(cost).to_bitmask() as u32;
            if bits != 0 {
                let lane = (bits.rotate_right(first_lane).trailing_zeros() + first_lane) & 31;
                return Some(((left - LANES) as i32 + lane as i32, row as i32, cost));
            }
        }
        None
    }
}
