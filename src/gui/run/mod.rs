//! Starts and stops runs, and takes what they find into the document.

mod past;
mod record;
mod recording;
mod solver;

use std::sync::Arc;
use std::time::Instant;

use crate::model::{Cancel, Error, Job, Marker};
use crate::pipeline::{Event, Pipeline, Settings, Stage};
use crate::project::{Document, Judged, State, same_search};
pub(super) use past::{PastRun, PastRuns};
pub(super) use record::{Record, Status, Values};
pub(super) use recording::Recording;
pub(super) use solver::{Engine, MOST_COPIES_RECORDED};
use solver::{Message, Solver, Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    Afresh,
    /// Refines the present marker.
    Continue,
    /// An automatic run, which is undone together with the edit that caused it.
    AfterEdit,
    /// Follows an edit too, and ends with Opus Incertum's marker.
    OpusOnly,
}

pub(super) struct Runs {
    pub record: Record,
    pub past: PastRuns,
    solver: Solver,
    active: Option<Active>,
    last_id: u64,
}

struct Active {
    job: Arc<Job>,
    settings: Settings,
    goal: Goal,
    cancel: Cancel,
    started: Instant,
    /// The time of the runs that this one continues.
    earlier_seconds: f64,
    has_undo_step: bool,
    was_stopped: bool,
}

impl Default for Runs {
    fn default() -> Self {
        Self::with_engine(Pipeline::run)
    }
}

impl Runs {
    pub fn with_engine(engine: Engine) -> Self {
        let solver = Solver::spawn(engine);
        Self { record: Record::default(), past: PastRuns::default(), solver, active: None, last_id: 0 }
    }

    pub fn is_running(&self) -> bool {
        self.active.is_some()
    }

    /// Whether the record tells of the job as it stands.
    pub fn is_of(&self, job: &Job) -> bool {
        self.record.job.as_ref().is_some_and(|own| same_search(own, job))
    }

    pub fn start(&mut self, goal: Goal, state: &State, sampler: &str, share_of_budget: f64) {
        self.abandon();
        let start = state.marker().filter(|_| goal == Goal::Continue).cloned();
        let percent = start.as_ref().map(|judged| 100.0 * judged.efficiency());
        let last_percent = self.record.curve.last().map(|[_, percent]| *percent);
        let is_of_job = self.is_of(state.job());
        if is_of_job && percent.is_some() && percent == last_percent {
            self.record.stages.remove(&Stage::Refining);
        } else {
            // Most values come again unchanged, and the views should not flicker meanwhile.
            let values = if is_of_job { std::mem::take(&mut self.record.values) } else { Values::default() };
            self.record = Record { job: Some(Arc::clone(state.job())), values, ..Record::default() };
        }

        let (job, cancel) = (Arc::clone(state.job()), Cancel::default());
        let mut settings = state.settings.with_share_of_budget(share_of_budget);
        settings.refine |= start.is_some();
        sampler.clone_into(&mut settings.tsp.sampler);
        self.last_id += 1;
        self.active = Some(Active {
            job: Arc::clone(&job),
            settings: state.settings.clone(),
            goal,
            cancel: cancel.clone(),
            started: Instant::now(),
            earlier_seconds: self.record.seconds,
            has_undo_step: matches!(goal, Goal::AfterEdit | Goal::OpusOnly),
            was_stopped: false,
        });
        self.solver.submit(Task { id: self.last_id, job, settings, start, cancel, opus_only: goal == Goal::OpusOnly });
    }

    /// Asks the run to end. Its best marker still arrives.
    pub fn stop(&mut self) {
        if let Some(active) = &mut self.active {
            active.was_stopped = true;
            active.cancel.cancel();
        }
    }

    /// Ends the run and ignores whatever it still sends.
    pub fn abandon(&mut self) {
        self.active.take().inspect(|active| active.cancel.cancel());
        self.record.stages.retain(|_, status| !matches!(status, Status::Running(_)));
    }

    pub fn forget(&mut self) {
        self.abandon();
        (self.record, self.past) = Default::default();
    }

    /// Takes the messages that wait. Returns why the run failed, if it just did.
    pub fn receive(&mut self, document: &mut Document) -> Result<(), Error> {
        for _ in 0..self.solver.messages.len() {
            let Ok((id, message)) = self.solver.messages.try_recv() else { break };
            let Some(active) = self.active.as_mut().filter(|_| id == self.last_id) else { continue };
            match message {
                Message::Event(Event::Best { marker, stage, at }) => {
                    let judged = Judged::of_run(&active.job, marker);
                    let seconds = active.earlier_seconds + at.as_secs_f64();
                    self.record.curve.push([seconds, 100.0 * judged.efficiency()]);
                    // Boxes in columns are better than nothing, but would flicker between two real markers.
                    if stage != Stage::FirstMarker || document.state().marker().is_none() {
                        active.hand_over(judged, document);
                    }
                }
                Message::Event(event) => self.record.take(event, &active.job),
                Message::Ended(result) => return self.end(result, document),
            }
        }
        if let Some(active) = &self.active {
            self.record.seconds = active.seconds();
        }
        Ok(())
    }

    fn end(&mut self, result: Result<Marker, Error>, document: &mut Document) -> Result<(), Error> {
        let Some(mut active) = self.active.take() else { return Ok(()) };
        self.abandon();
        self.record.seconds = active.seconds();
        let judged = Judged::of_run(&active.job, Arc::new(result?));
        active.hand_over(judged.clone(), document);
        self.past.add(PastRun {
            number: 0,
            judged,
            seconds: self.record.seconds,
            settings: active.settings,
            goal: active.goal,
            was_stopped: active.was_stopped,
            thumbnail: Default::default(),
            summary: Default::default(),
        });
        Ok(())
    }
}

impl Drop for Runs {
    fn drop(&mut self) {
        self.abandon();
    }
}

impl Active {
    fn seconds(&self) -> f64 {
        self.earlier_seconds + self.started.elapsed().as_secs_f64()
    }

    /// All of a run's markers undo as one step.
    fn hand_over(&mut self, judged: Judged, document: &mut Document) {
        if std::mem::replace(&mut self.has_undo_step, true) {
            document.amend_marker(judged);
        } else {
            document.end_gesture();
            document.edit(|state| state.set_marker(judged));
            document.end_gesture();
        }
    }
}
