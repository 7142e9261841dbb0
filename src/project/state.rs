//! A project as the window holds it. Clones are cheap, so each undo step is one.

use std::path::PathBuf;
use std::sync::Arc;

use super::Project;
use crate::import::{self, ImportOptions, Loaded, Sample};
use crate::model::{Breach, Error, Job, Marker, verify};
use crate::pipeline::Settings;

#[derive(Clone)]
pub(crate) struct State {
    job: Arc<Job>,
    pub settings: Settings,
    /// The last marker made, which is stale once the job differs from its own.
    marker: Option<Verified>,
    /// The import that gave all of the job's pieces, if it can be repeated. It is not saved.
    pub origin: Option<Arc<Origin>>,
}

/// A marker and the job for which it passed the verifier. Its placements are in the order of the job's copies.
#[derive(Clone)]
pub(crate) struct Verified {
    job: Arc<Job>,
    marker: Arc<Marker>,
    efficiency: f64,
}

/// Pattern files and how they are read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Origin {
    pub source: Source,
    pub options: ImportOptions,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    Files(Vec<PathBuf>),
    Sample(Sample),
}

impl State {
    pub fn new(job: Job, settings: Settings) -> Self {
        Self { job: Arc::new(job), settings, marker: None, origin: None }
    }

    /// With the file's marker if it passes the verifier; otherwise with the reason why it was set aside.
    pub fn of_project(project: Project) -> (Self, Option<Breach>) {
        let mut state = Self::new(project.job, project.settings);
        let verdict = project.marker.map(|marker| Verified::checked(&state.job, marker)).transpose();
        state.marker = verdict.clone().ok().flatten();
        (state, verdict.err())
    }

    /// A stale marker is left out.
    pub fn to_project(&self) -> Project {
        let marker = self.marker().map(|verified| verified.marker().clone());
        Project { job: Job::clone(&self.job), settings: self.settings.clone(), marker }
    }

    pub fn job(&self) -> &Arc<Job> {
        &self.job
    }

    /// The marker, if it is of the job as it stands.
    pub fn marker(&self) -> Option<&Verified> {
        self.marker.as_ref().filter(|verified| Arc::ptr_eq(&verified.job, &self.job))
    }

    /// The marker, if the job has been edited since it was made.
    pub fn stale_marker(&self) -> Option<&Verified> {
        self.marker.as_ref().filter(|_| self.marker().is_none())
    }

    pub fn set_job(&mut self, job: Job) {
        if job != *self.job {
            self.job = Arc::new(job);
            self.marker.take().into_iter().for_each(|verified| self.set_marker(verified));
        }
    }

    pub fn set_marker(&mut self, mut verified: Verified) {
        if self.has_job(&verified.job) {
            verified.job = Arc::clone(&self.job);
        }
        self.marker = Some(verified);
    }

    /// Goes back to an earlier marker and to the job that it was made for.
    pub fn restore(&mut self, verified: Verified) {
        self.job = Arc::clone(&verified.job);
        self.marker = Some(verified);
    }

    /// Whether a marker of `other` is a marker of this job.
    pub fn has_job(&self, other: &Job) -> bool {
        Self::same_markers(&self.job, other)
    }

    /// Whether the jobs are equal, but perhaps for an assumed width that has since been confirmed.
    pub fn same_markers(first: &Job, second: &Job) -> bool {
        if std::ptr::eq(first, second) || first.fabric.width_assumed == second.fabric.width_assumed {
            return std::ptr::eq(first, second) || first == second;
        }
        let mut first = first.clone();
        first.fabric.width_assumed = second.fabric.width_assumed;
        first == *second
    }

    /// Compares by identity, so it is quick enough for every frame.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let address = |state: &Self| state.marker.as_ref().map(|verified| Arc::as_ptr(&verified.marker));
        Arc::ptr_eq(&self.job, &other.job) && self.settings == other.settings && address(self) == address(other)
    }
}

impl Verified {
    fn checked(job: &Arc<Job>, mut marker: Marker) -> Result<Self, Breach> {
        verify(job, &marker)?;
        marker.placements.sort_by_key(|placement| (placement.copy.bundle, placement.copy));
        Ok(Self::of_run(job, Arc::new(marker)))
    }

    /// Only for a marker that the pipeline has verified: a run's best, Opus Incertum's, or its result.
    pub fn of_run(job: &Arc<Job>, marker: Arc<Marker>) -> Self {
        Self { job: Arc::clone(job), efficiency: marker.efficiency(job), marker }
    }

    pub fn job(&self) -> &Arc<Job> {
        &self.job
    }

    pub fn marker(&self) -> &Marker {
        &self.marker
    }

    /// From 0 to 1.
    pub fn efficiency(&self) -> f64 {
        self.efficiency
    }
}

impl Origin {
    pub fn new(source: Source) -> Self {
        Self { source, options: ImportOptions::default() }
    }

    pub fn read(&self) -> Result<Loaded, Error> {
        match &self.source {
            Source::Files(paths) => import::read_files(paths, &self.options),
            Source::Sample(sample) => import::read_bytes(sample.file_name, sample.bytes, &self.options),
        }
    }

    pub fn paths(&self) -> &[PathBuf] {
        match &self.source {
            Source::Files(paths) => paths,
            Source::Sample(_) => &[],
        }
    }
}
