//! A run's events as text on stderr: a bar on a terminal, else a line for each stage.

use std::io::IsTerminal;

use indicatif::{ProgressBar, ProgressStyle};

use super::terminal::say;
use super::wording::worded;
use crate::model::Job;
use crate::pipeline::Event;

const BAR_STEPS: u64 = 1000;

pub(super) struct Progress<'a> {
    job: &'a Job,
    bar: ProgressBar,
    /// The best marker's figures.
    figures: String,
    logs_stages: bool,
}

impl<'a> Progress<'a> {
    /// When `quiet`, only notes are shown.
    pub fn new(job: &'a Job, quiet: bool) -> Self {
        let on_terminal = std::io::stderr().is_terminal();
        let bar = if on_terminal && !quiet { ProgressBar::new(BAR_STEPS) } else { ProgressBar::hidden() };
        if let Ok(style) = ProgressStyle::with_template("{prefix:18} {bar:24} {msg}") {
            bar.set_style(style);
        }
        Self { job, bar, figures: String::new(), logs_stages: !on_terminal && !quiet }
    }

    pub fn show(&mut self, event: Event) {
        let figures = &mut self.figures;
        match event {
            Event::Started(stage) => {
                self.bar.set_prefix(stage.title());
                self.bar.set_position(0);
            }
            Event::Progress(_, share) => self.bar.set_position((share * BAR_STEPS as f32) as u64),
            Event::Best { marker, .. } => {
                *figures = format!(
                    "{}, {:.2}%",
                    marker.extent(self.job, |length| self.job.unit.show(length)),
                    100.0 * marker.efficiency(self.job)
                );
                self.bar.set_message(figures.clone());
            }
            Event::Finished { stage, took, .. } if self.logs_stages => {
                say(&format!("{:18} {:7.3} s   {figures}", stage.title(), took.as_secs_f64()));
            }
            Event::Note(note) => self.bar.suspend(|| say(&format!("note: {}", worded(&note)))),
            _ => {}
        }
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
