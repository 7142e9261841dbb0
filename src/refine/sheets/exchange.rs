//! Looks for cheaper stock: up to two sheets of a layout given up for a few others.

use crate::kernel::{Demand, FirstFit, GridSheet, Problem, SheetLayout};
use crate::refine::tuning::{
    HOPEFUL_DENSITY, MOST_DENSITY_GAIN, MOST_EXCHANGED_SHEETS, MOST_TAKEN_SHEETS, SAFE_DENSITY_MARGIN,
};

pub(super) struct Exchange {
    /// Among the layout's sheets.
    given_up: Vec<usize>,
    /// The kinds that come in their place.
    taken: Vec<usize>,
}

/// The kinds that an exchange gives up, and those that it takes. Exchanges that agree in them are equal.
pub(super) type Terms = [Vec<usize>; 2];

impl Exchange {
    /// Of those not yet tried, the one that saves most among the easy, or else the least hard.
    pub fn next(problem: &Problem, demand: &Demand, layout: &SheetLayout, tried: &[Terms]) -> Option<Self> {
        let sum = |kinds: &[usize], of: fn(&GridSheet) -> f64| {
            kinds.iter().map(|&kind| of(&problem.sheets[kind])).sum::<f64>()
        };
        let (loads, spare) = (layout.loads(problem), layout.spare(problem));
        let (area, capacity) = (loads.iter().sum::<f64>(), sum(&layout.sheets, |it| it.area));
        let reached = area / (capacity - layout.offcut_area(problem));
        let hardest = (reached + MOST_DENSITY_GAIN).clamp(HOPEFUL_DENSITY, 1.0 + 1e-9);

        let mut in_use = Vec::from_iter(demand.held()..layout.sheets.len());
        in_use.sort_by(|&a, &b| loads[a].total_cmp(&loads[b]));
        let in_stock = problem.sheets_by_preference().into_iter().flat_map(|kind| vec![kind; spare[kind].min(2)]);
        let mut offers = ones_and_pairs(&Vec::from_iter(in_stock));
        let by_preference = problem.sheets_by_preference().into_iter();
        let in_order = Vec::from_iter(by_preference.flat_map(|kind| vec![kind; spare[kind].min(MOST_TAKEN_SHEETS)]));
        let step = in_order.len().div_ceil(MOST_EXCHANGED_SHEETS).max(1);
        offers
            .extend((3..=MOST_TAKEN_SHEETS).flat_map(|count| in_order.windows(count).step_by(step)).map(<[_]>::to_vec));
        // Otherwise the search itself empties a sheet, a copy at a time.
        offers.extend(demand.is_together.then(Vec::new));

        let mut best: Option<((bool, f64), Self)> = None;
        for given_up in ones_and_pairs(&in_use[..in_use.len().min(MOST_EXCHANGED_SHEETS)]) {
            let kinds = Vec::from_iter(given_up.iter().map(|&sheet| layout.sheets[sheet]));
            for taken in &offers {
                let saving = sum(&kinds, |it| it.cost) * (1.0 - 1e-9) - sum(taken, |it| it.cost);
                let density = area / (capacity - sum(&kinds, |it| it.area) + sum(taken, |it| it.area));
                let is_easy = density <= reached - SAFE_DENSITY_MARGIN;
                let merit = (is_easy, if is_easy { saving } else { -density });
                if saving > 0.0
                    && (0.0..=hardest).contains(&density)
                    && best.as_ref().is_none_or(|(most, _)| merit > *most)
                    && !tried.iter().any(|terms| terms[0] == kinds && terms[1] == *taken)
                {
                    best = Some((merit, Self { given_up: given_up.clone(), taken: taken.clone() }));
                }
            }
        }
        best.map(|(_, exchange)| exchange)
    }

    pub fn terms(&self, layout: &SheetLayout) -> Terms {
        [self.given_up.iter().map(|&sheet| layout.sheets[sheet]).collect(), self.taken.clone()]
    }

    /// The layout after it, with as many of the displaced copies as first fit lays again.
    pub fn made(
        &self,
        problem: &Problem,
        demand: &Demand,
        layout: &SheetLayout,
        is_hurried: &dyn Fn() -> bool,
    ) -> SheetLayout {
        let kept = Vec::from_iter((0..layout.sheets.len()).filter(|sheet| !self.given_up.contains(sheet)));
        let mut rest = layout.with_sheets(&kept);
        rest.sheets.extend(&self.taken);
        let mut fit = FirstFit::new(problem, &rest, is_hurried).without_spares();
        if demand.is_together {
            for garment in demand.garments.iter().filter(|garment| garment.is_whole_on(layout)) {
                fit.lay_together(&garment.copies);
            }
        } else {
            fit.lay_each(&Vec::from_iter(
                problem.largest_first().into_iter().filter(|&copy| layout.places[copy].is_some()),
            ));
        }
        fit.layout()
    }
}

/// Each item alone, and each two of some that are evenly spread.
fn ones_and_pairs(items: &[usize]) -> Vec<Vec<usize>> {
    let some = Vec::from_iter(items.iter().copied().step_by(items.len().div_ceil(MOST_EXCHANGED_SHEETS).max(1)));
    let pairs = (0..some.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    items.iter().map(|&item| vec![item]).chain(pairs.map(|pair| pair.map(|rank| some[rank]).to_vec())).collect()
}
