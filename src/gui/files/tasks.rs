//! Work on other threads, so that no disk and no dialog ever holds up the window.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::JoinHandle;

use crossbeam_channel::{Receiver, Sender};
use egui::Context;

use crate::diagnostics::error_of_panic;
use crate::model::Error;

type Work = Box<dyn FnOnce() + Send>;

/// Each task ends in an `Outcome` or an error, which the window's thread picks up.
pub(super) struct Tasks<Outcome> {
    context: Context,
    sender: Sender<(&'static str, Result<Outcome, Error>)>,
    outcomes: Receiver<(&'static str, Result<Outcome, Error>)>,
    /// What each unfinished task does, in a word for the user; empty for one that goes unmentioned.
    pending: Vec<&'static str>,
    writer: Option<(Sender<Work>, JoinHandle<()>)>,
}

impl<Outcome: Send + 'static> Tasks<Outcome> {
    pub fn new(context: &Context) -> Self {
        let (sender, outcomes) = crossbeam_channel::unbounded();
        let (queue, queued) = crossbeam_channel::unbounded::<Work>();
        let thread = std::thread::spawn(move || queued.into_iter().for_each(|work| work()));
        Self { context: context.clone(), sender, outcomes, pending: Vec::new(), writer: Some((queue, thread)) }
    }

    /// Runs `work` on a thread of its own.
    pub fn spawn(&mut self, doing: &'static str, work: impl FnOnce() -> Result<Outcome, Error> + Send + 'static) {
        std::thread::spawn(self.wrapped(doing, work));
    }

    /// Runs `work` after every earlier write, so that the last state saved is the one that stays.
    pub fn write(&mut self, doing: &'static str, work: impl FnOnce() -> Result<Outcome, Error> + Send + 'static) {
        let work = self.wrapped(doing, work);
        if let Some((queue, _)) = &self.writer {
            queue.send(work).ok();
        }
    }

    pub fn next_outcome(&mut self) -> Option<Result<Outcome, Error>> {
        let (doing, outcome) = self.outcomes.try_recv().ok()?;
        if let Some(index) = self.pending.iter().position(|pending| *pending == doing) {
            self.pending.remove(index);
        }
        Some(outcome)
    }

    pub fn pending(&self) -> &[&'static str] {
        &self.pending
    }

    fn wrapped(&mut self, doing: &'static str, work: impl FnOnce() -> Result<Outcome, Error> + Send + 'static) -> Work {
        self.pending.push(doing);
        let (sender, context) = (self.sender.clone(), self.context.clone());
        Box::new(move || {
            sender.send((doing, caught(work))).ok();
            context.request_repaint();
        })
    }
}

/// The result of `work`, with a panic as an error.
pub(super) fn caught<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        Err(error_of_panic("the file could not be handled", &*panic, "Your project is unchanged"))
    })
}

impl<Outcome> Drop for Tasks<Outcome> {
    /// Lets the writes finish.
    fn drop(&mut self) {
        if let Some((queue, thread)) = self.writer.take() {
            drop(queue);
            thread.join().ok();
        }
    }
}
