//! Finds the best ratios for a few lays whose plies are fixed, or their best plies for fixed ratios.
//!
//! The two are one problem. Each *column*, a size or a colour, needs a *count* on each lay. Those counts times the lays'
//! fixed *factors* must meet the column's demand in each *row*. Columns are tied only by what a lay can hold.

use std::ops::RangeInclusive;

use super::listing::{Cell, Counts, Factors, Listing, MOST_LAYS, Progress, ROUNDING, Way};

const WAYS_A_COLUMN: usize = 32;
/// Of the largest column's ways, only the least number of plies can rule one out.
const WAYS_OF_THE_LARGEST: usize = 2;
const MOST_STEPS_TO_COMBINE: u64 = 3000;

/// The demand, and what a lay can hold.
pub(super) struct Columns {
    /// Column after column, each with a cell for each row.
    cells: Vec<Cell>,
    rows: usize,
    /// By column, the room that each count takes of a lay.
    lengths: Vec<f64>,
    room: f64,
    /// Of a lay's counts together, unless they are all zero.
    counts: RangeInclusive<u32>,
    /// The smallest first, since those fail soonest.
    order: Vec<Place>,
}

#[derive(Clone, Copy)]
struct Place {
    column: usize,
    /// Of this column and the later ones: the garments that they need, and the least room that a count takes.
    needed: i64,
    shortest: f64,
}

/// Kept from one use to the next, for its memory.
#[derive(Default)]
pub(super) struct Fitting {
    /// The work done in all uses.
    pub steps: u64,
    /// For each place in the columns' order but the last.
    ways: Vec<Vec<Way>>,
    last_ways: Vec<Way>,
    scratch: Vec<Progress>,
}

/// What some columns take of each lay.
#[derive(Clone, Copy, Default)]
struct Load {
    counts: Counts,
    lengths: [f64; MOST_LAYS],
}

/// The search for a way of each column that the lays can hold together. The largest column has too many ways to list, so
/// it is fitted to the room that the others leave.
struct Combining<'a> {
    columns: &'a Columns,
    factors: &'a Factors,
    /// The garments that one count on each lay cuts.
    yields: [i64; MOST_LAYS],
    ways: &'a [Vec<Way>],
    last_ways: &'a mut Vec<Way>,
    scratch: &'a mut Vec<Progress>,
    /// No way of the largest column costs less.
    last_floor: f64,
    /// By how much the ways may cost more than each column's least, together.
    slack: f64,
    chosen: Vec<Counts>,
    best: Option<Vec<Counts>>,
    steps: u64,
}

impl Columns {
    pub fn new(cells: Vec<Cell>, lengths: Vec<f64>, room: f64, counts: RangeInclusive<u32>) -> Self {
        let rows = cells.len() / lengths.len();
        let place = |(column, cells): (usize, &[Cell])| Place {
            column,
            needed: cells.iter().map(|cell| cell.demand.least.max(0)).sum(),
            shortest: lengths[column],
        };
        let mut order: Vec<Place> = cells.chunks(rows).enumerate().map(place).collect();
        order.sort_by_key(|place| place.needed);
        for index in (1..order.len()).rev() {
            order[index - 1].needed += order[index].needed;
            order[index - 1].shortest = order[index - 1].shortest.min(order[index].shortest);
        }
        Self { cells, rows, lengths, room, counts, order }
    }

    fn cells_of(&self, column: usize) -> &[Cell] {
        &self.cells[column * self.rows..][..self.rows]
    }

    /// How many more counts of this length each lay has room for.
    fn room_for(&self, length: f64, load: &Load) -> [i64; MOST_LAYS] {
        let spare_counts = |lay: usize| i64::from(*self.counts.end()) - i64::from(load.counts[lay]);
        std::array::from_fn(|lay| (((self.room - load.lengths[lay]) / length) as i64).min(spare_counts(lay)))
    }

    /// Whether the lays would be long enough in each row if they were all full.
    fn can_be_held(&self, factors: &Factors) -> bool {
        (0..self.rows).all(|row| {
            let cells = self.cells[row..].iter().step_by(self.rows).zip(&self.lengths);
            let length: f64 = cells.map(|(cell, length)| cell.demand.least.max(0) as f64 * length).sum();
            length == 0.0 || length <= factors.values[row..].iter().step_by(self.rows).sum::<i64>() as f64 * self.room
        })
    }

    fn can_hold_from(&self, place: Place, load: &Load, yields: [i64; MOST_LAYS]) -> bool {
        let room = self.room_for(place.shortest, load);
        room.iter().zip(yields).map(|(counts, garments)| counts * garments).sum::<i64>() >= place.needed
    }
}

impl Fitting {
    /// The counts of each column, if some are found that cost less than `budget`.
    pub fn solve(&mut self, columns: &Columns, factors: &Factors, budget: f64) -> Option<Vec<Counts>> {
        let (mut yields, mut cheapest) = ([0; MOST_LAYS], f64::INFINITY);
        for (lay, values) in factors.values.chunks(columns.rows).enumerate() {
            yields[lay] = values.iter().sum();
            cheapest = cheapest.min(factors.prices[lay] / yields[lay].max(1) as f64);
        }
        let floor = |cells: &[Cell]| -> f64 {
            let of_cell = |Cell { demand, price }: &Cell| {
                cheapest * demand.least.max(0) as f64 + price * (-demand.ordered).max(0) as f64
            };
            cells.iter().map(of_cell).sum()
        };
        self.steps += columns.cells.len() as u64 / 4;
        let (mut slack, empty) = (budget - floor(&columns.cells), Load::default());
        if slack < 0.0 || !columns.can_hold_from(columns.order[0], &empty, yields) || !columns.can_be_held(factors) {
            return None;
        }
        let (last, earlier) = columns.order.split_last()?;
        self.ways.resize_with(earlier.len().max(self.ways.len()), Vec::new);
        for (&Place { column, .. }, ways) in earlier.iter().zip(&mut self.ways) {
            let (cells, most_counts) = (columns.cells_of(column), columns.room_for(columns.lengths[column], &empty));
            let listing =
                Listing { factors, cells, most_counts, budget: floor(cells) + slack, wanted: WAYS_A_COLUMN, ways };
            self.steps += listing.list(&mut self.scratch);
            ways.sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost));
            self.steps += ways.len() as u64;
            slack -= ways.first()?.cost - floor(cells);
        }
        let mut combining = Combining {
            columns,
            factors,
            yields,
            ways: &self.ways[..earlier.len()],
            last_ways: &mut self.last_ways,
            scratch: &mut self.scratch,
            last_floor: floor(columns.cells_of(last.column)),
            slack,
            chosen: vec![Counts::default(); columns.order.len()],
            best: None,
            steps: 0,
        };
        combining.choose(0, 0.0, &empty);
        self.steps += combining.steps;
        combining.best
    }
}

impl Combining<'_> {
    /// The columns before this place in the order make the `load`, and cost `excess` more than their least.
    fn choose(&mut self, place: usize, excess: f64, load: &Load) {
        let (columns, column) = (self.columns, self.columns.order[place].column);
        self.steps += 2;
        if !columns.can_hold_from(columns.order[place], load, self.yields) {
            return;
        }
        let Some(ways) = self.ways.get(place) else { return self.finish(column, excess, load) };
        for way in ways {
            self.steps += 1;
            let excess = excess + way.cost - ways[0].cost;
            if excess > self.slack || self.steps > MOST_STEPS_TO_COMBINE {
                return;
            }
            let length = |lay: usize| load.lengths[lay] + f64::from(way.counts[lay]) * columns.lengths[column];
            let counts = std::array::from_fn(|lay| load.counts[lay] + way.counts[lay]);
            let load = Load { counts, lengths: std::array::from_fn(length) };
            if (0..MOST_LAYS).all(|lay| counts[lay] <= *columns.counts.end() && load.lengths[lay] <= columns.room) {
                self.chosen[column] = way.counts;
                self.choose(place + 1, excess, &load);
            }
        }
    }

    fn finish(&mut self, column: usize, excess: f64, load: &Load) {
        let listing = Listing {
            factors: self.factors,
            cells: self.columns.cells_of(column),
            most_counts: self.columns.room_for(self.columns.lengths[column], load),
            budget: self.last_floor + self.slack - excess,
            wanted: WAYS_OF_THE_LARGEST,
            ways: self.last_ways,
        };
        self.steps += listing.list(self.scratch);
        let is_allowed = |way: &&Way| {
            let mut counts = way.counts.iter().zip(load.counts).map(|(own, others)| own + others);
            counts.all(|count| count == 0 || self.columns.counts.contains(&count))
        };
        if let Some(way) = self.last_ways.iter().filter(is_allowed).min_by(|a, b| a.cost.total_cmp(&b.cost)) {
            self.chosen[column] = way.counts;
            (self.best, self.slack) = (Some(self.chosen.clone()), excess + way.cost - self.last_floor - ROUNDING);
        }
    }
}
