//! Plans one fabric: on estimates, then nests what looks best, and plans again on what that gave.

use std::sync::Arc;

use super::markers::{Markers, Nested};
use super::purse::Purse;
use super::statement::{check, check_kept, others, plan_of, problem_of};
use crate::model::{
    Aim, Backing, CutPlan, Error, ErrorKind, Fabric, Job, Lay, PlannedLay, Project, Prospects, Warning,
};
use crate::plan::{self, Conflict, Lengths, Offer, Offers, Problem};

/// Beyond this, a marker gains nothing and takes long to nest.
const MOST_COPIES_ON_A_MARKER: f64 = 2000.0;
/// Of a round, for finding its ratios, and for choosing among all that are nested by its end.
const PROPOSING_SHARE: f64 = 0.15;
const CHOOSING_SHARE: f64 = 0.05;
/// In seconds or millions of steps. A shorter nesting says little of a ratio.
const LEAST_FOR_A_COPY: f64 = 0.003;
/// For all the markers that a plan still lacks when the time is up, or the user stops it.
const HASTE: f64 = 0.25;
/// See [`Markers::lengths`].
const HOPE: f64 = 0.01;
/// A marker may come out longer than estimated by this share and still fit the table. It grows while none does.
const FIRST_DOUBT: f64 = 0.01;

pub(super) struct FabricPlanner<'a> {
    project: &'a Project,
    pub fabric: &'a Fabric,
    kept: Vec<Kept<'a>>,
    markers: Markers<'a>,
    /// The best by estimates, in the last round.
    proposal: Vec<plan::Lay>,
    /// The best plans whose every marker is nested and fits.
    measured: Option<Offers>,
    doubt: f64,
}

/// A lay that is locked or has pins.
struct Kept<'a> {
    lay: &'a Lay,
    nested: Option<Nested>,
    /// It came with no valid marker. One that the user may have laid or approved stays as it is.
    is_to_nest: bool,
}

/// A marker that is worth nesting for longer.
#[derive(Clone, PartialEq)]
pub(super) enum Chosen {
    Ratio(Vec<u32>),
    Kept(usize),
}

impl<'a> FabricPlanner<'a> {
    /// It has a plan at once, by estimates, or the fabric's present one if that holds.
    pub fn new(project: &'a Project, fabric: &'a Fabric, amount: f64, purse: &mut Purse) -> Result<Self, Error> {
        let (kept, free): (Vec<&Lay>, Vec<&Lay>) = project.lays_of(&fabric.material).partition(|lay| lay.is_kept());
        if let Some(lay) = kept.iter().find(|lay| lay.ratio.is_none()) {
            let cause = format!("lay {} has pins, but holds the whole order on one ply", lay.id.0);
            return Err(ErrorKind::Impossible.error(cause, "Unpin its pieces, or give it garments of its own"));
        }
        let keep = |lay| {
            let nested = Nested::of(project, lay);
            Kept { lay, is_to_nest: nested.is_none(), nested }
        };
        let (kept, markers) = (kept.into_iter().map(keep).collect(), Markers::new(project, fabric)?);
        let mut planner =
            Self { project, fabric, kept, markers, proposal: Vec::new(), measured: None, doubt: FIRST_DOUBT };
        planner.proposal = planner.as_planners_lays(&free);
        check_kept(&planner.kept_plan())?;
        check(&planner.kept_plan(), &planner.problem(planner.markers.lengths(0.0, FIRST_DOUBT)))?;
        planner.choose(0.0, purse);
        planner.propose(fabric.limits.aim, 0.0, amount, purse)?;
        Ok(planner)
    }

    fn as_planners_lays(&self, lays: &[&Lay]) -> Vec<plan::Lay> {
        let own = lays.iter().filter(|lay| lay.ratio.is_some()).map(|&lay| (lay, Backing::Stated));
        let (plan, colours) = (self.project.cut_plan(self.fabric, own), self.kept_plan().colours);
        let plies_in =
            |plies: &[u32], colour| plan.colours.iter().position(|it| it == colour).map_or(0, |at| plies[at]);
        let lay = |lay: &PlannedLay| plan::Lay {
            ratio: lay.ratio.clone(),
            plies: colours.iter().map(|colour| plies_in(&lay.plies, colour)).collect(),
        };
        plan.lays.iter().map(lay).collect()
    }

    /// The order, with only the kept lays.
    fn kept_plan(&self) -> CutPlan {
        self.project.cut_plan(self.fabric, self.kept.iter().map(|kept| (kept.lay, backing_of(kept.nested.as_ref()))))
    }

    fn problem(&self, lengths: Lengths) -> Problem {
        let mut problem = problem_of(&self.kept_plan(), lengths);
        let greatest_mm =
            self.fabric.greatest_length.map_or(f64::INFINITY, |length| length * self.project.unit.in_mm());
        problem.longest_marker = problem.longest_marker.min(greatest_mm);
        let most_garments = (MOST_COPIES_ON_A_MARKER / self.markers.most_copies_a_garment()) as u32;
        problem.most_garments = problem.most_garments.min(most_garments.max(1));
        problem
    }

    /// Whether it has a plan in which every lay has its marker.
    pub fn is_measured(&self) -> bool {
        self.measured.is_some() && self.kept.iter().all(|kept| kept.nested.is_some())
    }

    fn starts(&self) -> Vec<Vec<plan::Lay>> {
        let measured = self.measured.iter().flat_map(|offers| Aim::ALL.map(|aim| offers.of(aim).lays.clone()));
        measured.chain([self.proposal.clone()]).collect()
    }

    fn propose(&mut self, aim: Aim, hope: f64, amount: f64, purse: &mut Purse) -> Result<(), Error> {
        let problem = self.problem(self.markers.lengths(hope, self.doubt));
        check(&self.kept_plan(), &problem)?;
        let offers = plan::plan(&problem, aim, &self.starts(), &purse.for_planner(amount)).ok_or_else(no_plan)?;
        self.proposal.clone_from(&offers.of(aim).lays);
        Ok(())
    }

    pub fn choose(&mut self, amount: f64, purse: &mut Purse) {
        let problem = self.problem(Lengths { allows_only_nested: true, ..self.markers.lengths(0.0, 0.0) });
        self.measured = plan::plan(&problem, self.fabric.limits.aim, &self.starts(), &purse.for_planner(amount));
    }

    /// Finds the best plan for this aim by what is known, nests its new ratios briefly, and chooses anew.
    pub fn explore(&mut self, aim: Aim, amount: f64, purse: &mut Purse) -> Result<(), Error> {
        self.propose(aim, if self.measured.is_some() { HOPE } else { 0.0 }, PROPOSING_SHARE * amount, purse)?;
        self.measure((1.0 - PROPOSING_SHARE) * amount, purse)
    }

    /// Nests what the proposal and the kept lays lack.
    pub fn measure(&mut self, amount: f64, purse: &mut Purse) -> Result<(), Error> {
        let lacking = (0..self.kept.len()).filter(|&index| self.kept[index].nested.is_none()).map(Chosen::Kept);
        let mut ratios: Vec<&Vec<u32>> = self.proposal.iter().map(|lay| &lay.ratio).collect();
        ratios.sort();
        ratios.dedup();
        let new = ratios.into_iter().filter(|ratio| !self.markers.has_tried(ratio)).cloned().map(Chosen::Ratio);
        let wanted: Vec<(f64, Chosen)> = lacking.chain(new).map(|chosen| (self.copies_on(&chosen), chosen)).collect();
        let (mut copies_left, was_measured) =
            (wanted.iter().map(|(copies, _)| copies).sum::<f64>(), self.is_measured());
        let for_a_copy = ((1.0 - CHOOSING_SHARE) * amount / copies_left).max(LEAST_FOR_A_COPY);
        if was_measured && for_a_copy * copies_left > purse.left() / 2.0 {
            return Ok(());
        }
        let in_haste = HASTE / copies_left;
        for (copies, chosen) in wanted {
            if was_measured && purse.left() == 0.0 {
                break;
            }
            self.nest(&chosen, copies * for_a_copy.min((purse.left() / 2.0 / copies_left).max(in_haste)), purse)?;
            copies_left -= copies;
        }
        self.nest_lone_garment_again(purse)?;
        self.choose((CHOOSING_SHARE * amount).min(purse.left()), purse);
        self.doubt = if self.measured.is_some() { FIRST_DOUBT } else { 2.0 * self.doubt + FIRST_DOUBT };
        Ok(())
    }

    /// A garment that is too long on its own ends the planning, so a brief nesting must not be the last word on it.
    fn nest_lone_garment_again(&mut self, purse: &mut Purse) -> Result<(), Error> {
        let problem = self.problem(self.markers.lengths(0.0, self.doubt));
        let Some(Conflict::TooLong { size, .. }) = plan::conflict(&problem) else { return Ok(()) };
        let ratio = Vec::from_iter((0..problem.sizes()).map(|other| u32::from(other == size)));
        self.markers.nest(&ratio, (0.1 * purse.left()).clamp(HASTE, 3.0), purse)
    }

    fn copies_on(&self, chosen: &Chosen) -> f64 {
        match chosen {
            Chosen::Ratio(ratio) => self.markers.copies_of(ratio),
            Chosen::Kept(index) => self.job_of_kept(*index).copy_count().max(1) as f64,
        }
    }

    fn job_of_kept(&self, index: usize) -> Job {
        self.project.job(self.kept[index].lay)
    }

    pub fn nest(&mut self, chosen: &Chosen, amount: f64, purse: &mut Purse) -> Result<(), Error> {
        match chosen {
            Chosen::Ratio(ratio) => {
                self.markers
                    .nest(ratio, amount, purse)
                    .map_err(|error| error.concerning(&self.kept_plan().subject()))?;
            }
            &Chosen::Kept(index) => {
                let start = self.kept[index].nested.as_ref().map(|nested| Arc::clone(&nested.marker));
                let subject = format!("{}lay {}: ", self.kept_plan().subject(), self.kept[index].lay.id.0);
                let nested = Nested::search(Arc::new(self.job_of_kept(index)), start, amount, purse);
                self.kept[index].nested = Some(nested.map_err(|error| error.concerning(&subject))?);
            }
        }
        Ok(())
    }

    /// The markers of its plan, each with the price of all the fabric that is cut by it.
    pub fn chosen(&self) -> Vec<(Chosen, f64)> {
        let (plan, mut all) = (self.plan(), Vec::<(Chosen, f64)>::new());
        for (index, lay) in plan.lays.iter().enumerate() {
            let chosen = match self.kept.get(index) {
                Some(kept) if kept.is_to_nest => Chosen::Kept(index),
                Some(_) => continue,
                None => Chosen::Ratio(lay.ratio.clone()),
            };
            let worth = plan.price_of_a_mm().max(f64::MIN_POSITIVE.sqrt()) * lay.length_mm * lay.all_plies() as f64;
            match all.iter_mut().find(|(earlier, _)| *earlier == chosen) {
                Some((_, sum)) => *sum += worth,
                None => all.push((chosen, worth)),
            }
        }
        all
    }

    fn plan_with(&self, lays: &[plan::Lay]) -> CutPlan {
        let lengths = self.markers.lengths(0.0, 0.0);
        plan_of(&self.kept_plan(), lays, &lengths, |ratio| backing_of(self.markers.get(ratio)))
    }

    /// The best so far. Until it [is measured](Self::is_measured), some of its lengths are estimates.
    pub fn plan(&self) -> CutPlan {
        self.plan_with(self.measured.as_ref().map_or(&self.proposal, |offers| &offers.of(self.fabric.limits.aim).lays))
    }

    pub fn prospects(&self) -> Prospects {
        let (kept, problem) = (self.kept_plan(), self.problem(self.markers.least_lengths()));
        let others = self.measured.iter().flat_map(|offers| others(offers, self.fabric.limits.aim, problem.prices));
        // The planner's bound has the extra garments of the kept lays already.
        let of_kept = kept.cost() - kept.limits.extra_garment_cost * kept.extra() as f64;
        Prospects {
            has_locked_lays: !self.kept.is_empty(),
            lower_bound: of_kept + plan::lower_bound(&problem),
            others: others.map(|(aim, offer): (Aim, &Offer)| (aim, self.plan_with(&offer.lays))).collect(),
        }
    }

    /// Of the markers in its plan.
    pub fn notes(&self) -> Vec<Warning> {
        let nested = |(chosen, _): &(Chosen, f64)| match chosen {
            Chosen::Ratio(ratio) => self.markers.get(ratio),
            Chosen::Kept(index) => self.kept[*index].nested.as_ref(),
        };
        self.chosen().iter().filter_map(nested).flat_map(|nested| nested.notes.clone()).collect()
    }
}

fn backing_of(nested: Option<&Nested>) -> Backing {
    nested.map_or_else(|| Backing::Lacking("has no marker".into()), Nested::backing)
}

pub(super) fn no_plan() -> Error {
    ErrorKind::Impossible.error("no plan was found whose markers fit the table", "Allow more time, or a longer table")
}
