use std::time::{Duration, Instant};

use super::{Budget, Settings, Stage};
use crate::model::{Cancel, Job, Marker, Piece};

/// What one run is asked to do.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub job: &'a Job,
    pub settings: &'a Settings,
    /// A marker to refine, in place of the one from Opus Incertum. Copies that it lacks are added after its end.
    pub start: Option<&'a Marker>,
    /// Refining starts from boxes in columns.
    pub skips_opus: bool,
    /// The run ends after this. Unlike a change of the settings, that keeps the cached stages valid.
    pub last_stage: Stage,
    /// Cuts refining short, but leaves Opus Incertum its share of the whole time.
    pub longest_refining: Option<Duration>,
    pub cancel: &'a Cancel,
    /// When the time budget began.
    pub started: Instant,
}

impl<'a> Request<'a> {
    /// A whole run from scratch, whose time begins now.
    #[cfg(any(test, feature = "bench"))]
    pub fn new(job: &'a Job, settings: &'a Settings, cancel: &'a Cancel) -> Self {
        Self {
            job,
            settings,
            start: None,
            skips_opus: false,
            last_stage: Stage::Refining,
            longest_refining: None,
            cancel,
            started: Instant::now(),
        }
    }

    /// The time kept back to verify and write the result, which costs by copies and by corners.
    pub(super) fn reserve(&self) -> Duration {
        let cost =
            |piece: &Piece| self.job.copies_of(piece) as f64 * (1e-4 + 1.5e-6 * piece.outline.points().len() as f64);
        let most = if let Budget::Seconds(seconds) = self.settings.budget { 0.5 * seconds } else { 60.0 };
        Duration::from_secs_f64(most.min(0.02 + self.job.pieces.iter().map(cost).sum::<f64>()))
    }

    pub(super) fn search_ends(&self) -> Option<Instant> {
        let Budget::Seconds(seconds) = self.settings.budget else { return None };
        Some(self.started + Duration::from_secs_f64(seconds).saturating_sub(self.reserve()))
    }
}
