//! A run that has ended, kept with the project for comparing and going back to.

use std::sync::Arc;

use super::CheckedMarker;
use crate::model::{LayId, Project};
use crate::pipeline::Settings;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct KeptRun {
    /// Counted from 1 over all lays.
    pub number: usize,
    pub lay: LayId,
    /// As it was when the run ended, with the run's marker on the lay.
    pub project: Arc<Project>,
    pub settings: Settings,
    pub kind: RunKind,
    pub seconds: f64,
    pub was_stopped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RunKind {
    Whole,
    Continued,
    /// It ended with Opus Incertum's marker for a chosen partition.
    Unrefined,
    /// It moved only the pieces that the user had selected.
    Partial,
    /// No run ended with it, as with one laid by hand. It was kept when another was about to replace it.
    Replaced,
}

impl KeptRun {
    /// Whether its lay is still in the project. A new lay can get the id of one that was removed.
    pub fn belongs_to(&self, now: &Project) -> bool {
        let material = |project: &Project| project.lay(self.lay).map(|lay| project.fabric_of(lay).material.clone());
        self.project.unit == now.unit && material(now).is_some() && material(now) == material(&self.project)
    }

    /// Its marker with the verifier's word on it, unless none of its pieces is left.
    pub fn checked(&self) -> Option<CheckedMarker> {
        let lay = self.project.lay(self.lay)?;
        let job = Arc::new(self.project.job(lay));
        CheckedMarker::new(&job, &job.copies().ok()?, lay.marker.as_ref()?)
    }
}
