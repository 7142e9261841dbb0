//! Work on other threads, so that no disk and no dialog ever holds up the window.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::JoinHandle;

use crossbeam_channel::{Receiver, Sender};
use egui::Context;

use super::Files;
use crate::gui::wording::panic_text;
use crate::gui::workspace::Workspace;
use crate::model::Error;

/// What the window does with a task's outcome.
pub(super) type Reply = Box<dyn FnOnce(&mut Files, &mut Workspace) + Send>;
type Work = Box<dyn FnOnce() + Send>;

pub(super) struct Tasks {
    context: Context,
    sender: Sender<(&'static str, Reply)>,
    replies: Receiver<(&'static str, Reply)>,
    /// What each unfinished task does, in a word for the user; empty for one that goes unmentioned.
    pending: Vec<&'static str>,
    writer: Option<(Sender<Work>, JoinHandle<()>)>,
}

impl Tasks {
    pub fn new(context: &Context) -> Self {
        let (sender, replies) = crossbeam_channel::unbounded();
        let (queue, queued) = crossbeam_channel::unbounded::<Work>();
        let thread = std::thread::spawn(move || queued.into_iter().for_each(|work| work()));
        Self { context: context.clone(), sender, replies, pending: Vec::new(), writer: Some((queue, thread)) }
    }

    /// Runs `work` on a thread of its own, and later `then` on the window's.
    pub fn spawn<T: Send + 'static>(
        &mut self,
        doing: &'static str,
        work: impl FnOnce() -> Result<T, Error> + Send + 'static,
        then: impl FnOnce(Result<T, Error>, &mut Files, &mut Workspace) + Send + 'static,
    ) {
        std::thread::spawn(self.wrapped(doing, work, then));
    }

    /// Runs `work` after every earlier write, so that the last state saved is the one that stays.
    /// A failure becomes a message.
    pub fn write(
        &mut self,
        doing: &'static str,
        work: impl FnOnce() -> Result<(), Error> + Send + 'static,
        then: impl FnOnce(&mut Files, &mut Workspace) + Send + 'static,
    ) {
        let work = self.wrapped(doing, work, |outcome, files, workspace| match outcome {
            Ok(()) => then(files, workspace),
            Err(error) => workspace.messages.report(&error),
        });
        self.writer.as_ref().map(|(queue, _)| queue.send(work));
    }

    pub fn next_reply(&mut self) -> Option<Reply> {
        let (doing, reply) = self.replies.try_recv().ok()?;
        self.pending.iter().position(|pending| *pending == doing).map(|index| self.pending.remove(index));
        Some(reply)
    }

    pub fn pending(&self) -> &[&'static str] {
        &self.pending
    }

    fn wrapped<T: Send + 'static>(
        &mut self,
        doing: &'static str,
        work: impl FnOnce() -> Result<T, Error> + Send + 'static,
        then: impl FnOnce(Result<T, Error>, &mut Files, &mut Workspace) + Send + 'static,
    ) -> Work {
        self.pending.push(doing);
        let (sender, context) = (self.sender.clone(), self.context.clone());
        Box::new(move || {
            let outcome = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
                let cause = format!("the file could not be handled: {}", panic_text(&*panic));
                Err(Error::new(cause, "Your job is unchanged"))
            });
            sender.send((doing, Box::new(|files, workspace| then(outcome, files, workspace)))).ok();
            context.request_repaint();
        })
    }
}

impl Drop for Tasks {
    /// Lets the writes finish.
    fn drop(&mut self) {
        if let Some((queue, thread)) = self.writer.take() {
            drop(queue);
            thread.join().ok();
        }
    }
}
