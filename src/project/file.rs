//! The project file: a job, the settings and a marker, as versioned RON.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::check::check;
use crate::export::write_atomically;
use crate::import::{ImportOptions, read_files, read_whole};
use crate::model::{Error, Job, Marker, MaterialChoice, printable};
use crate::pipeline::Settings;

pub(crate) const EXTENSION: &str = "ron";
/// Raised by every change to what is written. Every earlier version must still open.
const VERSION: u32 = 1;
const LARGEST_FILE: u64 = 500_000_000;
const DAMAGE_REMEDY: &str = "Open an earlier copy of the project, or import the pattern again";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Project {
    pub job: Job,
    pub settings: Settings,
    /// One that was read from a file has not been verified.
    pub marker: Option<Marker>,
    /// Those of the materials that are not chosen just now.
    pub other_markers: BTreeMap<String, Marker>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Contents<J, S, M> {
    incertum_project: u32,
    job: J,
    settings: S,
    marker: Option<M>,
    #[serde(default)]
    other_markers: BTreeMap<String, Marker>,
}

pub(crate) fn is_project(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

/// The project, if the paths name one. It cannot be merged with other files.
pub(crate) fn project_among(paths: &[PathBuf]) -> Result<Option<&PathBuf>, Error> {
    match paths.iter().find(|path| is_project(path)) {
        Some(path) if paths.len() > 1 => {
            let remedy = "Open it alone; the window can then add other files to it";
            Err(Error::new("a project cannot be opened together with other files", remedy).in_file(path.display()))
        }
        found => Ok(found),
    }
}

impl Project {
    pub fn new(job: Job, settings: Settings, marker: Option<Marker>) -> Self {
        Self { job, settings, marker, other_markers: BTreeMap::new() }
    }

    /// The project that the paths name, or their patterns with the default settings.
    pub fn open(paths: &[PathBuf], options: &ImportOptions) -> Result<Self, Error> {
        match project_among(paths)? {
            Some(path) => Self::read(path),
            None => read_files(paths, options).map(|loaded| Self::new(loaded.job, Settings::default(), loaded.marker)),
        }
    }

    pub fn read(path: &Path) -> Result<Self, Error> {
        let project = read_whole(path, LARGEST_FILE, DAMAGE_REMEDY).and_then(|bytes| Self::from_bytes(&bytes));
        project.map_err(|error| error.in_file(printable(&path.to_string_lossy())))
    }

    /// The marker that was saved for this choice of material.
    pub fn marker_of(&self, material: &MaterialChoice) -> Option<&Marker> {
        let is_own = *material == self.job.order.material || self.job.materials().len() < 2;
        let other = if let MaterialChoice::Only(name) = material { self.other_markers.get(name) } else { None };
        self.marker.as_ref().filter(|_| is_own).or(other)
    }

    /// An earlier file stays whole if this fails.
    pub fn write(&self, path: &Path) -> Result<(), Error> {
        write_atomically(path, self.to_text().map_err(|error| error.in_file(path.display()))?.as_bytes())
    }

    pub(super) fn to_text(&self) -> Result<String, Error> {
        let Self { job, settings, marker, other_markers } = self;
        let contents = Contents {
            incertum_project: VERSION,
            job,
            settings,
            marker: marker.as_ref(),
            other_markers: other_markers.clone(),
        };
        // Deeper than this are only lists of points, which would take a line each.
        let layout = ron::ser::PrettyConfig::new().depth_limit(4).indentor("  ").new_line("\n");
        let text = ron::ser::to_string_pretty(&contents, layout);
        text.map(|text| text + "\n").map_err(|cause| Error::new(cause, "Undo the last change and save again"))
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (text, _, _) = encoding_rs::UTF_8.decode(bytes);
        match stated_version(&text) {
            Some(1..=VERSION) => {}
            Some(later) if later > VERSION => {
                let cause = format!("it is a project of format {later}, and this release reads up to format {VERSION}");
                return Err(Error::new(cause, "Open it with a later release of Incertum"));
            }
            _ => return Err(Error::new("it is not an Incertum project", "Choose a file that Incertum saved")),
        }
        let damaged =
            |cause: String| Error::new(format!("the project is damaged: {}", printable(&cause)), DAMAGE_REMEDY);
        let Contents { job, settings, marker, other_markers, .. } = ron::from_str(&text)
            .map_err(|fault| damaged(format!("{} (line {})", fault.code, fault.span.start.line)))?;
        let project = Self { job, settings, marker, other_markers };
        check(&project).map_err(damaged)?;
        Ok(project)
    }
}

/// Found without parsing the rest, which a later format may write in another way.
fn stated_version(text: &str) -> Option<u32> {
    let value = text.split_once("incertum_project")?.1.trim_start().strip_prefix(':')?.trim_start();
    value.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
