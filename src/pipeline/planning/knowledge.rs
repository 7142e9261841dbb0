//! What is known of one fabric while it is planned: its order, the lays that stay, and every marker so far.

use std::sync::Arc;

use super::markers::{Markers, Nested};
use super::purse::Purse;
use super::statement::{plan_of, problem_of};
use crate::model::{Backing, CutPlan, Error, ErrorKind, Fabric, Job, Lay, PlannedLay, Project};
use crate::plan::{self, Lengths, Problem};

/// Beyond this, a marker gains nothing and takes long to nest.
const MOST_COPIES_ON_A_MARKER: f64 = 2000.0;

pub(super) struct Knowledge<'a> {
    project: &'a Project,
    fabric: &'a Fabric,
    kept: Vec<Kept<'a>>,
    pub markers: Markers<'a>,
}

/// A lay that is locked or has pins.
struct Kept<'a> {
    lay: &'a Lay,
    nested: Option<Nested>,
    /// It came with no valid marker. One that the user may have laid or approved stays as it is.
    is_to_nest: bool,
}

/// A marker to nest: that of a ratio, or of the kept lay with this index.
#[derive(Clone, PartialEq)]
pub(super) enum Chosen {
    Ratio(Vec<u32>),
    Kept(usize),
}

impl<'a> Knowledge<'a> {
    pub fn new(project: &'a Project, fabric: &'a Fabric) -> Result<Self, Error> {
        let kept = || project.lays_of(&fabric.material).filter(|lay| lay.is_kept());
        if let Some(lay) = kept().find(|lay| lay.ratio.is_none()) {
            let cause = format!("lay {} has pins, but holds the whole order on one ply", lay.id.0);
            return Err(ErrorKind::Impossible.error(cause, "Unpin its pieces, or give it garments of its own"));
        }
        let keep = |lay| {
            let nested = Nested::of(project, lay);
            Kept { lay, is_to_nest: nested.is_none(), nested }
        };
        Ok(Self { project, fabric, kept: kept().map(keep).collect(), markers: Markers::new(project, fabric)? })
    }

    /// Those of the project's lays that are not kept.
    pub fn replaceable_lays(&self) -> Vec<plan::Lay> {
        let lays = self.project.lays_of(&self.fabric.material);
        let own = lays.filter(|lay| lay.ratio.is_some() && !lay.is_kept()).map(|lay| (lay, Backing::Stated));
        let (plan, colours) = (self.project.cut_plan(self.fabric, own), self.kept_plan().colours);
        let plies_in =
            |plies: &[u32], colour| plan.colours.iter().position(|it| it == colour).map_or(0, |at| plies[at]);
        let lay = |lay: &PlannedLay| plan::Lay {
            ratio: lay.ratio.clone(),
            plies: colours
                .iter()
                .map(|colour| plies_in(&lay.plies, colour).div_ceil(plan.spreading.ply_step()))
                .collect(),
        };
        plan.lays.iter().map(lay).collect()
    }

    /// The order, with only the kept lays.
    pub fn kept_plan(&self) -> CutPlan {
        self.project.cut_plan(self.fabric, self.kept.iter().map(|kept| (kept.lay, backing_of(kept.nested.as_ref()))))
    }

    pub fn problem(&self, lengths: Lengths) -> Problem {
        let mut problem = problem_of(&self.kept_plan(), lengths);
        let greatest_mm =
            self.fabric.greatest_length.map_or(f64::INFINITY, |length| length * self.project.unit.in_mm());
        problem.longest_marker = problem.longest_marker.min(greatest_mm);
        let most_garments = (MOST_COPIES_ON_A_MARKER / self.markers.most_copies_a_garment()) as u32;
        problem.most_garments = problem.most_garments.min(most_garments.max(1));
        problem
    }

    pub fn has_markers_of_kept_lays(&self) -> bool {
        self.kept.iter().all(|kept| kept.nested.is_some())
    }

    pub fn has_tried(&self, chosen: &Chosen) -> bool {
        match chosen {
            Chosen::Ratio(ratio) => self.markers.has_tried(ratio),
            Chosen::Kept(_) => self.nested(chosen).is_some(),
        }
    }

    pub fn nested(&self, chosen: &Chosen) -> Option<&Nested> {
        match chosen {
            Chosen::Ratio(ratio) => self.markers.get(ratio),
            Chosen::Kept(index) => self.kept[*index].nested.as_ref(),
        }
    }

    pub fn copies_on(&self, chosen: &Chosen) -> f64 {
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

    /// The plan's markers that may be nested, each with the price of all the fabric that it cuts, which is above zero.
    pub fn worth_of_markers(&self, plan: &CutPlan) -> Vec<(Chosen, f64)> {
        let mut all = Vec::<(Chosen, f64)>::new();
        for (index, lay) in plan.lays.iter().enumerate() {
            let chosen = match self.kept.get(index) {
                Some(kept) if kept.is_to_nest => Chosen::Kept(index),
                Some(_) => continue,
                None => Chosen::Ratio(lay.ratio.clone()),
            };
            let worth = plan.price_of_a_mm().max(1e-9) * lay.length_mm.max(1.0) * lay.all_plies() as f64;
            match all.iter_mut().find(|(earlier, _)| *earlier == chosen) {
                Some((_, sum)) => *sum += worth,
                None => all.push((chosen, worth)),
            }
        }
        all
    }

    pub fn plan_with(&self, lays: &[plan::Lay]) -> CutPlan {
        self.plan_by(lays, &self.markers.lengths(0.0))
    }

    pub fn plan_by(&self, lays: &[plan::Lay], lengths: &Lengths) -> CutPlan {
        plan_of(&self.kept_plan(), lays, lengths, |ratio| backing_of(self.markers.get(ratio)))
    }
}

fn backing_of(nested: Option<&Nested>) -> Backing {
    nested.map_or_else(|| Backing::Lacking("has no marker".into()), Nested::backing)
}
