//! Plans one fabric: on estimates, then nests what looks best, and plans again on what that gave.

use super::knowledge::{Chosen, Knowledge};
use super::outlook::{with_hope, without_luck};
use super::purse::Purse;
use super::statement::{check, check_kept, others};
use crate::model::{Aim, CutPlan, Error, ErrorKind, Fabric, Project, Prospects, Warning};
use crate::plan::{self, Conflict, Offer, Offers, Problem};

/// Of a round, for finding its ratios, and for choosing among all that are nested by its end.
const PROPOSING_SHARE: f64 = 0.25;
const CHOOSING_SHARE: f64 = 0.05;
/// In seconds or millions of steps. A shorter nesting says little of a ratio.
const LEAST_FOR_A_COPY: f64 = 0.003;
/// For all the markers that a plan still lacks when the time is up, or the user stops it.
const HASTE: f64 = 0.25;
/// Trying ratios ends after so many rounds that have not lowered the expected cost by this share.
const PATIENCE: u32 = 8;
const LEAST_GAIN: f64 = 0.002;
/// A marker may come out longer than estimated by this share and still fit the table. It grows while none does.
const FIRST_DOUBT: f64 = 0.01;

pub(super) struct FabricPlanner<'a> {
    pub fabric: &'a Fabric,
    pub known: Knowledge<'a>,
    /// The best by estimates, in the last round.
    proposal: Vec<plan::Lay>,
    /// The best plans whose every marker is nested and fits.
    measured: Option<Offers>,
    /// The one among such plans that should be best once its markers are nested for long.
    favourite: Option<Offer>,
    rounds_without_gain: u32,
    doubt: f64,
}

/// What a round plans on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    Expected,
    Hopeful,
    /// Hopeful, on markers with fewer garments than the main one has. By area the fullest marker is always the best, but
    /// its last garment may begin a row of its own.
    FewerGarments,
}

impl<'a> FabricPlanner<'a> {
    /// It has a plan at once, by estimates, or the fabric's present one if that holds.
    pub fn new(project: &'a Project, fabric: &'a Fabric, amount: f64, purse: &mut Purse) -> Result<Self, Error> {
        let known = Knowledge::new(project, fabric)?;
        let mut planner = Self {
            fabric,
            proposal: known.replaceable_lays(),
            known,
            measured: None,
            favourite: None,
            rounds_without_gain: 0,
            doubt: FIRST_DOUBT,
        };
        check_kept(&planner.known.kept_plan())?;
        check(&planner.known.kept_plan(), &planner.expected())?;
        planner.choose(0.0, purse);
        planner.propose(fabric.limits.aim, planner.expected(), amount, purse)?;
        Ok(planner)
    }

    /// Whether it has a plan in which every lay has its marker.
    pub fn is_measured(&self) -> bool {
        self.measured.is_some() && self.known.has_markers_of_kept_lays()
    }

    /// Whether further ratios seem not worth trying.
    pub fn is_settled(&self) -> bool {
        self.rounds_without_gain >= PATIENCE
    }

    fn expected(&self) -> Problem {
        without_luck(self.known.problem(self.known.markers.lengths(self.doubt)))
    }

    fn starts(&self) -> Vec<Vec<plan::Lay>> {
        let measured = self.measured.iter().flat_map(|offers| Aim::ALL.map(|aim| offers.of(aim)));
        measured.chain(&self.favourite).map(|offer| offer.lays.clone()).chain([self.proposal.clone()]).collect()
    }

    fn propose(&mut self, aim: Aim, problem: Problem, amount: f64, purse: &mut Purse) -> Result<(), Error> {
        check(&self.known.kept_plan(), &problem)?;
        let offers = plan::plan(&problem, aim, &self.starts(), &purse.for_planner(amount)).ok_or_else(no_plan)?;
        self.proposal.clone_from(&offers.of(aim).lays);
        Ok(())
    }

    /// The best of the plans whose markers are all nested, by what is expected of them or by their lengths now.
    fn choose_by(&self, mut problem: Problem, amount: f64, purse: &mut Purse) -> Option<Offers> {
        problem.lengths.allows_only_nested = true;
        plan::plan(&problem, self.fabric.limits.aim, &self.starts(), &purse.for_planner(amount))
    }

    pub fn choose(&mut self, amount: f64, purse: &mut Purse) {
        self.measured = self.choose_by(self.known.problem(self.known.markers.lengths(0.0)), amount, purse);
    }

    fn choose_favourite(&mut self, amount: f64, purse: &mut Purse) {
        let problem = self.expected();
        let (offers, earlier) = (self.choose_by(problem.clone(), amount, purse), self.favourite.take());
        self.favourite = offers.map(|offers| offers.of(self.fabric.limits.aim).clone());
        let [before, now] = [&earlier, &self.favourite]
            .map(|offer| Some(self.known.plan_by(&offer.as_ref()?.lays, &problem.lengths).cost()));
        let has_gained = before.zip(now).is_none_or(|(before, now)| now < before * (1.0 - LEAST_GAIN));
        self.rounds_without_gain = if has_gained { 0 } else { self.rounds_without_gain + 1 };
    }

    /// Finds the best plan for this aim, and [measures](Self::measure) it.
    pub fn explore(&mut self, aim: Aim, outlook: Outlook, amount: f64, purse: &mut Purse) -> Result<(), Error> {
        let mut problem = if outlook == Outlook::Expected { self.expected() } else { with_hope(self.expected()) };
        let main_lay = self.favourite.as_ref().and_then(|offer| offer.lays.first());
        if let Some(lay) = main_lay.filter(|_| outlook == Outlook::FewerGarments) {
            problem.most_garments = lay.garments().saturating_sub(1).max(1);
        }
        self.propose(aim, problem, PROPOSING_SHARE * amount, purse)?;
        self.measure(aim, (1.0 - PROPOSING_SHARE) * amount, purse)
    }

    /// Proposes the best plan by what is expected, and nests nothing.
    pub fn plan_thoroughly(&mut self, amount: f64, purse: &mut Purse) -> Result<(), Error> {
        self.propose(self.fabric.limits.aim, self.expected(), amount, purse)
    }

    /// Nests briefly what the proposal and the kept lays lack, those that cut the most first, and chooses anew. It gives
    /// the proposal up as soon as that is no better than a plan that it has.
    pub fn measure(&mut self, aim: Aim, amount: f64, purse: &mut Purse) -> Result<(), Error> {
        let mut wanted = self.known.worth_of_markers(&self.known.plan_with(&self.proposal));
        let (all_worth, was_measured) = (wanted.iter().map(|(_, worth)| worth).sum::<f64>(), self.is_measured());
        wanted.retain(|(chosen, _)| !self.known.has_tried(chosen));
        wanted.sort_by(|a, b| b.1.total_cmp(&a.1));
        let amount_for = |(chosen, worth): &(Chosen, f64)| {
            ((1.0 - CHOOSING_SHARE) * amount * worth / all_worth).max(LEAST_FOR_A_COPY * self.known.copies_on(chosen))
        };
        let amounts: Vec<f64> = wanted.iter().map(amount_for).collect();
        let (all_amounts, mut needed) = (amounts.iter().sum::<f64>(), amounts.iter().sum::<f64>());
        for ((chosen, _), own_amount) in wanted.iter().zip(amounts) {
            // The share of it that there is time for.
            let share = (purse.left() / 2.0 / needed).max(HASTE / all_amounts).min(1.0);
            if was_measured && (share < 1.0 || purse.left() == 0.0) {
                break;
            }
            self.known.nest(chosen, share * own_amount, purse)?;
            needed = (needed - own_amount).max(0.0);
            if was_measured && !self.is_proposal_promising(aim) {
                break;
            }
        }
        self.nest_lone_garment_again(purse)?;
        self.choose_favourite((CHOOSING_SHARE * amount).min(purse.left()), purse);
        self.choose(0.0, purse);
        self.doubt = if self.measured.is_some() { FIRST_DOUBT } else { 2.0 * self.doubt + FIRST_DOUBT };
        Ok(())
    }

    fn is_proposal_promising(&self, aim: Aim) -> bool {
        let Some(offers) = &self.measured else { return true };
        let expected = self.expected().lengths;
        let rank = |lays: &[plan::Lay]| {
            let plan = self.known.plan_by(lays, &expected);
            let figure = match aim {
                Aim::LeastCost => 0.0,
                Aim::FewestLays => plan.lays.len() as f64,
                Aim::LeastFabric => plan.fabric_mm(),
                Aim::NoExtra => plan.extra() as f64,
            };
            (figure, plan.cost())
        };
        self.favourite.iter().chain([offers.of(aim)]).all(|known| rank(&self.proposal) < rank(&known.lays))
    }

    /// A garment that is too long on its own ends the planning, so a brief nesting must not be the last word on it.
    fn nest_lone_garment_again(&mut self, purse: &mut Purse) -> Result<(), Error> {
        let problem = self.expected();
        let Some(Conflict::TooLong { size, .. }) = plan::conflict(&problem) else { return Ok(()) };
        let ratio = Vec::from_iter((0..problem.sizes()).map(|other| u32::from(other == size)));
        self.known.markers.nest(&ratio, (0.1 * purse.left()).clamp(HASTE, 3.0), purse)
    }

    /// The [markers](Knowledge::worth_of_markers) to nest for long.
    pub fn chosen(&self) -> Vec<(Chosen, f64)> {
        self.known.worth_of_markers(
            &self.known.plan_with(self.favourite.as_ref().map_or(&self.proposal, |offer| &offer.lays)),
        )
    }

    /// The best so far. Until it [is measured](Self::is_measured), some of its lengths are estimates.
    pub fn plan(&self) -> CutPlan {
        self.known
            .plan_with(self.measured.as_ref().map_or(&self.proposal, |offers| &offers.of(self.fabric.limits.aim).lays))
    }

    pub fn prospects(&self) -> Prospects {
        let (kept, problem) = (self.known.kept_plan(), self.known.problem(self.known.markers.least_lengths()));
        let others = self.measured.iter().flat_map(|offers| others(offers, self.fabric.limits.aim, problem.prices));
        // The planner's bound has the extra garments of the kept lays already.
        let of_kept = kept.cost() - kept.limits.extra_garment_cost * kept.extra() as f64;
        Prospects {
            has_locked_lays: !kept.lays.is_empty(),
            lower_bound: of_kept + plan::lower_bound(&problem),
            others: others.map(|(aim, offer): (Aim, &Offer)| (aim, self.known.plan_with(&offer.lays))).collect(),
        }
    }

    /// Of the markers in its plan.
    pub fn notes(&self) -> Vec<Warning> {
        let markers = self.known.worth_of_markers(&self.plan());
        markers.iter().filter_map(|(chosen, _)| self.known.nested(chosen)).flat_map(|it| it.notes.clone()).collect()
    }
}

pub(super) fn no_plan() -> Error {
    ErrorKind::Impossible.error("no plan was found whose markers fit the table", "Allow more time, or a longer table")
}
