//! A project as the window holds it. Clones are cheap, so each undo step is one.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Judged, Project};
use crate::import::{self, ImportOptions, Loaded, Sample};
use crate::model::{Breach, Error, Job, Marker, MaterialChoice};
use crate::pipeline::Settings;

#[derive(Clone)]
pub(crate) struct State {
    job: Arc<Job>,
    pub settings: Settings,
    /// The last one made for each material, which is stale once the job differs from its own.
    markers: Vec<Judged>,
    /// The import that gave all of the job's pieces, if it can be repeated. It is not saved.
    pub origin: Option<Arc<Origin>>,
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
        Self { job: Arc::new(job), settings, markers: Vec::new(), origin: None }
    }

    /// The file's markers are judged. One that is not even of this order is set aside, and the reason returned.
    pub fn of_project(project: Project) -> (Self, Option<Breach>) {
        let (mut state, mut set_aside) = (Self::new(project.job, project.settings), None);
        let others = project.other_markers.into_iter().map(|(material, marker)| {
            let mut job = Job::clone(&state.job);
            job.choose_material(MaterialChoice::Only(material));
            (Arc::new(job), marker)
        });
        let all: Vec<_> = others.chain(project.marker.map(|marker| (Arc::clone(&state.job), marker))).collect();
        for (job, mut marker) in all {
            marker.placements.sort_by_key(|placement| (placement.copy.bundle, placement.copy));
            let judged = Judged::new(&job, marker);
            match judged.breach().filter(|_| !judged.can_be_shown()) {
                Some(breach) => set_aside = Some(breach.clone()),
                None => state.set_marker(judged),
            }
        }
        (state, set_aside)
    }

    /// Stale markers are left out.
    pub fn to_project(&self) -> Project {
        let other = |judged: Judged| match &judged.job().order.material {
            choice @ MaterialChoice::Only(material) if *choice != self.job.order.material => {
                Some((material.clone(), judged.marker().clone()))
            }
            _ => None,
        };
        Project {
            job: Job::clone(&self.job),
            settings: self.settings.clone(),
            marker: self.marker().map(|judged| judged.marker().clone()),
            other_markers: self.markers_by_material().into_iter().flatten().filter_map(other).collect(),
        }
    }

    pub fn job(&self) -> &Arc<Job> {
        &self.job
    }

    /// The marker, valid or not, if it is of the job as it stands.
    pub fn marker(&self) -> Option<&Judged> {
        self.markers.iter().find(|judged| Arc::ptr_eq(judged.job(), &self.job))
    }

    /// This material's marker, if the job has been edited since it was made.
    pub fn stale_marker(&self) -> Option<&Judged> {
        self.last_marker_of(&self.job).filter(|_| self.marker().is_none())
    }

    /// For each material that the order needs, its marker unless that is missing or stale.
    pub fn markers_by_material(&self) -> Vec<Option<Judged>> {
        self.job.by_material().into_iter().map(|job| self.last_marker_of(&job)?.carried_to(&Arc::new(job))).collect()
    }

    pub fn set_job(&mut self, job: Job) {
        if job != *self.job {
            self.job = Arc::new(job);
            self.last_marker_of(&self.job).cloned().into_iter().for_each(|judged| self.set_marker(judged));
        }
    }

    pub fn set_marker(&mut self, judged: Judged) {
        self.markers.retain(|other| other.job().order.material != judged.job().order.material);
        self.markers.push(judged.carried_to(&self.job).unwrap_or(judged));
    }

    /// Goes back to an earlier marker and to the job that it was made for.
    pub fn restore(&mut self, judged: Judged) {
        self.job = Arc::clone(judged.job());
        self.set_marker(judged);
    }

    /// Compares by identity, so it is quick enough for every frame.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let address = |judged: &Judged| std::ptr::from_ref(judged.marker());
        let has_same_markers = self.markers.iter().map(address).eq(other.markers.iter().map(address));
        Arc::ptr_eq(&self.job, &other.job) && self.settings == other.settings && has_same_markers
    }

    fn last_marker_of(&self, job: &Job) -> Option<&Judged> {
        self.markers.iter().find(|judged| judged.job().order.material == job.order.material)
    }
}

impl Project {
    /// With a run's job, settings and marker. The other materials keep their markers where those still hold.
    pub fn after_run(&self, job: &Job, settings: &Settings, marker: &Marker) -> Self {
        let (mut state, _) = State::of_project(self.clone());
        state.set_job(job.clone());
        let other_markers = state.to_project().other_markers;
        Self { other_markers, ..Self::new(job.clone(), settings.clone(), Some(marker.clone())) }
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
