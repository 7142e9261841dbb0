//! The costs of a square of positions, summed over neighbours a vector at a time.

use fearless_simd::{Level, dispatch, i16x16, prelude::*, u8x32, u16x16};

use super::lines::{Lines, SIDE};
use super::table::NoFitPolygon;

/// Vector `k` holds row `k` and row `k + VECTORS`.
const VECTORS: usize = SIDE / 2;
const COLUMN_OF_LANE: [i16; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7];
const ROW_OF_LANE: [i16; 16] = [0, 0, 0, 0, 0, 0, 0, 0, 4, 4, 4, 4, 4, 4, 4, 4];
const COLUMN_BIT_OF_LANE: [u16; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
const ROW_BIT_OF_LANE: [u16; 16] = [1, 1, 1, 1, 1, 1, 1, 1, 16, 16, 16, 16, 16, 16, 16, 16];

/// A fixed shape, and what colliding with it costs: `rate * (depth + contact)`, or as much as 16 bits hold.
#[derive(Clone, Copy)]
pub(crate) struct Neighbour<'a> {
    pair: NoFitPolygon<'a>,
    x: i32,
    y: i32,
    rate: u16,
    contact: u16,
    /// Any more depth would overflow.
    deepest: u16,
}

impl<'a> Neighbour<'a> {
    #[inline(always)]
    pub fn new(pair: NoFitPolygon<'a>, (x, y): (i32, i32), rate: f32, contact: u16) -> Self {
        let rate = ((rate + 0.5) as u16).max(1);
        Self { pair, x, y, rate, contact, deepest: u16::MAX / rate }
    }
}

/// Eight by eight positions, two to the power of `level` cells apart. Above level 0 the depths are approximate.
#[derive(Clone, Copy)]
pub(crate) struct SampleBatch {
    /// The first column and row.
    pub x: i32,
    pub y: i32,
    pub level: u32,
    /// A bit for each column and row that may be chosen.
    pub open_columns: u8,
    pub open_rows: u8,
}

impl SampleBatch {
    /// The least cost, and a bit, row by row, for each position that has it. `u16::MAX` if none has less.
    pub fn cheapest(self, neighbours: &[Neighbour]) -> (u16, u64) {
        dispatch!(Level::new(), simd => {
            let mut sums = Sums::new(simd, self);
            for neighbour in neighbours {
                sums.add(neighbour);
            }
            sums.cheapest()
        })
    }
}

struct Sums<S: Simd> {
    simd: S,
    sample_batch: SampleBatch,
    /// Each lane's distance from the first column, and in the first vector from the first row.
    along: i16x16<S>,
    across: i16x16<S>,
    /// This much depth is forgiven, since a position between the patch's would escape it.
    slack: i16,
    /// For tables read forwards, and, turned by a half turn, for those read backwards.
    costs: [[u16x16<S>; VECTORS]; 2],
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(simd: S, sample_batch: SampleBatch) -> Self {
        Self {
            simd,
            sample_batch,
            along: i16x16::load_array(simd, COLUMN_OF_LANE) << sample_batch.level,
            across: i16x16::load_array(simd, ROW_OF_LANE) << sample_batch.level,
            slack: (1 << sample_batch.level) - 1,
            costs: [[u16x16::splat(simd, 0); VECTORS]; 2],
        }
    }

    #[inline(always)]
    fn add(&mut self, neighbour: &Neighbour) {
        let (SampleBatch { x, y, level, .. }, pair) = (self.sample_batch, neighbour.pair);
        let (backwards, reach) = (pair.sign < 0, (SIDE as i32 - 1) << level);
        let back = if backwards { reach } else { 0 };
        let (dx, dy) = ((x - neighbour.x) * pair.sign - back, (y - neighbour.y) * pair.sign - back);
        let (xs, ys) = (self.along + dx as i16, self.across + dy as i16);
        let (rows, columns) = (&pair.table.rows, &pair.table.columns);
        let (mut row, mut column) = (rows.index_of(dy, level), columns.index_of(dx, level));
        let Some(mut along) = self.ways_along(rows, row, xs) else { return };
        let Some(mut across) = self.ways_across(columns, column, ys) else { return };
        if rows.has_several(dy, dy + reach) {
            row += rows.layer_length();
            while let Some(more) = self.ways_along(rows, row, xs) {
                keep_greater(&mut along, more);
                row += rows.layer_length();
            }
        }
        if columns.has_several(dx, dx + reach) {
            column += columns.layer_length();
            while let Some(more) = self.ways_across(columns, column, ys) {
                keep_greater(&mut across, more);
                column += columns.layer_length();
            }
        }
        let contact = neighbour.contact.wrapping_sub(self.slack as u16);
        for (k, sum) in self.costs[usize::from(backwards)].iter_mut().enumerate() {
            // As in `NoFitPolygon::depth`.
            let least = along[k].min(across[k]);
            let depth = least.saturating_add(least).min(along[k].max(across[k])).saturating_add(least);
            let cost = (depth.cast_unsigned() + contact).min(neighbour.deepest) * neighbour.rate;
            *sum = sum.saturating_add(depth.simd_gt(self.slack).select(cost, u16x16::splat(self.simd, 0)));
        }
    }

    #[inline(always)]
    fn ways_along(&self, rows: &Lines, index: usize, xs: i16x16<S>) -> Option<[i16x16<S>; VECTORS]> {
        let ends = i16x16::load_array_ref(self.simd, rows.run_at(index)?);
        let mut ways = [ends; VECTORS];
        for (k, way) in ways.iter_mut().enumerate() {
            let (before, after) = (self.spread(ends, 2 * k), self.spread(ends, 2 * k + 1));
            *way = xs.saturating_sub(before).min(after.saturating_sub(xs));
        }
        Some(ways)
    }

    /// Each half of the vector filled with its own lane `lane`.
    #[inline(always)]
    fn spread(&self, vector: i16x16<S>, lane: usize) -> i16x16<S> {
        let bytes: u8x32<S> = u16x16::splat(self.simd, 0x0100 + 0x0202 * lane as u16).bitcast();
        vector.swizzle_dyn_within_blocks(bytes)
    }

    #[inline(always)]
    fn ways_across(&self, columns: &Lines, index: usize, mut ys: i16x16<S>) -> Option<[i16x16<S>; VECTORS]> {
        let ends = i16x16::load_array_ref(self.simd, columns.run_at(index)?);
        let (before, after) = ends.deinterleave(ends);
        let mut ways = [ends; VECTORS];
        for way in &mut ways {
            *way = ys.saturating_sub(before).min(after.saturating_sub(ys));
            ys += 1 << self.sample_batch.level;
        }
        Some(ways)
    }

    #[inline(always)]
    fn cheapest(&self) -> (u16, u64) {
        let (simd, [mut costs, backwards]) = (self.simd, self.costs);
        let column_is_closed =
            (u16x16::load_array(simd, COLUMN_BIT_OF_LANE) & u16::from(self.sample_batch.open_columns)).simd_eq(0);
        for (k, cost) in costs.iter_mut().enumerate() {
            let row_is_closed =
                (u16x16::load_array(simd, ROW_BIT_OF_LANE) & u16::from(self.sample_batch.open_rows >> k)).simd_eq(0);
            let sum = cost.saturating_add(backwards[VECTORS - 1 - k].reverse());
            *cost = (column_is_closed | row_is_closed).select(u16x16::splat(simd, u16::MAX), sum);
        }
        let least = costs[0].min(costs[1]).min(costs[2].min(costs[3])).reduce_min();
        let mut samples = 0;
        for (k, cost) in costs.iter().enumerate() {
            let bits = cost.simd_eq(least).to_bitmask();
            samples |= (bits & 0xff | (bits & 0xff00) << 24) << (k * SIDE);
        }
        (least, samples)
    }
}

#[inline(always)]
fn keep_greater<S: Simd>(ways: &mut [i16x16<S>; VECTORS], more: [i16x16<S>; VECTORS]) {
    for (way, other) in ways.iter_mut().zip(more) {
        *way = way.max(other);
    }
}
