//! Starts and stops runs, and takes what they find into the document.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::past::PastRuns;
use super::solver::{Report, Solver};
use super::{Goal, PastRun, Record, Status, Values};
use crate::model::{Cancel, Error, Job, LayId, Marker};
use crate::pipeline::{Budget, Event, Frame, Schedule, Settings, Stage, Supervisor, Task};
use crate::project::{Cause, CheckedMarker, Document, KeptRun, LayState, State};

/// A replay of more copies than this would cost the search too much time and memory.
pub(in crate::gui) const MOST_COPIES_RECORDED: u64 = 2000;

/// A slider asks for a run in every frame. One that is tuning gets this long to give its picture before the next.
const PATIENCE_WITH_TUNING: Duration = Duration::from_millis(400);

pub(in crate::gui) struct Runs {
    pub record: Record,
    pub past: PastRuns,
    /// Whether the view turns to each lay as its run starts.
    pub is_followed: bool,
    solver: Solver,
    active: Option<Active>,
    waiting: Option<Waiting>,
    last_number: u64,
}

/// The lays that are yet to be nested. Each one's job is taken when its turn comes, so it may be edited until then.
struct Waiting {
    schedule: Schedule<LayId>,
    goal: Goal,
    sampler: String,
}

struct Active {
    number: u64,
    lay: LayId,
    job: Arc<Job>,
    settings: Settings,
    goal: Goal,
    cancel: Cancel,
    started: Instant,
    /// The time of the runs that this one continues.
    earlier_seconds: f64,
    was_stopped: bool,
    /// Its own share of the settings' budget.
    budget: Budget,
}

/// A run that the user asked for, and may watch.
pub(in crate::gui) struct Watchable {
    pub number: u64,
    pub starts_afresh: bool,
    pub budget: Budget,
}

impl Default for Runs {
    fn default() -> Self {
        Self::with_supervisor(Supervisor::default())
    }
}

impl Runs {
    pub fn with_supervisor(supervisor: Supervisor) -> Self {
        let (record, past, solver) = (Record::default(), PastRuns::default(), Solver::spawn(supervisor));
        Self { record, past, is_followed: false, solver, active: None, waiting: None, last_number: 0 }
    }

    pub fn is_running(&self) -> bool {
        self.active.is_some() || self.waiting.is_some()
    }

    pub fn running_lay(&self) -> Option<LayId> {
        self.active.as_ref().map(|active| active.lay)
    }

    /// Whether the run is changing a lay's marker.
    pub fn is_nesting(&self) -> bool {
        self.is_running() && !self.active.as_ref().is_some_and(|active| matches!(active.goal, Goal::Tuning(_)))
    }

    pub fn is_nesting_afresh(&self) -> bool {
        self.active.as_ref().is_some_and(|active| active.goal == Goal::Afresh)
    }

    pub fn watchable(&self) -> Option<Watchable> {
        let active = self.active.as_ref().filter(|active| active.job.copy_count() <= MOST_COPIES_RECORDED)?;
        let starts_afresh = active.goal == Goal::Afresh;
        (starts_afresh || active.goal.continues()).then_some(Watchable {
            number: active.number,
            starts_afresh,
            budget: active.budget,
        })
    }

    /// Whether the record tells of this job.
    pub fn is_of(&self, job: &Job) -> bool {
        self.record.job.as_ref().is_some_and(|own| own.is_same_search(job))
    }

    /// Nests these lays in turn, in place of any that run or wait.
    pub fn start(&mut self, lays: &[LayId], goal: Goal, state: &State, sampler: &str) {
        if self.active.as_ref().is_none_or(|active| active.goal != goal || !matches!(goal, Goal::Tuning(_))) {
            self.abandon_all();
        }
        let jobs = lays.iter().filter_map(|&lay| Some((lay, &*state.lay(lay)?.job)));
        let schedule = Schedule::new(jobs, state.settings.budget, Instant::now());
        self.waiting = Some(Waiting { schedule, goal, sampler: sampler.to_owned() });
        self.start_next(state);
    }

    /// Starts the next lay that waits, unless one is running.
    pub fn start_next(&mut self, state: &State) {
        if self.waiting.is_some() && self.has_tuned() {
            self.abandon();
        }
        let Some(mut waiting) = self.waiting.take_if(|_| self.active.is_none()) else { return };
        let Some((lay, slot)) = waiting.schedule.find_map(|slot| Some((state.lay(slot.lay)?, slot))) else { return };
        let start = lay.marker.as_ref().filter(|_| waiting.goal.continues());
        self.prepare_record(lay, start);

        let mut task = slot.task(Task::new(Arc::clone(&lay.job), state.settings.clone(), Cancel::default()));
        task.start = start.map(|checked| Arc::clone(checked.marker()));
        task.last_stage = waiting.goal.last_stage();
        if let (Goal::Only(moving), Some(checked)) = (&waiting.goal, start) {
            task.job = Arc::new(with_others_pinned(checked, moving));
        }
        task.wants_frames = lay.job.copy_count() <= MOST_COPIES_RECORDED;
        task.settings.refine |= start.is_some();
        task.settings.tsp.sampler.clone_from(&waiting.sampler);
        self.last_number += 1;
        self.active = Some(Active {
            number: self.last_number,
            lay: lay.id,
            job: Arc::clone(&lay.job),
            settings: state.settings.clone(),
            goal: waiting.goal.clone(),
            cancel: task.cancel.clone(),
            started: task.started,
            earlier_seconds: self.record.seconds,
            was_stopped: false,
            budget: task.settings.budget,
        });
        self.solver.submit(self.last_number, task);
        self.waiting = Some(waiting).filter(|waiting| !waiting.schedule.is_done());
    }

    /// Whether the run is tuning a stage, and has given its picture or had its chance to.
    fn has_tuned(&self) -> bool {
        let Some(Active { goal: Goal::Tuning(stage), started, .. }) = &self.active else { return false };
        self.record.pictures.get(stage).is_some_and(|picture| !picture.is_outdated)
            || started.elapsed() > PATIENCE_WITH_TUNING
    }

    /// A run that continues from the record's last marker adds to the record.
    fn prepare_record(&mut self, lay: &LayState, start: Option<&CheckedMarker>) {
        let percent = start.map(|checked| 100.0 * checked.efficiency());
        let last_percent = self.record.curve.last().map(|[_, percent]| *percent);
        let is_of_job = self.is_of(&lay.job);
        if is_of_job && percent.is_some() && percent == last_percent {
            self.record.stages.remove(&Stage::Refining);
        } else {
            // Most values come again unchanged, and the views should not flicker meanwhile.
            let values = if is_of_job { std::mem::take(&mut self.record.values) } else { Values::default() };
            let mut pictures = std::mem::take(&mut self.record.pictures);
            pictures.retain(|_, _| self.record.lay == lay.id);
            pictures.values_mut().for_each(|picture| picture.is_outdated = true);
            self.record = Record { job: Some(Arc::clone(&lay.job)), values, pictures, ..Record::default() };
        }
        self.record.lay = lay.id;
    }

    /// Asks the run to end, and starts no further lay. Its best marker still arrives.
    pub fn stop(&mut self) {
        self.waiting = None;
        if let Some(active) = &mut self.active {
            active.was_stopped = true;
            active.cancel.cancel();
        }
    }

    /// Ends the run if its lay's job has been edited. The lays that wait still get their turns.
    pub fn abandon_if_outdated(&mut self, state: &State) {
        let is_outdated =
            |active: &Active| state.lay(active.lay).is_none_or(|lay| !lay.job.is_same_search(&active.job));
        if self.active.as_ref().is_some_and(is_outdated) {
            self.abandon();
        }
    }

    pub fn abandon_all(&mut self) {
        (self.waiting, self.is_followed) = (None, false);
        self.abandon();
    }

    /// Ends the run and ignores whatever it still sends.
    fn abandon(&mut self) {
        if let Some(active) = self.active.take() {
            active.cancel.cancel();
        }
        self.record.stages.retain(|_, status| !matches!(status, Status::Running(_)));
    }

    pub fn forget(&mut self) {
        self.abandon_all();
        (self.record, self.past) = Default::default();
    }

    /// Takes the reports that wait. Returns which lay's run failed and why, if one just did.
    pub fn receive(&mut self, document: &mut Document) -> Result<(), (LayId, Error)> {
        for _ in 0..self.solver.reports.len() {
            let Ok((number, report)) = self.solver.reports.try_recv() else { break };
            let Some(active) = self.active.as_ref().filter(|active| active.number == number) else { continue };
            match report {
                Report::Event(Event::Best { marker, stage, at }) => {
                    if stage == Stage::Refining {
                        self.record.take(Event::Picture(Frame::of_marker(stage, &marker, &active.job)), &active.job);
                    }
                    let checked = CheckedMarker::of_run(&active.job, marker);
                    let seconds = active.earlier_seconds + at.as_secs_f64();
                    self.record.curve.push([seconds, 100.0 * checked.efficiency()]);
                    // Boxes in columns are better than nothing, but would flicker between two real markers.
                    let has_marker = document.state().lay(active.lay).is_some_and(|lay| lay.marker.is_some());
                    if stage != Stage::FirstMarker || !has_marker {
                        active.hand_over(&checked, document);
                    }
                }
                Report::Event(event) => self.record.take(event, &active.job),
                Report::Ended(result) => return self.end(result, document),
            }
        }
        if let Some(active) = &self.active {
            self.record.seconds = active.seconds();
        }
        Ok(())
    }

    fn end(&mut self, result: Result<Marker, Error>, document: &mut Document) -> Result<(), (LayId, Error)> {
        let Some(active) = self.active.take() else { return Ok(()) };
        self.abandon();
        self.record.seconds = active.seconds();
        let checked = CheckedMarker::of_run(&active.job, Arc::new(result.map_err(|error| (active.lay, error))?));
        active.hand_over(&checked, document);
        if self.record.stages.contains_key(&Stage::Refining) {
            self.record
                .take(Event::Picture(Frame::of_marker(Stage::Refining, checked.marker(), &active.job)), &active.job);
        }
        if let Some(kind) = active.goal.kind() {
            let Active { lay, settings, was_stopped, .. } = active;
            let (project, seconds) = (Arc::clone(document.state().project()), self.record.seconds);
            self.past
                .add(PastRun::new(KeptRun { number: 0, lay, project, settings, kind, seconds, was_stopped }, checked));
        }
        Ok(())
    }
}

/// The marker's job, with every copy on it pinned but those that are to move.
fn with_others_pinned(checked: &CheckedMarker, moving: &[usize]) -> Job {
    let (job, placed) = (checked.job(), checked.numbers().iter().zip(&checked.marker().placements));
    let others = placed.filter(|(number, placed)| !moving.contains(number) && !job.is_pinned(placed));
    let pins = job.pins.iter().chain(others.map(|(_, placed)| placed)).copied().collect();
    Job::clone(job).with_pins(pins, &checked.marker().sheets)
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

    fn hand_over(&self, checked: &CheckedMarker, document: &mut Document) {
        let set_marker = |state: &mut State| state.set_marker_of_run(self.lay, checked);
        match self.goal {
            Goal::AfterEdit | Goal::OpusOnly => document.amend(set_marker),
            Goal::Afresh | Goal::Continue | Goal::Only(_) => document.change(Cause::Run(self.number), set_marker),
            Goal::Tuning(_) => {}
        }
    }
}
