//! What the window holds about stock outside the project: a photograph, remarks on a file, and a count of garments.

use std::sync::Arc;

use crossbeam_channel::Receiver;
use egui::ColorImage;

use crate::model::{Cancel, Error, HowMany, Job, LayId, WarningKind};
use crate::pipeline::{Event, Settings, Supervisor, Task};

#[derive(Default)]
pub(super) struct Stocktaking {
    /// The last that was opened.
    pub photo: Option<Arc<ColorImage>>,
    /// Shown in the stock's dialog, which would hide a message in the window.
    pub remarks: Vec<(WarningKind, String)>,
    pub count: Option<Count>,
}

/// The search for how many garments a lay's cloth gives.
pub(super) struct Count {
    pub lay: LayId,
    /// The lay's job when it was asked.
    pub job: Arc<Job>,
    /// The best so far.
    pub answer: Option<Result<HowMany, Error>>,
    /// Closed when the search has ended.
    answers: Option<Receiver<Result<HowMany, Error>>>,
    cancel: Cancel,
}

impl Count {
    pub fn start(lay: LayId, job: &Arc<Job>, settings: &Settings) -> Result<Self, Error> {
        let (ample, cancel) = (Arc::new(job.with_ample_order()?), Cancel::default());
        let (sender, answers) = crossbeam_channel::unbounded();
        let mut task = Task { skips_opus: true, ..Task::new(ample, settings.clone(), cancel.clone()) };
        task.settings.refine = true;
        std::thread::spawn(move || {
            let outcome = Supervisor::default().run(&task, &mut |event| {
                if let Event::Best { marker, .. } = event
                    && let Ok(answer) = task.job.answer_of(&marker)
                {
                    sender.send(Ok(answer)).ok();
                }
            });
            sender.send(outcome.and_then(|marker| task.job.answer_of(&marker))).ok();
        });
        Ok(Self { lay, job: Arc::clone(job), answer: None, answers: Some(answers), cancel })
    }

    pub fn is_running(&self) -> bool {
        self.answers.is_some()
    }

    pub fn stop(&self) {
        self.cancel.cancel();
    }

    pub fn receive(&mut self) {
        while let Some(answers) = &self.answers {
            match answers.try_recv() {
                Ok(answer) => self.answer = Some(answer),
                Err(error) if error.is_disconnected() => self.answers = None,
                Err(_) => return,
            }
        }
    }
}

impl Drop for Count {
    fn drop(&mut self) {
        self.stop();
    }
}
