//! Runs a sweep's trials one after another, on a solver of its own.

use std::sync::Arc;
use std::time::Duration;

use super::subject::{Subject, Variant};
use crate::gui::run::{Report, Solver};
use crate::gui::wording::Units;
use crate::model::{Cancel, Error, Job, LayId, Marker, Project};
use crate::pipeline::{Event, Settings, Supervisor, Task, Value};
use crate::project::State;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::gui) struct Plan {
    pub subject: Subject,
    pub range: [f64; 2],
    /// For the refining of each trial. Opus Incertum has the time that it has in a whole run.
    pub seconds: f64,
    pub seeds: u32,
}

pub(in crate::gui) struct Sweep {
    pub plan: Plan,
    pub lay: LayId,
    pub points: Vec<Point>,
    /// How many trials have ended. Each seed goes through all the points before the next.
    pub trials_done: usize,
}

pub(in crate::gui) struct Point {
    pub variant: Variant,
    pub job: Arc<Job>,
    settings: Settings,
    /// The markers' lengths, one for each seed.
    pub opus: Vec<f64>,
    pub refined: Vec<f64>,
    pub best: Option<Arc<Marker>>,
    pub failure: Option<Error>,
    /// Whether a trial left pieces in the tray. Such a marker gives no figure.
    pub has_shortfall: bool,
}

pub(in crate::gui) struct Sweeps {
    latest: Option<Sweep>,
    solver: Solver,
    /// Of the trial at work.
    cancel: Option<Cancel>,
    last_number: u64,
}

impl Sweep {
    pub fn trials(&self) -> usize {
        self.points.len() * self.plan.seeds as usize
    }

    pub fn labels(&self) -> Vec<&str> {
        self.points.iter().map(|point| point.variant.label.as_str()).collect()
    }

    /// The index of the point that the lay is at now.
    pub fn present(&self, job: &Job, settings: &Settings) -> Option<usize> {
        self.points.iter().position(|point| point.variant.is_in(settings) && point.job.is_same_search(job))
    }

    fn point_at_work(&mut self) -> &mut Point {
        let index = self.trials_done % self.points.len();
        &mut self.points[index]
    }
}

impl Default for Sweeps {
    fn default() -> Self {
        Self { latest: None, solver: Solver::spawn(Supervisor::default()), cancel: None, last_number: 0 }
    }
}

impl Sweeps {
    pub fn latest(&self) -> Option<&Sweep> {
        self.latest.as_ref()
    }

    pub fn is_running(&self) -> bool {
        self.cancel.is_some()
    }

    pub fn start(&mut self, plan: Plan, lay: LayId, state: &State, units: Units, sampler: &str) {
        self.stop();
        let project = &**state.project();
        let Some(own) = project.lay(lay) else { return };
        let point = |variant: Variant| {
            let (mut changed, mut settings) = (Project::clone(project), state.settings.clone());
            let failure = changed.apply_all(variant.edits.clone()).err();
            variant.set_parameter(&mut settings);
            sampler.clone_into(&mut settings.tsp.sampler);
            let job = Arc::new(changed.job(changed.lay(lay).unwrap_or(own)));
            Point {
                variant,
                job,
                settings,
                opus: Vec::new(),
                refined: Vec::new(),
                best: None,
                failure,
                has_shortfall: false,
            }
        };
        let variants = plan.subject.variants(plan.range, project, own, &state.settings, units);
        self.latest = Some(Sweep { plan, lay, points: variants.into_iter().map(point).collect(), trials_done: 0 });
        self.start_trial();
    }

    /// The trial at work is left out, since it had less time than the others.
    pub fn stop(&mut self) {
        if let Some(cancel) = self.cancel.take() {
            cancel.cancel();
        }
    }

    pub fn forget(&mut self) {
        self.stop();
        self.latest = None;
    }

    pub fn receive(&mut self) {
        while let Ok((number, report)) = self.solver.reports.try_recv() {
            let is_awaited = number == self.last_number && self.cancel.is_some();
            let Some(sweep) = self.latest.as_mut().filter(|_| is_awaited) else { continue };
            let point = sweep.point_at_work();
            match report {
                Report::Event(Event::Value(Value::OpusMarker(opus))) if point.job.shortfall(&opus.marker).is_none() => {
                    point.opus.push(opus.marker.equivalent_length(&point.job))
                }
                Report::Event(_) => {}
                Report::Ended(outcome) => {
                    point.take(outcome);
                    sweep.trials_done += 1;
                    self.start_trial();
                }
            }
        }
    }

    fn start_trial(&mut self) {
        self.cancel = None;
        let Some(sweep) = &mut self.latest else { return };
        while sweep.trials_done < sweep.trials() && sweep.point_at_work().failure.is_some() {
            sweep.trials_done += 1;
        }
        if sweep.trials_done == sweep.trials() {
            return;
        }
        let (plan, round) = (sweep.plan, sweep.trials_done / sweep.points.len());
        let point = sweep.point_at_work();
        let settings = point.settings.clone().with_seed(point.settings.seed.wrapping_add(round as u64));
        let mut task = Task::new(Arc::clone(&point.job), settings, Cancel::default());
        task.longest_refining = (!plan.subject.is_time()).then(|| Duration::from_secs_f64(plan.seconds));
        (self.cancel, self.last_number) = (Some(task.cancel.clone()), self.last_number + 1);
        self.solver.submit(self.last_number, task);
    }
}

impl Drop for Sweeps {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Point {
    fn take(&mut self, outcome: Result<Marker, Error>) {
        match outcome {
            Ok(marker) if self.job.shortfall(&marker).is_some() => self.has_shortfall = true,
            Ok(marker) => {
                self.refined.push(marker.equivalent_length(&self.job));
                if self.best.as_ref().is_none_or(|best| marker.beats(best, &self.job)) {
                    self.best = Some(Arc::new(marker));
                }
            }
            Err(error) => self.failure = Some(error),
        }
    }
}
