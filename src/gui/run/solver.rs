//! The solver's thread. It shares nothing with the window but two channels and a cancel flag.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use crossbeam_channel::{Receiver, Sender};

use crate::model::{Cancel, Error, Job, Marker};
use crate::pipeline::{Event, Pipeline, Request, Settings, Sink, Stage};
use crate::project::Judged;

const CHANNEL_CAPACITY: usize = 4096;
/// Frames and progress are dropped once this many messages wait, which leaves room for every result.
const BACKLOG_FOR_DROPPING: usize = 1024;
const BACKLOG_FOR_DROPPING_FRAMES: usize = 64;
/// A replay of more copies than this would cost the search too much time and memory.
pub(in crate::gui) const MOST_COPIES_RECORDED: usize = 2000;

/// What runs a request. Tests put a failing one in place of [`Pipeline::run`].
pub(in crate::gui) type Engine = fn(&mut Pipeline, Request, &dyn Sink) -> Result<Marker, Error>;

pub(super) struct Task {
    pub id: u64,
    pub job: Arc<Job>,
    pub settings: Settings,
    pub start: Option<Judged>,
    pub cancel: Cancel,
    /// Ends where refining would begin. The settings stay as they are, so the cached stages still hold.
    pub opus_only: bool,
}

pub(super) enum Message {
    Event(Event),
    Ended(Result<Marker, Error>),
}

pub(super) struct Solver {
    tasks: Sender<Task>,
    /// Each with its task's id.
    pub messages: Receiver<(u64, Message)>,
}

impl Solver {
    /// The thread ends when this is dropped and its task is done.
    pub fn spawn(engine: Engine) -> Self {
        let (tasks, waiting) = crossbeam_channel::unbounded();
        let (sender, messages) = crossbeam_channel::bounded(CHANNEL_CAPACITY);
        std::thread::spawn(move || serve(engine, &waiting, &sender));
        Self { tasks, messages }
    }

    pub fn submit(&self, task: Task) {
        // The thread outlives this sender, since it catches every panic.
        self.tasks.send(task).ok();
    }
}

fn serve(engine: Engine, waiting: &Receiver<Task>, sender: &Sender<(u64, Message)>) {
    let mut pipeline = Pipeline::default();
    while let Ok(task) = waiting.recv() {
        // A dragged slider asks for many runs, and only the last is wanted.
        let task = waiting.try_iter().last().unwrap_or(task);
        let start = task.start.as_ref().map(Judged::marker);
        let (job, settings, cancel) = (&*task.job, &task.settings, &task.cancel);
        let request = Request { job, settings, start, cancel, started: Instant::now() };
        let copies: u64 = job.pieces.iter().fold(0, |sum, piece| job.copies_of(piece).saturating_add(sum));
        let sink = ChannelSink { task: &task, sender, records: copies <= MOST_COPIES_RECORDED as u64 };
        let result = catch_unwind(AssertUnwindSafe(|| engine(&mut pipeline, request, &sink))).unwrap_or_else(|panic| {
            pipeline = Pipeline::default();
            let cause = format!("the search failed: {}", crate::gui::wording::panic_text(&*panic));
            Err(Error::new(cause, "Your job is unchanged; try another seed or other parameters"))
        });
        sender.send((task.id, Message::Ended(result))).ok();
    }
}

struct ChannelSink<'a> {
    task: &'a Task,
    sender: &'a Sender<(u64, Message)>,
    records: bool,
}

impl Sink for ChannelSink<'_> {
    fn emit(&self, event: Event) {
        let is_dropped = match event {
            Event::Live(_) => self.sender.len() >= BACKLOG_FOR_DROPPING_FRAMES,
            Event::Progress(..) | Event::Energy { .. } => self.sender.len() >= BACKLOG_FOR_DROPPING,
            Event::Started(Stage::Refining) | Event::Finished { stage: Stage::Refining, .. } if self.task.opus_only => {
                self.task.cancel.cancel();
                true
            }
            _ => false,
        };
        if !is_dropped && self.sender.send((self.task.id, Message::Event(event))).is_err() {
            // The window has closed.
            self.task.cancel.cancel();
        }
    }

    fn wants_frames(&self) -> bool {
        self.records
    }
}
