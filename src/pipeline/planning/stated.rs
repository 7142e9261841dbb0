//! Plans an order that states how long its garments are.

use std::time::Instant;

use super::purse::Purse;
use super::statement::{check, others, plan_of, problem_of};
use crate::model::{Backing, Cancel, CutPlan, Error, ErrorKind, Prospects};
use crate::pipeline::Settings;
use crate::plan::{self, Lengths, Offer};

/// Of the budget. The rest is for verifying and writing the plan.
const PLANNING_SHARE: f64 = 0.98;

pub(crate) fn plan_stated(
    order: &CutPlan,
    per_garment_mm: Vec<f64>,
    settings: &Settings,
    cancel: &Cancel,
    started: Instant,
) -> Result<(CutPlan, Prospects), Error> {
    let problem = problem_of(order, Lengths { per_garment: per_garment_mm, ..Lengths::default() });
    check(order, &problem)?;
    let (mut purse, aim) = (Purse::new(settings, cancel, started), order.limits.aim);
    let effort = purse.for_planner(PLANNING_SHARE * purse.left());
    let offers = plan::plan(&problem, aim, &[], &effort)
        .ok_or_else(|| ErrorKind::Internal.error("no plan was found", "Loosen a limit"))?;
    let numbered = |offer: &Offer| {
        let mut plan = plan_of(order, &offer.lays, &problem.lengths, |_| Backing::Stated);
        for (lay, number) in plan.lays.iter_mut().zip(1..) {
            lay.number = number;
        }
        plan
    };
    let others = others(&offers, aim, problem.prices).into_iter().map(|(aim, offer)| (aim, numbered(offer)));
    Ok((
        numbered(offers.of(aim)),
        Prospects { has_locked_lays: false, lower_bound: plan::lower_bound(&problem), others: others.collect() },
    ))
}
