use std::sync::Arc;
use std::time::Instant;

use super::{Job, Marker};
use crate::model::{self, Cancel, Error, Unit};
use crate::pipeline::{self, Event, Schedule, Stage, Supervisor, Task, check_fit};

/// How a marker is searched for. The default runs for ten seconds on all cores.
#[derive(Clone, Debug, Default)]
pub struct Settings(pipeline::Settings);

/// How far a run has come.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Which of the jobs given to [`nest_all`] is being nested, from 0.
    pub job: usize,
    /// The stage's title, for people to read.
    pub stage: &'static str,
    /// How much of that stage is done, from 0 to 1.
    pub share_of_stage: f64,
    /// Of the shortest valid marker so far.
    pub length_mm: Option<f64>,
    /// Of that marker, from 0 to 1.
    pub efficiency: Option<f64>,
}

/// Finds a short marker, which has passed [`verify`](crate::verify). On `cancel` it returns the best so far.
pub fn nest(job: &Job, settings: &Settings, cancel: &Cancel) -> Result<Marker, Error> {
    nest_with_progress(job, settings, cancel, |_| ())
}

/// As [`nest`], and calls `report` on this thread as each stage starts, goes on, or finds a shorter marker.
pub fn nest_with_progress(
    job: &Job,
    settings: &Settings,
    cancel: &Cancel,
    report: impl FnMut(&Progress),
) -> Result<Marker, Error> {
    nest_all(std::slice::from_ref(job), settings, cancel, report).pop().expect("a result for each job")
}

/// Nests the jobs, such as those of [`Job::lays`], one after another. They share the time by their numbers of copies,
/// and one that fails does not stop the others.
pub fn nest_all(
    jobs: &[Job],
    settings: &Settings,
    cancel: &Cancel,
    mut report: impl FnMut(&Progress),
) -> Vec<Result<Marker, Error>> {
    let started = Instant::now();
    let ready: Vec<_> = jobs.iter().map(ready_to_nest).collect();
    let nestable = ready.iter().enumerate().filter_map(|(index, job)| Some((index, &**job.as_ref().ok()?)));
    let mut schedule = Schedule::new(nestable, settings.0.budget, started);
    let mut supervisor = Supervisor::default();
    let mut nest_next = |given: &Job, job: Arc<model::Job>| {
        settings.0.check()?;
        let slot = schedule.next().expect("a slot for each job that can be nested");
        let task = slot.task(Task::new(Arc::clone(&job), settings.0.clone(), cancel.clone()));
        let stage = Stage::FirstMarker.title();
        let mut progress = Progress { job: slot.lay, stage, share_of_stage: 0.0, length_mm: None, efficiency: None };
        let inner = supervisor.run(&task, &mut |event| {
            if progress.take(&event, &job) {
                report(&progress);
            }
        })?;
        check_fit(&job, &inner).map(|()| Marker { inner, stock: given.fabric_of(&job).stock.clone(), job })
    };
    jobs.iter().zip(ready).map(|(given, job)| nest_next(given, job?)).collect()
}

fn ready_to_nest(job: &Job) -> Result<Arc<model::Job>, Error> {
    let lay = job.job()?;
    if !job.allows_missing {
        lay.check_nothing_lost()?;
    }
    Ok(Arc::new(lay))
}

impl Progress {
    /// Returns whether the event told of progress.
    fn take(&mut self, event: &Event, job: &model::Job) -> bool {
        match event {
            Event::Started(stage) => (self.stage, self.share_of_stage) = (stage.title(), 0.0),
            Event::Progress(stage, share) => (self.stage, self.share_of_stage) = (stage.title(), f64::from(*share)),
            Event::Best { marker, .. } => {
                self.length_mm = Some(job.unit.convert(marker.roll_length(job), Unit::Mm));
                self.efficiency = Some(marker.efficiency(job));
            }
            _ => return false,
        }
        true
    }
}

impl Settings {
    /// Runs for this many seconds.
    #[must_use]
    pub fn with_seconds(self, seconds: f64) -> Self {
        Self(self.0.with_seconds(seconds))
    }

    /// Runs for this many million steps instead of a time. With one release, seed and number of threads, the marker
    /// is then always the same.
    #[must_use]
    pub fn with_work(self, millions: f64) -> Self {
        Self(self.0.with_work(millions))
    }

    /// Starts the random choices from this seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self(self.0.with_seed(seed))
    }

    /// Uses this many threads; zero for one on each core.
    #[must_use]
    pub fn with_threads(self, threads: u32) -> Self {
        Self(self.0.with_threads(threads))
    }
}
