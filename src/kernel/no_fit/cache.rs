//! Builds each table on first use, shares it between threads, and bounds the memory of them all.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::chain::{Chain, chains};
use super::cost_map::PairCostMap;
use super::minkowski::lines_between;
use super::table::{NoFitPolygon, Table};
use crate::geometry::{Point, point};

/// Slots are made this many at a time, so that pairs which never meet cost next to nothing.
const SLOTS_IN_A_BLOCK: usize = 32;

/// Each is filled on first use.
type Slots<T> = Box<[OnceLock<T>]>;
type Block = [OnceLock<Table>; SLOTS_IN_A_BLOCK];

/// One shape lying one way, and also that way turned by a half turn.
pub(crate) struct Silhouette {
    /// Each as given, and after the half turn.
    rows: [Vec<Chain>; 2],
    columns: [Vec<Chain>; 2],
}

impl Silhouette {
    /// The rings are in cells, about the shape's centre.
    pub fn new(rings: &[Vec<Point>]) -> Self {
        Self {
            rows: [1.0, -1.0].map(|sign| chains(rings, |at| at * sign)),
            columns: [1.0, -1.0].map(|sign| chains(rings, |at| point(at.y, at.x) * sign)),
        }
    }
}

/// Hands out the current [`Tables`], and starts afresh when they outgrow the limit. A table depends only
/// on its two shapes, so forgetting it changes no result.
pub(crate) struct TableCache {
    silhouettes: usize,
    byte_limit: usize,
    current: Mutex<Arc<Tables>>,
}

pub(crate) struct Tables {
    blocks: Slots<Box<Block>>,
    /// By the moving silhouette, then the fixed key.
    reliefs: Slots<Slots<PairCostMap>>,
    bytes: AtomicUsize,
}

impl TableCache {
    pub fn new(silhouettes: usize, byte_limit: usize) -> Self {
        Self { silhouettes, byte_limit, current: Mutex::new(Arc::new(Tables::new(silhouettes))) }
    }

    /// Hold these only for a short piece of work: the limit is enforced here.
    pub fn tables(&self) -> Arc<Tables> {
        let mut current = self.current.lock().unwrap_or_else(PoisonError::into_inner);
        if current.bytes.load(Ordering::Relaxed) > self.byte_limit {
            *current = Arc::new(Tables::new(self.silhouettes));
        }
        Arc::clone(&current)
    }
}

impl Tables {
    fn new(silhouettes: usize) -> Self {
        let blocks = (silhouettes * (silhouettes + 1)).div_ceil(SLOTS_IN_A_BLOCK);
        Self { blocks: unbuilt(blocks), reliefs: unbuilt(silhouettes), bytes: AtomicUsize::new(0) }
    }

    #[inline(always)]
    pub fn pair_cost_map(&self, fixed: u32, moving: u32, build: impl FnOnce() -> PairCostMap) -> &PairCostMap {
        let row = self.reliefs[moving as usize].get_or_init(|| {
            self.bytes.fetch_add(2 * self.reliefs.len() * size_of::<OnceLock<PairCostMap>>(), Ordering::Relaxed);
            unbuilt(2 * self.reliefs.len())
        });
        row[fixed as usize].get_or_init(|| {
            let pair_cost_map = build();
            self.bytes.fetch_add(pair_cost_map.bytes(), Ordering::Relaxed);
            pair_cost_map
        })
    }

    /// The table of two keys, each twice a silhouette's index, plus one for its half turn.
    #[inline(always)]
    pub fn pair<'s>(&self, fixed: u32, moving: u32, silhouette: impl Fn(usize) -> &'s Silhouette) -> NoFitPolygon<'_> {
        let (lesser, greater) = (fixed.min(moving), fixed.max(moving));
        let (low, high, opposed) = (lesser as usize / 2, greater as usize / 2, (fixed ^ moving) as usize & 1);
        let slot = high * (high + 1) + 2 * low + opposed;
        let built = self.blocks[slot / SLOTS_IN_A_BLOCK].get().and_then(|block| block[slot % SLOTS_IN_A_BLOCK].get());
        let table = built.unwrap_or_else(|| self.build(slot, silhouette(low), silhouette(high), opposed));
        // The table holds the lesser key fixed and unturned. Swapping the two or turning both negates offsets.
        let negated = (lesser & 1) ^ u32::from(lesser != fixed);
        NoFitPolygon { table, sign: 1 - 2 * negated as i32 }
    }

    #[cold]
    fn build(&self, slot: usize, fixed: &Silhouette, moving: &Silhouette, opposed: usize) -> &Table {
        let block = self.blocks[slot / SLOTS_IN_A_BLOCK].get_or_init(|| {
            self.bytes.fetch_add(size_of::<Block>(), Ordering::Relaxed);
            Box::new(std::array::from_fn(|_| OnceLock::new()))
        });
        block[slot % SLOTS_IN_A_BLOCK].get_or_init(|| {
            let table = Table {
                rows: lines_between(&fixed.rows[0], &moving.rows[1 - opposed]),
                columns: lines_between(&fixed.columns[0], &moving.columns[1 - opposed]),
            };
            self.bytes.fetch_add(table.bytes(), Ordering::Relaxed);
            table
        })
    }
}

fn unbuilt<T>(count: usize) -> Slots<T> {
    (0..count).map(|_| OnceLock::new()).collect()
}
