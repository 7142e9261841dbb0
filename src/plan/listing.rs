//! Lists the cheapest ways to meet one column's demand. See [`fitting`](super::fitting) for the words.

use super::Demand;

pub(super) const MOST_LAYS: usize = 5;
pub(super) const ROUNDING: f64 = 1e-9;
const MOST_STEPS: u64 = 2000;

pub(super) type Counts = [u32; MOST_LAYS];

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub demand: Demand,
    /// Of each garment over or under the order.
    pub price: f64,
}

#[derive(Default)]
pub(super) struct Factors {
    pub lays: usize,
    /// Lay after lay, with one for each row.
    pub values: Vec<i64>,
    /// Of each count on a lay.
    pub prices: [f64; MOST_LAYS],
}

#[derive(Clone, Copy)]
pub(super) struct Way {
    pub cost: f64,
    pub counts: Counts,
}

pub(super) struct Listing<'a> {
    pub factors: &'a Factors,
    pub cells: &'a [Cell],
    pub most_counts: [i64; MOST_LAYS],
    pub budget: f64,
    /// So many of the cheapest ways are listed, and perhaps some more.
    pub wanted: usize,
    pub ways: &'a mut Vec<Way>,
}

/// Of one row, at one lay.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    /// By the earlier lays.
    cut: i64,
    /// By this lay and the later ones, at the most.
    can_be_cut: i64,
}

impl Listing<'_> {
    /// Returns the steps that it took. `scratch` is only kept for its memory.
    pub fn list(mut self, scratch: &mut Vec<Progress>) -> u64 {
        let rows = self.cells.len();
        scratch.clear();
        scratch.resize((self.factors.lays + 1) * rows, Progress::default());
        for lay in (0..self.factors.lays).rev() {
            for index in lay * rows..(lay + 1) * rows {
                scratch[index].can_be_cut =
                    scratch[index + rows].can_be_cut + self.most_counts[lay] * self.factors.values[index];
            }
        }
        self.ways.clear();
        let mut steps = 2;
        self.count_on(0, scratch, Way { cost: 0.0, counts: Counts::default() }, &mut steps);
        steps
    }

    /// Goes on from the `way` of the earlier lays. `progress` begins at this lay.
    fn count_on(&mut self, lay: usize, progress: &mut [Progress], mut way: Way, steps: &mut u64) {
        let rows = self.cells.len();
        let (here, later) = progress.split_at_mut(rows);
        let (factors, earlier_cost) = (&self.factors.values[lay * rows..][..rows], way.cost);
        let mut least = 0;
        for (((here, next), &factor), cell) in here.iter().zip(&*later).zip(factors).zip(self.cells) {
            let lack = cell.demand.least - here.cut - next.can_be_cut;
            if lack > least * factor {
                let Some(count) = (lack + factor - 1).checked_div(factor) else { return };
                least = count;
            }
        }
        *steps += 1;
        for count in least..=self.most_counts[lay] {
            *steps += 1;
            let (mut over, mut under, mut is_too_many) = (0.0, 0.0, false);
            for (((next, here), factor), cell) in later.iter_mut().zip(&*here).zip(factors).zip(self.cells) {
                next.cut = here.cut + count * factor;
                over += cell.price * (next.cut - cell.demand.ordered).max(0) as f64;
                under += cell.price * (cell.demand.ordered - next.cut).max(0) as f64;
                is_too_many |= next.cut > cell.demand.most;
            }
            (way.cost, way.counts[lay]) = (earlier_cost + count as f64 * self.factors.prices[lay], count as u32);
            if is_too_many || way.cost + over > self.budget || *steps > MOST_STEPS {
                return;
            }
            if lay + 1 < self.factors.lays {
                self.count_on(lay + 1, later, way, steps);
            } else if way.cost + over + under <= self.budget {
                self.keep(Way { cost: way.cost + over + under, ..way });
            }
        }
    }

    fn keep(&mut self, way: Way) {
        self.ways.push(way);
        if self.ways.len() == 2 * self.wanted {
            let (_, last, _) = self.ways.select_nth_unstable_by(self.wanted - 1, |a, b| a.cost.total_cmp(&b.cost));
            self.budget = last.cost - ROUNDING;
            self.ways.truncate(self.wanted);
        }
    }
}
