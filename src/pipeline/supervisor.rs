//! Runs a search on a thread of its own, so that neither a panic nor a step that cannot be interrupted, such as the
//! table of two very jagged outlines, reaches the caller. Every front nests through this.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use super::{Event, Pipeline, Request, Settings, Sink, Stage};
use crate::diagnostics::error_of_panic;
use crate::model::{Cancel, Control, Error, ErrorKind, Job, Marker, WarningKind, length_breach, message};

/// Past its time or after a cancel, the search has this and a share of the reserve to verify its last marker.
const GRACE: Duration = Duration::from_millis(75);
const RESERVE_FOR_GRACE: f64 = 0.3;
const POLLING_INTERVAL: Duration = Duration::from_millis(20);

/// What runs a request. Tests put a failing or a stuck one in place of [`Pipeline::run`].
type Engine = fn(&mut Pipeline, Request, &dyn Sink) -> Result<Marker, Error>;

/// A [`Request`] that owns its parts.
#[derive(Clone)]
pub(crate) struct Task {
    pub job: Arc<Job>,
    pub settings: Settings,
    pub start: Option<Arc<Marker>>,
    pub skips_opus: bool,
    pub last_stage: Stage,
    pub longest_refining: Option<Duration>,
    /// Whether to make the frames of the replay and of the live search.
    pub wants_frames: bool,
    pub cancel: Cancel,
    pub started: Instant,
}

/// Keep one from run to run, and the stages of a job that is nested again are cached.
pub(crate) struct Supervisor {
    engine: Engine,
    /// An overdue search holds the lock until it ends.
    pipeline: Arc<Mutex<Pipeline>>,
    last_job: Option<Arc<Job>>,
}

enum Report {
    Event(Event),
    Ended(Result<Marker, Error>),
}

/// Finds a short marker, which has passed the verifier. On `cancel` it returns the best so far.
pub fn nest(job: &Job, settings: &Settings, cancel: &Cancel) -> Result<Marker, Error> {
    let task = Task::new(Arc::new(job.clone()), settings.clone(), cancel.clone());
    let marker = Supervisor::default().run(&task, &mut |_| ())?;
    check_fit(job, &marker).map(|()| marker)
}

/// Says so if the best marker of a run is longer than the job allows, or leaves copies in the tray.
pub(crate) fn check_fit(job: &Job, marker: &Marker) -> Result<(), Error> {
    if let Some(shortfall) = job.shortfall(marker) {
        let remedy = match job.fabric.is_split_roll() {
            true => "Raise the greatest length, so that one marker holds what must lie together",
            false => "Add to the stock, order fewer garments, or search for longer",
        };
        return Err(job.error(ErrorKind::Impossible, format!("the order does not fit: {shortfall}"), remedy));
    }
    let Some(breach) = length_breach(job, marker) else { return Ok(()) };
    let remedy = message![
        "Search for longer, order fewer garments, allow a longer marker, or lay several with ",
        Control::Split
    ];
    Err(job.error(ErrorKind::Impossible, message!["the order does not fit: ", breach.message()], remedy))
}

impl Task {
    /// A whole run from scratch, whose time begins now.
    pub fn new(job: Arc<Job>, settings: Settings, cancel: Cancel) -> Self {
        let (start, last_stage, longest_refining) = (None, Stage::Refining, None);
        Self {
            job,
            settings,
            start,
            skips_opus: false,
            last_stage,
            longest_refining,
            wants_frames: false,
            cancel,
            started: Instant::now(),
        }
    }

    fn request(&self) -> Request<'_> {
        let Self { job, settings, start, cancel, started, .. } = self;
        let Self { skips_opus, last_stage, longest_refining, .. } = *self;
        let start = start.as_deref().filter(|marker| !marker.placements.is_empty());
        Request { job, settings, start, skips_opus, last_stage, longest_refining, cancel, started: *started }
    }
}

impl Default for Supervisor {
    fn default() -> Self {
        Self::with_engine(Pipeline::run)
    }
}

impl Supervisor {
    pub fn with_engine(engine: Engine) -> Self {
        Self { engine, pipeline: Arc::default(), last_job: None }
    }

    /// Hands each event to `watch` on the calling thread, and returns the shortest marker that passed the verifier.
    /// That may still be too long: see [`check_fit`]. An overdue search is left to end by itself.
    pub fn run(&mut self, task: &Task, watch: &mut dyn FnMut(Event)) -> Result<Marker, Error> {
        task.settings.check()?;
        let (job, settings) = (&task.job, &task.settings);
        log::info!("nesting {} copies of {:?} on {:?} with {settings:?}", job.copy_count(), job.name, job.fabric);
        let outcome = await_marker(task, &self.spawn(task), watch);
        match &outcome {
            Ok(marker) => log::info!("the marker is {} long", job.unit.show(marker.length)),
            Err(error) => log::warn!("the run failed: {error}"),
        }
        outcome
    }

    fn spawn(&mut self, task: &Task) -> Receiver<Report> {
        let has_same_job = self.last_job.as_ref().is_some_and(|last| last.is_same_search(&task.job));
        if !has_same_job || self.pipeline.is_poisoned() {
            self.pipeline = Arc::default();
        }
        self.last_job = Some(Arc::clone(&task.job));
        let (engine, pipeline, task) = (self.engine, Arc::clone(&self.pipeline), task.clone());
        let (sender, reports) = crossbeam_channel::unbounded();
        std::thread::spawn(move || {
            let sink = ChannelSink { sender, wants_frames: task.wants_frames };
            let search = || engine(&mut pipeline.lock().unwrap_or_else(PoisonError::into_inner), task.request(), &sink);
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(search)).unwrap_or_else(|panic| {
                Err(error_of_panic("the search failed", &*panic, "Try another seed or other parameters"))
            });
            sink.sender.send(Report::Ended(outcome)).ok();
        });
        reports
    }
}

fn await_marker(task: &Task, reports: &Receiver<Report>, watch: &mut dyn FnMut(Event)) -> Result<Marker, Error> {
    let request = task.request();
    let grace = GRACE + request.reserve().mul_f64(RESERVE_FOR_GRACE);
    let time_ends = request.search_ends().map(|end| end + grace);
    let (mut best, mut patience_ends) = (None, None);
    loop {
        match reports.recv_timeout(POLLING_INTERVAL) {
            Ok(Report::Ended(outcome)) => return outcome,
            Ok(Report::Event(event)) => {
                log_event(&event);
                if let Event::Best { marker, .. } = &event {
                    best = Some(Arc::clone(marker));
                }
                watch(event);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(ErrorKind::Internal.error("the search ended without a result", "Nest again"));
            }
        }
        let now = Instant::now();
        patience_ends = patience_ends.or(task.cancel.is_cancelled().then(|| now + grace));
        let is_overdue = time_ends.into_iter().chain(patience_ends).any(|end| now >= end);
        if let Some(best) = best.take_if(|_| is_overdue && reports.is_empty()) {
            if !task.cancel.is_cancelled() {
                let text = "the time ran out during a step; this is the best marker so far";
                watch(Event::Note(WarningKind::Curtailed.warning(text)));
            }
            return Ok(Marker { search_seconds: task.started.elapsed().as_secs_f64(), ..Arc::unwrap_or_clone(best) });
        }
    }
}

fn log_event(event: &Event) {
    match event {
        Event::Finished { stage, took, reused: false } => log::info!("{} took {took:.3?}", stage.title()),
        Event::Best { marker, stage, .. } => log::debug!("{} found a length of {}", stage.title(), marker.length),
        Event::Note(note) => log::info!("{note}"),
        _ => {}
    }
}

struct ChannelSink {
    sender: Sender<Report>,
    wants_frames: bool,
}

impl Sink for ChannelSink {
    fn emit(&self, event: Event) {
        // Nobody listens to a search that is overdue.
        self.sender.send(Report::Event(event)).ok();
    }

    fn wants_frames(&self) -> bool {
        self.wants_frames
    }
}
