//! Evaluates 8 x 8 sample positions at once: sums their collision costs over the neighbours, with vector instructions.

use fearless_simd::{Level, dispatch, i16x16, prelude::*, u8x32, u16x16};

use super::scanlines::{BATCH_SIDE, Scanlines};
use super::table::NoFitPolygon;

/// A batch takes this many vectors. Vector `k` holds row `k` and row `k + VECTORS`.
const VECTORS: usize = BATCH_SIDE / 2;
/// The batch's column in each lane of a vector.
const COLUMN_OF_LANE: [i16; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7];
/// The batch's row in each lane of the first vector.
const ROW_OF_LANE: [i16; 16] = [0, 0, 0, 0, 0, 0, 0, 0, 4, 4, 4, 4, 4, 4, 4, 4];
/// Each lane's bit in [`SampleBatch::open_columns`].
const COLUMN_BIT_OF_LANE: [u16; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
/// Each lane's bit in [`SampleBatch::open_rows`], for the first vector.
const ROW_BIT_OF_LANE: [u16; 16] = [1, 1, 1, 1, 1, 1, 1, 1, 16, 16, 16, 16, 16, 16, 16, 16];

/// A fixed copy, and what colliding with it costs: `scale * (depth + depth_offset)`, or as much as 16 bits hold.
#[derive(Clone, Copy)]
pub(crate) struct Neighbour<'a> {
    polygon: NoFitPolygon<'a>,
    x: i32,
    y: i32,
    scale: u16,
    depth_offset: u16,
    /// The greatest depth, with its offset, whose cost does not overflow.
    deepest: u16,
}

impl<'a> Neighbour<'a> {
    #[inline(always)]
    pub fn new(polygon: NoFitPolygon<'a>, (x, y): (i32, i32), scale: f32, depth_offset: u16) -> Self {
        let scale = ((scale + 0.5) as u16).max(1);
        Self { polygon, x, y, scale, depth_offset, deepest: u16::MAX / scale }
    }
}

/// Eight by eight samples, two to the power of `level` cells apart. Above level 0 the depths are approximate.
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
    /// The least cost, and a bit, row by row, for each sample that has it. `u16::MAX` if none has less.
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
    batch: SampleBatch,
    /// Each lane's distance from the first column, and in the first vector from the first row.
    along: i16x16<S>,
    across: i16x16<S>,
    /// This much depth is ignored, since a position between the samples may escape it.
    slack: i16,
    /// The sums from the tables that are read forwards, and from those read backwards, whose samples lie in reverse.
    costs: [[u16x16<S>; VECTORS]; 2],
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(simd: S, batch: SampleBatch) -> Self {
        Self {
            simd,
            batch,
            along: i16x16::load_array(simd, COLUMN_OF_LANE) << batch.level,
            across: i16x16::load_array(simd, ROW_OF_LANE) << batch.level,
            slack: (1 << batch.level) - 1,
            costs: [[u16x16::splat(simd, 0); VECTORS]; 2],
        }
    }

    #[inline(always)]
    fn add(&mut self, neighbour: &Neighbour) {
        let (SampleBatch { x, y, level, .. }, polygon) = (self.batch, neighbour.polygon);
        let (backwards, extent) = (polygon.sign < 0, (BATCH_SIDE as i32 - 1) << level);
        let back = if backwards { extent } else { 0 };
        let (dx, dy) = ((x - neighbour.x) * polygon.sign - back, (y - neighbour.y) * polygon.sign - back);
        let (xs, ys) = (self.along + dx as i16, self.across + dy as i16);
        let (rows, columns) = (&polygon.table.rows, &polygon.table.columns);
        let (mut row, mut column) = (rows.index_of(dy, level), columns.index_of(dx, level));
        let Some(mut along) = self.depths_along(rows, row, xs) else { return };
        let Some(mut across) = self.depths_across(columns, column, ys) else { return };
        if rows.has_several(dy, dy + extent) {
            row += rows.layer_length();
            while let Some(more) = self.depths_along(rows, row, xs) {
                keep_greater(&mut along, more);
                row += rows.layer_length();
            }
        }
        if columns.has_several(dx, dx + extent) {
            column += columns.layer_length();
            while let Some(more) = self.depths_across(columns, column, ys) {
                keep_greater(&mut across, more);
                column += columns.layer_length();
            }
        }
        let depth_offset = neighbour.depth_offset.wrapping_sub(self.slack as u16);
        for (k, sum) in self.costs[usize::from(backwards)].iter_mut().enumerate() {
            // As in `NoFitPolygon::penetration_depth`.
            let least = along[k].min(across[k]);
            let depth = least.saturating_add(least).min(along[k].max(across[k])).saturating_add(least);
            let cost = (depth.cast_unsigned() + depth_offset).min(neighbour.deepest) * neighbour.scale;
            *sum = sum.saturating_add(depth.simd_gt(self.slack).select(cost, u16x16::splat(self.simd, 0)));
        }
    }

    /// Each sample's penetration depth along x in one layer of spans; `None` past the last layer.
    #[inline(always)]
    fn depths_along(&self, rows: &Scanlines, index: usize, xs: i16x16<S>) -> Option<[i16x16<S>; VECTORS]> {
        let ends = i16x16::load_array_ref(self.simd, rows.run_at(index)?);
        let mut depths = [ends; VECTORS];
        for (k, depth) in depths.iter_mut().enumerate() {
            let (before, after) = (self.spread(ends, 2 * k), self.spread(ends, 2 * k + 1));
            *depth = xs.saturating_sub(before).min(after.saturating_sub(xs));
        }
        Some(depths)
    }

    /// Each half of the vector filled with its own lane `lane`.
    #[inline(always)]
    fn spread(&self, vector: i16x16<S>, lane: usize) -> i16x16<S> {
        let bytes: u8x32<S> = u16x16::splat(self.simd, 0x0100 + 0x0202 * lane as u16).bitcast();
        vector.swizzle_dyn_within_blocks(bytes)
    }

    /// Each sample's penetration depth along y in one layer of spans; `None` past the last layer.
    #[inline(always)]
    fn depths_across(&self, columns: &Scanlines, index: usize, mut ys: i16x16<S>) -> Option<[i16x16<S>; VECTORS]> {
        let ends = i16x16::load_array_ref(self.simd, columns.run_at(index)?);
        let (before, after) = ends.deinterleave(ends);
        let mut depths = [ends; VECTORS];
        for depth in &mut depths {
            *depth = ys.saturating_sub(before).min(after.saturating_sub(ys));
            ys += 1 << self.batch.level;
        }
        Some(depths)
    }

    #[inline(always)]
    fn cheapest(&self) -> (u16, u64) {
        let (simd, [mut costs, backwards]) = (self.simd, self.costs);
        let column_is_closed =
            (u16x16::load_array(simd, COLUMN_BIT_OF_LANE) & u16::from(self.batch.open_columns)).simd_eq(0);
        for (k, cost) in costs.iter_mut().enumerate() {
            let row_is_closed =
                (u16x16::load_array(simd, ROW_BIT_OF_LANE) & u16::from(self.batch.open_rows >> k)).simd_eq(0);
            let sum = cost.saturating_add(backwards[VECTORS - 1 - k].reverse());
            *cost = (column_is_closed | row_is_closed).select(u16x16::splat(simd, u16::MAX), sum);
        }
        let least = costs[0].min(costs[1]).min(costs[2].min(costs[3])).reduce_min();
        let mut samples = 0;
        for (k, cost) in costs.iter().enumerate() {
            let bits = cost.simd_eq(least).to_bitmask();
            samples |= (bits & 0xff | (bits & 0xff00) << 24) << (k * BATCH_SIDE);
        }
        (least, samples)
    }
}

#[inline(always)]
fn keep_greater<S: Simd>(depths: &mut [i16x16<S>; VECTORS], more: [i16x16<S>; VECTORS]) {
    for (depth, other) in depths.iter_mut().zip(more) {
        *depth = depth.max(other);
    }
}
