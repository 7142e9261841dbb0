//! The front for other programs. It wraps the rooms' types, so that those stay free to change.

use std::path::{Path, PathBuf};

use crate::export::{self as exporting, Format};
use crate::import::ImportOptions;
use crate::model::{self, Cancel, Error, Unit};
use crate::pipeline;
use crate::project::{Inputs, Project};

/// All that a marker is made from: the pieces, the order, the fabric and its rules.
#[derive(Clone, Debug)]
pub struct Job {
    inner: model::Job,
    inputs: Inputs,
    allows_missing: bool,
}

/// A placement of every ordered copy of a [`Job`]. [`Format::Json`] lists the placements.
#[derive(Clone, Debug)]
pub struct Marker {
    inner: model::Marker,
    unit: Unit,
    efficiency: f64,
}

/// How a marker is searched for. The default runs for ten seconds on all cores.
#[derive(Clone, Debug, Default)]
pub struct Settings(pipeline::Settings);

/// Reads DXF, SVG, JSON and ESICUP XML files into one job, or the job of one `.ron` project.
///
/// Show the user [`Job::warnings`]: they tell what was assumed, repaired or left out.
pub fn load(paths: &[impl AsRef<Path>], options: &ImportOptions) -> Result<Job, Error> {
    let paths: Vec<PathBuf> = paths.iter().map(|path| path.as_ref().to_owned()).collect();
    let inner = Project::open(&paths, options)?.job;
    Ok(Job { inputs: Inputs::new(&inner, &paths), inner, allows_missing: false })
}

/// Finds a short marker, which has passed [`verify`]. On `cancel` it returns the best so far.
pub fn nest(job: &Job, settings: &Settings, cancel: &Cancel) -> Result<Marker, Error> {
    if !job.allows_missing {
        job.inner.check_nothing_lost("Mend the file, or allow missing pieces")?;
    }
    let inner = pipeline::nest(&job.inner, &settings.0, cancel)?;
    Ok(Marker { unit: job.inner.unit, efficiency: inner.efficiency(&job.inner), inner })
}

/// Checks on the exact outlines that the marker places the whole order with no overlap, and keeps every rule.
pub fn verify(job: &Job, marker: &Marker) -> Result<(), Error> {
    model::verify(&job.inner, &marker.inner).map_err(|breach| breach.refusal(&job.inner))
}

/// The marker as the bytes of a file. A marker that fails [`verify`] is refused.
pub fn export(job: &Job, marker: &Marker, format: Format) -> Result<Vec<u8>, Error> {
    exporting::export(&job.inner, &marker.inner, format)
}

/// Writes the marker in the format of [`Format::of_path`], unless the path is one of the job's own files.
/// An earlier file stays whole if this fails.
pub fn export_file(job: &Job, marker: &Marker, path: impl AsRef<Path>) -> Result<(), Error> {
    job.inputs.check_spared_by(path.as_ref())?;
    exporting::export_file(&job.inner, &marker.inner, path.as_ref())
}

impl Job {
    /// All that was assumed, repaired or left out, in sentences for the user.
    pub fn warnings(&self) -> Vec<String> {
        self.inner.warnings().into_iter().chain(self.inner.width_warning()).collect()
    }

    /// The fabric's width.
    pub fn width_mm(&self) -> f64 {
        self.inner.unit.convert(self.inner.fabric.width, Unit::Mm)
    }

    /// Sets the fabric's width.
    pub fn set_width_mm(&mut self, width: f64) {
        self.inner.set_width(Unit::Mm.convert(width, self.inner.unit));
    }

    /// Sets the least distance between pieces.
    pub fn set_gap_mm(&mut self, gap: f64) {
        self.inner.set_gap(Unit::Mm.convert(gap, self.inner.unit));
    }

    /// Orders so many garments of each named size, and none of the others.
    pub fn set_sizes(&mut self, garments_by_size: &[(impl AsRef<str>, u32)]) -> Result<(), Error> {
        let owned: Vec<_> = garments_by_size.iter().map(|(size, count)| (size.as_ref().to_owned(), *count)).collect();
        self.inner.set_sizes(&owned)
    }

    /// Makes the marker for one material, or with `"all"` for every piece. Each material keeps a fabric of its
    /// own, so choose the material before the width.
    pub fn set_material(&mut self, material: &str) -> Result<(), Error> {
        self.inner.set_material(material)
    }

    /// Lets [`nest`] lay the pieces that could be read even if others could not.
    pub fn allow_missing_pieces(&mut self) {
        self.allows_missing = true;
    }
}

impl Marker {
    /// The length of fabric used.
    pub fn length_mm(&self) -> f64 {
        self.unit.convert(self.inner.length, Unit::Mm)
    }

    /// The pieces' area over width x length, from 0 to 1.
    pub fn efficiency(&self) -> f64 {
        self.efficiency
    }
}

impl Settings {
    /// Runs for this many seconds.
    #[must_use]
    pub fn with_seconds(self, seconds: f64) -> Self {
        Self(self.0.with_seconds(seconds))
    }

    /// Runs for this many million steps instead of a time. With one release, seed and number of threads, the marker
    /// is then always the same.
    #[must_use]
    pub fn with_work(self, millions: f64) -> Self {
        Self(self.0.with_work(millions))
    }

    /// Starts the random choices from this seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self(self.0.with_seed(seed))
    }

    /// Uses this many threads; zero for one on each core.
    #[must_use]
    pub fn with_threads(self, threads: u32) -> Self {
        Self(self.0.with_threads(threads))
    }
}
