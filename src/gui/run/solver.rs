//! The thread on which the window waits for the supervisor. It shares nothing with the window but two channels and a
//! cancel flag.

use crossbeam_channel::{Receiver, Sender};

use crate::model::{Error, Marker};
use crate::pipeline::{Event, Supervisor, Task};

const CHANNEL_CAPACITY: usize = 4096;
/// Frames and progress are dropped once this many reports wait, which leaves room for every result.
const BACKLOG_FOR_DROPPING: usize = 1024;
const BACKLOG_FOR_DROPPING_FRAMES: usize = 64;

pub(in crate::gui) enum Report {
    Event(Event),
    Ended(Result<Marker, Error>),
}

/// Tasks and their reports carry the run's number.
pub(in crate::gui) struct Solver {
    tasks: Sender<(u64, Task)>,
    pub reports: Receiver<(u64, Report)>,
}

impl Solver {
    /// The thread ends when this is dropped and its task is done.
    pub fn spawn(supervisor: Supervisor) -> Self {
        let (tasks, waiting) = crossbeam_channel::unbounded();
        let (sender, reports) = crossbeam_channel::bounded(CHANNEL_CAPACITY);
        std::thread::spawn(move || serve(supervisor, &waiting, &sender));
        Self { tasks, reports }
    }

    pub fn submit(&self, number: u64, task: Task) {
        // The thread outlives this sender, since the supervisor catches every panic.
        self.tasks.send((number, task)).ok();
    }
}

fn serve(mut supervisor: Supervisor, waiting: &Receiver<(u64, Task)>, sender: &Sender<(u64, Report)>) {
    while let Ok(next) = waiting.recv() {
        // A dragged slider asks for many runs, and only the last is wanted.
        let (number, task) = waiting.try_iter().last().unwrap_or(next);
        let outcome = supervisor.run(&task, &mut |event| {
            let is_dropped = match event {
                Event::Live(_) => sender.len() >= BACKLOG_FOR_DROPPING_FRAMES,
                Event::Progress(..) | Event::Energy { .. } => sender.len() >= BACKLOG_FOR_DROPPING,
                _ => false,
            };
            if !is_dropped && sender.send((number, Report::Event(event))).is_err() {
                // The window has closed.
                task.cancel.cancel();
            }
        });
        sender.send((number, Report::Ended(outcome))).ok();
    }
}
