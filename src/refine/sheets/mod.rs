//! The schedule of a search on sheets: first as much as fits, then the least stock, then the largest offcut.

mod exchange;
mod trial;

use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::phase::{Freedom, Phase, PhaseKind};
use super::tuning::{OFFER_SECONDS_A_COPY, SHEET_COMPRESSION_SHARE, SHEET_SLICES, WAITING_SHARE_OF_ROOM};
use super::{Random, Terminator};
use crate::kernel::{Demand, Garment, Problem, SheetLayout};
use exchange::{Exchange, Terms};
use trial::Trial;

/// Takes the results of a search on sheets.
pub(crate) trait SheetWatcher {
    /// Is offered layouts that are likely better than all before.
    fn take(&mut self, layout: &SheetLayout);

    /// As [`super::Watcher::show`]. The view is a layout and the copies that collide on it.
    fn show(&mut self, progress: f64, view: &dyn Fn() -> (SheetLayout, Vec<usize>));
}

/// Searches on all threads of the current pool from a feasible layout, which need not have every copy.
pub(crate) fn refine_on_sheets(
    problem: &Problem,
    demand: &Demand,
    start: SheetLayout,
    seed: u64,
    terminator: Terminator,
    watcher: &mut dyn SheetWatcher,
) {
    let total = terminator.total_seconds();
    let ladder = Freedom::ladder(problem, total * rayon::current_num_threads() as f64);
    let mut schedule = Schedule {
        problem,
        demand,
        terminator,
        watcher,
        exploring: Phase::exploring(ladder.last().copied().unwrap_or(Freedom::All)),
        seeds: Random::seed_from_u64(seed),
        best: start,
        is_offered: false,
        next_offer: 0.0,
    };
    let exploration_ends = (1.0 - SHEET_COMPRESSION_SHARE) * total;
    schedule.lay_more(exploration_ends);
    schedule.use_less(exploration_ends);
    schedule.compress_each(schedule.terminator.seconds() + SHEET_COMPRESSION_SHARE * total);
    schedule.offer();
}

struct Schedule<'a, 'w> {
    problem: &'a Problem,
    demand: &'a Demand,
    terminator: Terminator,
    watcher: &'w mut dyn SheetWatcher,
    exploring: Phase,
    seeds: Random,
    best: SheetLayout,
    is_offered: bool,
    next_offer: f64,
}

impl<'a> Schedule<'a, '_> {
    /// Brings in a garment at a time from the tray, or else copies by the handful, for as long as more may fit.
    fn lay_more(&mut self, until: f64) {
        let (problem, demand) = (self.problem, self.demand);
        while !self.terminator.has_reached(until) {
            let whole = demand.without_parts(&self.best);
            let counts_garments = demand.is_together || !demand.is_by_area && demand.garments.len() > 1;
            let garment = self.next_garment(&whole).filter(|_| counts_garments);
            let (start, waiting, end) = match garment {
                Some(garment) => (whole.clone(), not_on(&whole, garment.copies.iter().copied()), until),
                None if demand.is_together || counts_garments && demand.whole_garments(&whole) > 0 => return,
                None => (self.best.clone(), self.handful(), self.slice_end(until)),
            };
            if waiting.is_empty() {
                return;
            }
            let start = with_spares(problem, start, waiting.len());
            let Some(mut trial) = Trial::new(problem, demand, &start, &waiting, self.exploring, &mut self.seeds) else {
                return;
            };
            let found = self.run(&mut trial, end, Trial::is_met_by);
            let is_hurried = || self.terminator.has_reached(until);
            let filled = match found {
                Some(found) if garment.is_none() => {
                    demand.filled(problem, &found, &problem.largest_first(), &is_hurried)
                }
                Some(found) if trial.is_met_by(&found) => demand.with_further_garments(problem, &found, &is_hurried),
                _ => return,
            };
            self.keep_if_better(&filled);
        }
    }

    /// The first that is not whole on the layout, and that neither its area nor a copy's box rules out.
    fn next_garment(&self, layout: &SheetLayout) -> Option<&'a Garment> {
        let (problem, room) = (self.problem, self.free_area(layout));
        let largest = problem.sheets.iter().filter(|kind| kind.count > 0).map(|kind| kind.area).fold(0.0, f64::max);
        let may_fit = |garment: &&Garment| {
            let lacking = not_on(layout, garment.copies.iter().copied());
            let area: f64 = lacking.iter().map(|&copy| problem.area_of(copy)).sum();
            area <= if self.demand.is_together { room.min(largest) } else { room }
                && lacking.iter().all(|&copy| problem.may_lie_on_a_sheet(copy))
        };
        let lacking = self.demand.garments.iter().filter(|garment| !garment.is_whole_on(layout));
        lacking.take(if self.demand.keeps_order { 1 } else { usize::MAX }).find(may_fit)
    }

    /// The whole tray if its area may fit, and otherwise some of it at random.
    fn handful(&mut self) -> Vec<usize> {
        let (problem, room) = (self.problem, self.free_area(&self.best));
        let mut tray = not_on(&self.best, (0..problem.copies()).filter(|&copy| problem.may_lie_on_a_sheet(copy)));
        if tray.iter().map(|&copy| problem.area_of(copy)).sum::<f64>() > room {
            tray.shuffle(&mut self.seeds);
            let mut left = WAITING_SHARE_OF_ROOM * room;
            tray.retain(|&copy| {
                let is_taken = left > 0.0;
                left -= problem.area_of(copy);
                is_taken
            });
        }
        tray
    }

    /// Of all the stock.
    fn free_area(&self, layout: &SheetLayout) -> f64 {
        let stock: f64 = self.problem.sheets.iter().map(|kind| kind.area * kind.count as f64).sum();
        stock * (1.0 + 1e-9) - layout.loads(self.problem).iter().sum::<f64>()
    }

    /// Empties the last sheet of the best layout, and tries cheaper stock in between.
    fn use_less(&mut self, until: f64) {
        let (problem, demand) = (self.problem, self.demand);
        let mut tried: Vec<Terms> = Vec::new();
        'afresh: while !self.terminator.has_reached(until) {
            let Some(mut leader) = Trial::new(problem, demand, &self.best, &[], self.exploring, &mut self.seeds) else {
                return;
            };
            let (sheets, mut rivals, mut is_stuck) = (self.best.sheets.len(), Vec::new(), false);
            while !self.terminator.has_reached(until) {
                let exchange = Exchange::next(problem, demand, &self.best, &tried);
                if let Some(exchange) = &exchange {
                    tried.push(exchange.terms(&self.best));
                    if self.try_exchange(exchange, until) {
                        tried.clear();
                        continue 'afresh;
                    }
                } else if is_stuck && let Some(sheet) = self.rival_for_last(&rivals) {
                    rivals.push(self.best.sheets[sheet]);
                    if self.try_as_last(sheet, until) {
                        continue 'afresh;
                    }
                } else if leader.is_at_lower_bound() {
                    return;
                } else {
                    // The search may since have made room for one that failed.
                    tried.clear();
                }
                let has_emptied =
                    |_: &Trial, found: &SheetLayout| found.tidied(problem, demand.held()).sheets.len() < sheets;
                is_stuck = self.run(&mut leader, self.slice_end(until), has_emptied).is_none();
                if self.best.sheets.len() < sheets {
                    continue 'afresh;
                }
            }
        }
    }

    /// The emptiest sheet that is of another kind than the last and than these.
    fn rival_for_last(&self, tried: &[usize]) -> Option<usize> {
        let (kinds, loads) = (&self.best.sheets, self.best.loads(self.problem));
        let is_new = |&sheet: &usize| Some(&kinds[sheet]) != kinds.last() && !tried.contains(&kinds[sheet]);
        let fill = |&sheet: &usize| loads[sheet] / self.problem.sheets[kinds[sheet]].area;
        (self.demand.held()..kinds.len()).filter(is_new).min_by(|a, b| fill(a).total_cmp(&fill(b)))
    }

    /// Empties this sheet in place of the last, and says whether that has left a larger offcut.
    fn try_as_last(&mut self, sheet: usize, until: f64) -> bool {
        let (mut order, before) = (Vec::from_iter(0..self.best.sheets.len()), self.best.offcut_area(self.problem));
        order[sheet..].rotate_left(1);
        let start = self.best.with_sheets(&order);
        if let Some(mut trial) = Trial::new(self.problem, self.demand, &start, &[], self.exploring, &mut self.seeds) {
            self.run(&mut trial, self.slice_end(until), |_, _| false);
        }
        self.best.offcut_area(self.problem) > before || self.best.sheets.len() < order.len()
    }

    /// Presses the copies of each sheet toward its start, which shortens a split roll's markers and gathers the waste.
    fn compress_each(&mut self, until: f64) {
        let phase = Phase { kind: PhaseKind::Compression, freedom: Freedom::All };
        let (mut layout, until) = (self.best.clone(), until.min(self.terminator.total_seconds()));
        for sheet in (0..layout.sheets.len()).rev() {
            let now = self.terminator.seconds();
            if !self.terminator.has_reached(until)
                && let Some(mut trial) =
                    Trial::of_sheet(self.problem, self.demand, &layout, sheet, phase, &mut self.seeds)
            {
                layout = self.run(&mut trial, now + (until - now) / (sheet + 1) as f64, |_, _| false).unwrap_or(layout);
            }
        }
    }

    fn try_exchange(&mut self, exchange: &Exchange, until: f64) -> bool {
        let (problem, demand) = (self.problem, self.demand);
        let start = exchange.made(problem, demand, &self.best, &|| self.terminator.has_reached(until));
        let waiting = not_on(&start, self.best.laid().map(|(copy, ..)| copy));
        if waiting.is_empty() {
            return self.keep_if_better(&start);
        }
        let Some(mut trial) = Trial::new(problem, demand, &start, &waiting, self.exploring, &mut self.seeds) else {
            return false;
        };
        self.run(&mut trial, self.slice_end(until), Trial::is_met_by).is_some_and(|found| trial.is_met_by(&found))
    }

    fn slice_end(&self, until: f64) -> f64 {
        until.min(self.terminator.seconds() + self.terminator.total_seconds() / SHEET_SLICES)
    }

    /// Until that second, or until a layout `is_enough`. Returns the last that it found.
    fn run(
        &mut self,
        trial: &mut Trial<'a>,
        until: f64,
        is_enough: impl Fn(&Trial<'a>, &SheetLayout) -> bool,
    ) -> Option<SheetLayout> {
        let mut last = None;
        while !self.terminator.has_reached(until) && !trial.is_at_lower_bound() {
            let found = trial.run_round(&mut self.terminator);
            self.watcher.show(self.terminator.progress(), &|| trial.view());
            if let Some(found) = found {
                self.keep_if_better(&found);
                if is_enough(trial, last.insert(found)) {
                    break;
                }
            }
            if self.terminator.seconds() >= self.next_offer {
                self.offer();
            }
        }
        last
    }

    fn keep_if_better(&mut self, found: &SheetLayout) -> bool {
        let found = self.demand.finished(self.problem, found);
        let is_better = self.standing(&found) < self.standing(&self.best);
        if is_better {
            (self.best, self.is_offered) = (found, false);
        }
        is_better
    }

    /// Less is better. It is in single precision, so that sums which differ only by rounding are equal.
    fn standing(&self, layout: &SheetLayout) -> [f32; 6] {
        let garments = if self.demand.is_by_area { 0 } else { self.demand.whole_garments(layout) };
        let area: f64 = layout.laid().map(|(copy, ..)| self.problem.area_of(copy)).sum();
        let cost: f64 = layout.sheets.iter().map(|&kind| self.problem.sheets[kind].cost).sum();
        let (offcut, ends) = (layout.offcut_area(self.problem), layout.ends(self.problem).into_iter().flatten());
        [-(garments as f64), -area, cost, layout.sheets.len() as f64, -offcut, ends.map(f64::from).sum()]
            .map(|it| it as f32)
    }

    fn offer(&mut self) {
        if !std::mem::replace(&mut self.is_offered, true) {
            self.watcher.take(&self.best);
            self.next_offer = self.terminator.seconds() + OFFER_SECONDS_A_COPY * self.problem.copies() as f64;
        }
    }
}

fn not_on(layout: &SheetLayout, copies: impl Iterator<Item = usize>) -> Vec<usize> {
    copies.filter(|&copy| layout.places[copy].is_none()).collect()
}

/// The layout with up to so many more empty sheets of each kind.
fn with_spares(problem: &Problem, mut layout: SheetLayout, most: usize) -> SheetLayout {
    let spare = layout.spare(problem);
    layout.sheets.extend(problem.sheets_by_preference().into_iter().flat_map(|kind| vec![kind; spare[kind].min(most)]));
    layout
}
