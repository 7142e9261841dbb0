//! Plays a run's stages at the eye's pace while the solver goes ahead, and then follows its search.

use super::run::{Recording, Runs};
use crate::pipeline::{Budget, Frame, Stage};

/// Each with the seconds that it is shown for.
const ACTS: [(Stage, f64); 4] = [
    (Stage::GreedyPacking, 1.9),
    (Stage::RectanglePacking, 1.5),
    (Stage::LocalOptimisation, 1.3),
    (Stage::Relocation, 0.7),
];
/// In a short run the acts are hurried, so that they take no more of its time than this.
const MOST_OF_THE_RUN: f64 = 0.55;
/// The search moves pieces far faster than they can be followed, so the view takes a look at it this often.
const SECONDS_BETWEEN_LOOKS: f64 = 0.9;
/// A look takes the tidiest of this many latest frames, since the search often stirs the pieces up on purpose.
const FRAMES_OF_A_LOOK: usize = 24;

#[derive(Default)]
pub(super) struct Show {
    /// The number of the run that it was last started for.
    run: u64,
    is_on: bool,
    /// How far the acts have been played.
    seconds: f64,
    /// The last look at the search, and the seconds since.
    look: Option<(Frame, f64)>,
}

impl Show {
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    pub fn end(&mut self) {
        self.is_on = false;
    }

    /// It starts with each run if it `is_wanted`, and ends with that, so the result is never kept waiting.
    /// Returns whether it has just started.
    pub fn advance(&mut self, seconds: f64, runs: &Runs, is_wanted: bool) -> bool {
        let Some(run) = runs.watchable().filter(|_| is_wanted) else {
            self.end();
            return false;
        };
        if run.number != self.run {
            let seconds = if run.starts_afresh { 0.0 } else { f64::INFINITY };
            *self = Self { run: run.number, is_on: true, seconds, look: None };
            return run.starts_afresh;
        }
        let recording = &runs.record.recording;
        let Some(last) = recording.frames().last().filter(|_| self.is_on) else { return false };
        let all_acts: f64 = ACTS.iter().map(|(_, seconds)| seconds).sum();
        self.seconds += match run.budget {
            Budget::Seconds(allowed) => seconds * (all_acts / (MOST_OF_THE_RUN * allowed)).clamp(1.0, 100.0),
            Budget::Work(_) => seconds,
        };
        if self.frame_of_act(recording).is_none() {
            match &mut self.look {
                Some((_, age)) if *age < SECONDS_BETWEEN_LOOKS => *age += seconds,
                look => {
                    let latest = recording.frames().iter().rev().take(FRAMES_OF_A_LOOK);
                    let tidiest =
                        latest.filter(|frame| frame.stage == Stage::Refining).min_by_key(|frame| frame.colliding.len());
                    *look = Some((tidiest.unwrap_or(last).clone(), 0.0));
                }
            }
        }
        false
    }

    /// `None` until the run has something to show.
    pub fn frame<'a>(&'a self, recording: &'a Recording) -> Option<&'a Frame> {
        self.frame_of_act(recording).or(self.look.as_ref().map(|(frame, _)| frame))
    }

    /// Whether it waits for Opus Incertum, with the pieces off the fabric.
    pub fn is_opening(&self) -> bool {
        self.is_on && self.seconds == 0.0
    }

    /// A stage in which nothing moved is left out.
    fn frame_of_act<'a>(&self, recording: &'a Recording) -> Option<&'a Frame> {
        let mut left = self.seconds;
        for (stage, frames) in recording.stages().into_iter().filter(|(_, frames)| frames.len() > 1) {
            let &(_, seconds) = ACTS.iter().find(|(act, _)| *act == stage)?;
            if left < seconds {
                return recording.frames().get(frames.start + (left / seconds * frames.len() as f64) as usize);
            }
            left -= seconds;
        }
        None
    }
}

/// What happens in a stage, as a clause to follow its title.
pub(super) fn caption(stage: Stage) -> &'static str {
    match stage {
        Stage::FirstMarker | Stage::NoFit | Stage::Distances | Stage::Clustering | Stage::Filtering => {
            "finding how each piece fits against each other one"
        }
        Stage::GreedyPacking => "pieces orbit one another, and settle into tight clusters",
        Stage::RectanglePacking => "the clusters' boxes drop onto the fabric",
        Stage::LocalOptimisation => "the boxes open, and the pieces slide together",
        Stage::Relocation => "the last pieces move into gaps",
        Stage::Refining => "the search shortens the fabric, and parts the pieces that overlap",
    }
}
