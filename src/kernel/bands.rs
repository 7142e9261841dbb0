//! A sheet's obstacles as blocked rows in narrow bands across it, which tell where a box may lie with no no-fit table.

use super::GridRect;
use crate::geometry::{Point, ring_edges};

const BANDS: i32 = 256;

pub(super) struct Bands {
    left: i32,
    /// In cells.
    band_length: i32,
    /// For each band, the lowest and highest row of each stretch that an obstacle covers anywhere in it.
    blocked: Vec<Vec<[i32; 2]>>,
}

impl Bands {
    /// From the cell `left` to `right`. Each obstacle's rings are in the job's unit.
    pub fn new<'a>(left: i32, right: i32, obstacles: impl Iterator<Item = &'a [Vec<Point>]>, cell: f64) -> Self {
        let mut bands =
            Self { left, band_length: (right - left).max(0) / BANDS + 1, blocked: vec![Vec::new(); BANDS as usize] };
        for rings in obstacles {
            bands.block(rings.iter().flat_map(|ring| ring_edges(ring)).map(|(from, to)| (from / cell, to / cell)));
        }
        bands.blocked.iter_mut().for_each(merge);
        bands
    }

    /// The cells by which the box must rise to clear all that it now meets.
    pub fn way_up(&self, rect: GridRect) -> i32 {
        let near = self.blocked[self.band_at(rect.left.into())..=self.band_at(rect.right.into())].iter().flatten();
        near.filter(|[low, high]| *low < rect.top && rect.bottom < *high)
            .map(|[_, high]| high - rect.bottom)
            .fold(0, i32::max)
    }

    /// Within a band, an obstacle covers what its edges pass through, and what it covers on the band's left side.
    fn block(&mut self, edges: impl Iterator<Item = (Point, Point)>) {
        let rows = |one: f64, other: f64| [one.min(other).floor() as i32, one.max(other).ceil() as i32];
        let mut crossings = vec![Vec::new(); self.blocked.len()];
        for (from, to) in edges.map(|(a, b)| if a.x <= b.x { (a, b) } else { (b, a) }) {
            let height = |x: f64| from.y + (to.y - from.y) * (x - from.x) / (to.x - from.x);
            let (first, last) = (self.band_at(from.x), self.band_at(to.x));
            for (band, on_left_side) in (first..).zip(&mut crossings[first..=last]) {
                let [left, right] = [band, band + 1].map(|side| f64::from(self.left + side as i32 * self.band_length));
                if from.x <= left && left < to.x {
                    on_left_side.push(height(left));
                }
                if from.x <= right && left <= to.x {
                    let ends = (
                        if from.x < left { height(left) } else { from.y },
                        if to.x > right { height(right) } else { to.y },
                    );
                    self.blocked[band].push(rows(ends.0, ends.1));
                }
            }
        }
        for (blocked, mut crossings) in self.blocked.iter_mut().zip(crossings) {
            crossings.sort_by(f64::total_cmp);
            blocked.extend(crossings.chunks_exact(2).map(|pair| rows(pair[0], pair[1])));
        }
    }

    fn band_at(&self, x: f64) -> usize {
        (((x - f64::from(self.left)) / f64::from(self.band_length)) as usize).min(self.blocked.len() - 1)
    }
}

fn merge(stretches: &mut Vec<[i32; 2]>) {
    stretches.sort_unstable();
    stretches.dedup_by(|next, kept| {
        let joins = next[0] <= kept[1];
        if joins {
            kept[1] = kept[1].max(next[1]);
        }
        joins
    });
}
