//! Plans on a thread of its own, takes each better plan into the document, and keeps the other plans on offer.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use crossbeam_channel::Receiver;

use crate::diagnostics::error_of_panic;
use crate::model::{Aim, Cancel, CutPlan, Error, Fabric, FabricId, Lay, Limits, Project, Warning};
use crate::pipeline::{Budget, FabricPlan, Planned, Planning, Settings, edits_to_adopt};
use crate::project::{Cause, Document};

#[derive(Default)]
pub(super) struct Planner {
    active: Option<Active>,
    /// The latest of each fabric, with the project that it left.
    results: Vec<(FabricPlan, Arc<Project>)>,
    last_number: u64,
}

struct Active {
    planning: Arc<Planning>,
    reports: Receiver<Report>,
    /// The document's project as the planning last left it. Any other means that the user has edited it.
    expected: Arc<Project>,
}

enum Report {
    Progress(Planned),
    Ended(Result<Planned, Error>),
}

pub(super) enum Ending {
    /// With why some fabrics have no plan.
    Finished(Vec<Error>, Vec<Warning>),
    Edited,
}

impl Planner {
    pub fn is_running(&self) -> bool {
        self.active.is_some()
    }

    /// The share of its time that has passed, if it has a time.
    pub fn progress(&self) -> Option<f32> {
        let planning = &self.active.as_ref()?.planning;
        let Budget::Seconds(seconds) = planning.settings.budget else { return None };
        Some((planning.started.elapsed().as_secs_f64() / seconds).min(1.0) as f32)
    }

    pub fn start(&mut self, project: &Arc<Project>, fabrics: Vec<FabricId>, settings: Settings) {
        self.abandon();
        let (cancel, started) = (Cancel::default(), Instant::now());
        let planning =
            Arc::new(Planning { project: Arc::clone(project), fabrics, settings, is_by_area: false, cancel, started });
        let (sender, reports) = crossbeam_channel::unbounded();
        self.active = Some(Active { planning: Arc::clone(&planning), reports, expected: Arc::clone(project) });
        self.last_number += 1;
        std::thread::spawn(move || {
            // Nobody listens to a planning that was abandoned.
            let mut report = |planned| drop(sender.send(Report::Progress(planned)));
            let outcome = catch_unwind(AssertUnwindSafe(|| planning.run(&mut report)));
            let outcome = outcome.map_err(|panic| error_of_panic("planning failed", &*panic, "Try other limits"));
            sender.send(Report::Ended(outcome)).ok();
        });
    }

    /// Its best plan still arrives.
    pub fn stop(&self) {
        if let Some(active) = &self.active {
            active.planning.cancel.cancel();
        }
    }

    pub fn abandon(&mut self) {
        self.stop();
        self.active = None;
    }

    /// Returns how the planning ended, if it just did.
    pub fn receive(&mut self, document: &mut Document) -> Option<Ending> {
        let active = self.active.as_mut()?;
        if !Arc::ptr_eq(&active.expected, document.state().project()) {
            self.abandon();
            return Some(Ending::Edited);
        }
        let (outcome, mut has_ended) = match active.reports.try_iter().last()? {
            Report::Progress(planned) => (Ok(planned), false),
            Report::Ended(outcome) => (outcome, true),
        };
        // Each plan is put on the project as it was at the start, so a fabric that fails gets its old lays back.
        let adopt = |planned: Planned| {
            let earlier = &active.planning.project;
            let edits = edits_to_adopt(earlier, planned.plans.iter().map(|it| (it.fabric, &it.plan)));
            document.change(Cause::Planning(self.last_number), |state| state.apply_to(earlier, edits)).map(|()| planned)
        };
        let planned = outcome.and_then(adopt).unwrap_or_else(|error| {
            has_ended = true;
            Planned { failures: vec![error], ..Planned::default() }
        });
        active.expected = Arc::clone(document.state().project());
        self.results.retain(|(result, _)| !active.planning.fabrics.contains(&result.fabric));
        self.results.extend(planned.plans.into_iter().map(|plan| (plan, Arc::clone(&active.expected))));
        has_ended.then(|| {
            self.abandon();
            Ending::Finished(planned.failures, planned.notes)
        })
    }

    /// The fabric's latest, while nothing that it was planned from has changed.
    pub fn result(&self, fabric: FabricId, project: &Project) -> Option<&FabricPlan> {
        let (result, earlier) = self.results.iter().find(|(result, _)| result.fabric == fabric)?;
        let basis = |project: &Project| {
            let own = project.fabric(fabric)?;
            let kept: Vec<Lay> = project.lays_of(&own.material).filter(|lay| lay.is_kept()).cloned().collect();
            Some((Fabric { limits: Limits { aim: Aim::LeastCost, ..own.limits.clone() }, ..own.clone() }, kept))
        };
        let same_styles = earlier.styles.iter().map(Arc::as_ptr).eq(project.styles.iter().map(Arc::as_ptr));
        let same_order = (&earlier.order, &earlier.colours) == (&project.order, &project.colours);
        (same_styles && same_order && basis(earlier) == basis(project)).then_some(result)
    }

    /// The plan that was chosen, and then the others, each with the aim in which it is best.
    pub fn offers(&self, fabric: FabricId, project: &Project) -> Vec<(Aim, &CutPlan)> {
        let Some(FabricPlan { plan, prospects, .. }) = self.result(fabric, project) else { return Vec::new() };
        [(plan.limits.aim, plan)].into_iter().chain(prospects.others.iter().map(|(aim, plan)| (*aim, plan))).collect()
    }
}

impl Drop for Planner {
    fn drop(&mut self) {
        self.stop();
    }
}
