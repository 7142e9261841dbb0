//! Builds each no-fit table on first use, shares it between threads, and bounds the memory of them all.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::cost_map::PairCostMap;
use super::minkowski::minkowski_sum;
use super::monotone::Decomposition;
use super::table::{NoFitPolygon, NoFitTable};

/// Slots for tables are made this many at a time, so that pairs which never meet cost next to nothing.
const SLOTS_IN_A_BLOCK: usize = 32;

/// Each is filled on first use.
type Slots<T> = Box<[OnceLock<T>]>;
type Block = [OnceLock<NoFitTable>; SLOTS_IN_A_BLOCK];

/// Hands out the current [`Tables`], and starts afresh when they outgrow the limit. A table depends only
/// on its two shapes, so forgetting it changes no result.
pub(crate) struct TableCache {
    decompositions: usize,
    byte_limit: usize,
    current: Mutex<Arc<Tables>>,
}

pub(crate) struct Tables {
    /// A triangle of slots: for each two decompositions, one table as they are and one with a half turn between them.
    blocks: Slots<Box<Block>>,
    /// By the moving variant's decomposition, then the fixed variant's key.
    pair_cost_maps: Slots<Slots<PairCostMap>>,
    bytes: AtomicUsize,
}

impl TableCache {
    pub fn new(decompositions: usize, byte_limit: usize) -> Self {
        Self { decompositions, byte_limit, current: Mutex::new(Arc::new(Tables::new(decompositions))) }
    }

    /// The limit is enforced only here, so call this anew for each short piece of work.
    pub fn tables(&self) -> Arc<Tables> {
        let mut current = self.current.lock().unwrap_or_else(PoisonError::into_inner);
        if current.bytes.load(Ordering::Relaxed) > self.byte_limit {
            *current = Arc::new(Tables::new(self.decompositions));
        }
        Arc::clone(&current)
    }
}

impl Tables {
    fn new(decompositions: usize) -> Self {
        let blocks = (decompositions * (decompositions + 1)).div_ceil(SLOTS_IN_A_BLOCK);
        Self { blocks: unbuilt(blocks), pair_cost_maps: unbuilt(decompositions), bytes: AtomicUsize::new(0) }
    }

    #[inline(always)]
    pub fn pair_cost_map(&self, fixed: u32, moving: u32, build: impl FnOnce() -> PairCostMap) -> &PairCostMap {
        let row = self.pair_cost_maps[moving as usize].get_or_init(|| {
            self.bytes.fetch_add(2 * self.pair_cost_maps.len() * size_of::<OnceLock<PairCostMap>>(), Ordering::Relaxed);
            unbuilt(2 * self.pair_cost_maps.len())
        });
        row[fixed as usize].get_or_init(|| {
            let pair_cost_map = build();
            self.bytes.fetch_add(pair_cost_map.bytes(), Ordering::Relaxed);
            pair_cost_map
        })
    }

    /// Takes two variants' keys: each is twice the index of a decomposition, plus one for its half turn.
    #[inline(always)]
    pub fn no_fit_polygon<'s>(
        &self,
        fixed: u32,
        moving: u32,
        decomposition: impl Fn(usize) -> &'s Decomposition,
    ) -> NoFitPolygon<'_> {
        let (lesser, greater) = (fixed.min(moving), fixed.max(moving));
        let (low, high, opposed) = (lesser as usize / 2, greater as usize / 2, (fixed ^ moving) as usize & 1);
        let slot = high * (high + 1) + 2 * low + opposed;
        let built = self.blocks[slot / SLOTS_IN_A_BLOCK].get().and_then(|block| block[slot % SLOTS_IN_A_BLOCK].get());
        let table = built.unwrap_or_else(|| self.build(slot, decomposition(low), decomposition(high), opposed));
        // A table is built with the lesser key fixed and unturned. Swapping the two, or giving both a half turn,
        // negates the offsets.
        let negated = (lesser & 1) ^ u32::from(lesser != fixed);
        NoFitPolygon { table, sign: 1 - 2 * negated as i32 }
    }

    #[cold]
    fn build(&self, slot: usize, fixed: &Decomposition, moving: &Decomposition, opposed: usize) -> &NoFitTable {
        let block = self.blocks[slot / SLOTS_IN_A_BLOCK].get_or_init(|| {
            self.bytes.fetch_add(size_of::<Block>(), Ordering::Relaxed);
            Box::new(std::array::from_fn(|_| OnceLock::new()))
        });
        block[slot % SLOTS_IN_A_BLOCK].get_or_init(|| {
            let table = NoFitTable {
                rows: minkowski_sum(&fixed.rows[0], &moving.rows[1 - opposed]),
                columns: minkowski_sum(&fixed.columns[0], &moving.columns[1 - opposed]),
            };
            self.bytes.fetch_add(table.bytes(), Ordering::Relaxed);
            table
        })
    }
}

fn unbuilt<T>(count: usize) -> Slots<T> {
    (0..count).map(|_| OnceLock::new()).collect()
}
