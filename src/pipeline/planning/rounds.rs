//! Shares the time of a planning among the fabrics, their rounds and their markers.

use std::sync::Arc;
use std::time::Instant;

use super::fabric_planner::{FabricPlanner, Outlook, no_plan};
use super::purse::Purse;
use crate::model::{
    Aim, Cancel, CutPlan, Edit, Error, FabricId, LayId, NewLay, Project, Prospects, Warning, drop_repeats,
};
use crate::pipeline::Settings;

/// For the first plans of all fabrics, in seconds or millions of steps.
const MOST_FOR_FIRST_PLANS: f64 = 0.4;
/// The shares of the budget for planning once at length, and the most for trying ratios.
const THOROUGH_SHARE: f64 = 0.05;
const EXPLORING_SHARE: f64 = 0.4;
/// That share pays for so many rounds that nest a whole plan. Most end early, and so leave room for more.
const WHOLE_ROUNDS: f64 = 24.0;
const MOST_ROUNDS: usize = 200;
/// The rounds in turn, each with its aim where that is not the one asked for. Those are not repeated.
const ROUNDS: [(Outlook, Option<Aim>); 7] = [
    (Outlook::Expected, None),
    (Outlook::FewerGarments, None),
    (Outlook::Expected, Some(Aim::FewestLays)),
    (Outlook::Hopeful, None),
    (Outlook::Expected, Some(Aim::NoExtra)),
    (Outlook::Hopeful, None),
    (Outlook::Expected, Some(Aim::LeastFabric)),
];
/// After these, the doubt in estimates is such that only lone garments are proposed.
const MOST_ROUNDS_TO_FIT: usize = 16;
/// Of a round, so much is shared equally among the fabrics, and the rest by what they cost.
const EQUAL_SHARE: f64 = 0.25;
/// Of the budget, for the last choice among the finished markers, and for verifying and writing.
const CLOSING_SHARE: f64 = 0.01;

pub(crate) struct Planning {
    pub project: Arc<Project>,
    pub fabrics: Vec<FabricId>,
    /// Of these, only the budget, the seed, the threads and the grid count.
    pub settings: Settings,
    /// Plans once, on the pieces' areas, and gives all the time to that plan's markers.
    pub is_by_area: bool,
    pub cancel: Cancel,
    pub started: Instant,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Planned {
    pub plans: Vec<FabricPlan>,
    /// Of the fabrics that have none.
    pub failures: Vec<Error>,
    pub notes: Vec<Warning>,
}

#[derive(Clone, Debug)]
pub(crate) struct FabricPlan {
    pub fabric: FabricId,
    pub plan: CutPlan,
    pub prospects: Prospects,
}

struct Run<'a> {
    planners: Vec<FabricPlanner<'a>>,
    failures: Vec<Error>,
    purse: Purse,
    watch: &'a mut dyn FnMut(Planned),
}

impl Planning {
    /// `watch` gets each state on the way, of which the first have lays with no marker. In the result every lay has
    /// one, also after a cancel.
    pub fn run(&self, watch: &mut dyn FnMut(Planned)) -> Planned {
        let purse = Purse::new(&self.settings, &self.cancel, self.started);
        let (whole, fabrics) = (purse.whole(), self.fabrics.iter().filter_map(|&id| self.project.fabric(id)));
        let mut run = Run { planners: Vec::new(), failures: Vec::new(), purse, watch };
        let first = (THOROUGH_SHARE * whole).min(if self.is_by_area { whole } else { MOST_FOR_FIRST_PLANS });
        for fabric in fabrics {
            if let Err(error) = fabric.check_plain_roll() {
                run.failures.push(error);
                continue;
            }
            match FabricPlanner::new(&self.project, fabric, first / self.fabrics.len() as f64, &mut run.purse) {
                Ok(planner) => run.planners.push(planner),
                Err(error) => run.failures.push(error),
            }
        }
        run.report();

        let round = EXPLORING_SHARE * whole / WHOLE_ROUNDS;
        run.in_turn(round, |planner, amount, purse| planner.measure(planner.fabric.limits.aim, amount, purse));
        for _ in 0..MOST_ROUNDS_TO_FIT {
            if run.planners.iter().any(|planner| !planner.is_measured()) {
                run.in_turn(round, |planner, amount, purse| match planner.is_measured() {
                    true => Ok(()),
                    false => {
                        planner.explore(planner.fabric.limits.aim, Outlook::Expected, amount.min(purse.left()), purse)
                    }
                });
            }
        }
        run.in_turn(0.0, |planner, _, _| if planner.is_measured() { Ok(()) } else { Err(no_plan()) });
        if !self.is_by_area {
            // A round's own planning is too short to find the last lay or extra garment that can be saved.
            run.in_turn(THOROUGH_SHARE * whole, |planner, amount, purse| {
                planner.plan_thoroughly(amount.min(purse.left()), purse)
            });
        }
        let repeated = ROUNDS.into_iter().filter(|(_, aim)| aim.is_none()).cycle();
        for (outlook, other_aim) in ROUNDS.into_iter().chain(repeated).take(MOST_ROUNDS) {
            let is_time_up = run.purse.left() <= (1.0 - EXPLORING_SHARE) * whole;
            if self.is_by_area || is_time_up || run.planners.iter().all(FabricPlanner::is_settled) {
                break;
            }
            run.in_turn(round, |planner, amount, purse| match planner.is_settled() || purse.left() == 0.0 {
                true => Ok(()),
                false => planner.explore(other_aim.unwrap_or(planner.fabric.limits.aim), outlook, amount, purse),
            });
        }
        run.polish(CLOSING_SHARE * whole);
        let closing = if self.is_by_area { 0.0 } else { run.purse.left().min(CLOSING_SHARE * whole) / 2.0 };
        run.in_turn(closing, |planner, amount, purse| {
            planner.choose(amount, purse);
            Ok(())
        });
        run.planned()
    }
}

impl Run<'_> {
    /// Each fabric takes this step with its share of the amount. One that fails with no whole plan drops out.
    fn in_turn(&mut self, amount: f64, step: impl Fn(&mut FabricPlanner, f64, &mut Purse) -> Result<(), Error>) {
        let costs: Vec<f64> = self.planners.iter().map(|planner| planner.plan().cost().max(1e-9)).collect();
        let (all_costs, mut index) = (costs.iter().sum::<f64>(), 0);
        for cost in &costs {
            let share = EQUAL_SHARE / costs.len() as f64 + (1.0 - EQUAL_SHARE) * cost / all_costs;
            match step(&mut self.planners[index], share * amount, &mut self.purse) {
                Ok(()) => index += 1,
                Err(error) if self.planners[index].is_measured() => {
                    log::warn!("a round of planning failed, and the plan stays as it was: {error}");
                    index += 1;
                }
                Err(error) => {
                    self.planners.remove(index);
                    self.failures.push(error);
                }
            }
            self.report();
        }
    }

    /// Nests each chosen marker further, for a time in proportion to the price of the fabric that it cuts.
    fn polish(&mut self, kept_back: f64) {
        let of_planner = |(index, planner): (usize, &FabricPlanner)| {
            planner.chosen().into_iter().map(move |(chosen, worth)| (index, chosen, worth))
        };
        let mut markers: Vec<_> = self.planners.iter().enumerate().flat_map(of_planner).collect();
        markers.sort_by(|a, b| a.2.total_cmp(&b.2));
        while let Some((index, chosen, worth)) = markers.pop() {
            let later: f64 = markers.iter().map(|(.., worth)| worth).sum();
            let amount = (self.purse.left() - kept_back) * worth / (worth + later);
            if amount > 0.0 {
                // The marker that it has is valid, so a failure here costs only what might have been gained.
                if let Err(error) = self.planners[index].known.nest(&chosen, amount, &mut self.purse) {
                    log::warn!("a marker of the plan was not nested further: {error}");
                }
                self.planners[index].choose(0.0, &mut self.purse);
                self.report();
            }
        }
    }

    fn report(&mut self) {
        let planned = self.planned();
        (self.watch)(planned);
    }

    fn planned(&self) -> Planned {
        let plan = |it: &FabricPlanner| FabricPlan { fabric: it.fabric.id, plan: it.plan(), prospects: it.prospects() };
        let mut notes: Vec<Warning> = self.planners.iter().flat_map(FabricPlanner::notes).collect();
        drop_repeats(&mut notes);
        Planned { plans: self.planners.iter().map(plan).collect(), failures: self.failures.clone(), notes }
    }
}

/// What puts these plans in the place of their fabrics' lays.
pub(crate) fn edits_to_adopt<'a>(
    project: &Project,
    plans: impl IntoIterator<Item = (FabricId, &'a CutPlan)>,
) -> Vec<Edit> {
    let (mut edits, mut fabrics, mut new_lays) = (Vec::new(), Vec::new(), Vec::new());
    for (fabric, plan) in plans.into_iter().filter_map(|(id, plan)| Some((project.fabric(id)?, plan))) {
        let columns = project.columns_of(fabric);
        for lay in &plan.lays {
            let marker = lay.marker().map(|(_, marker)| Arc::clone(marker));
            match lay.number {
                0 => new_lays.push(NewLay { fabric: fabric.id, ratio: columns.ratio_of(plan, lay), marker }),
                kept => edits.extend(marker.map(|marker| Edit::SetMarker(LayId(kept), marker))),
            }
        }
        fabrics.push(fabric.id);
    }
    edits.push(Edit::ReplaceLays(fabrics, new_lays));
    edits
}
