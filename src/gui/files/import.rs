//! What to read, and what reading it gave.

use std::path::PathBuf;
use std::sync::Arc;

use crate::geometry::Point;
use crate::gui::wording::{counted, file_name};
use crate::gui::workspace::Workspace;
use crate::import::{Loaded, Sample, read_files};
use crate::model::{Error, ImportOptions, Job, Location, Project, Reading, Source, Style, Unit};
use crate::project::read_again;

#[derive(Clone, PartialEq)]
pub(super) struct Import {
    pub origin: Origin,
    pub options: ImportOptions,
    /// Of the open project, whose style may be read again.
    unit: Unit,
}

#[derive(Clone, PartialEq)]
pub(super) enum Origin {
    Files(Vec<PathBuf>),
    Sample(Sample),
    /// A style of the open project, from the file that it came from or from another.
    Again(Arc<Style>, Location),
}

/// What becomes of the pieces of further files. A style that is read again always takes its own place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    NewProject,
    Addition,
}

pub(super) struct Found {
    pub files: Vec<Loaded>,
    /// Of just these files.
    pub project: Project,
    /// All of that project's pieces, for drawing.
    pub pattern: Job,
}

impl Import {
    pub fn new(origin: Origin) -> Self {
        Self { origin, options: ImportOptions::default(), unit: Unit::default() }
    }

    /// With the choices that the style was read with.
    pub fn again(style: Arc<Style>, location: Location, workspace: &Workspace) -> Self {
        let options = style.source.as_ref().map(|source| source.options.clone()).unwrap_or_default();
        Self { origin: Origin::Again(style, location), options, unit: workspace.project().unit }
    }

    pub fn read(&self) -> Result<Found, Error> {
        let options = ImportOptions { allows_no_piece: true, ..self.options.clone() };
        let files = match &self.origin {
            Origin::Files(paths) => read_files(paths, &options)?,
            Origin::Sample(sample) => vec![sample.read(&options)?],
            Origin::Again(style, location) => {
                vec![read_again(style, self.unit, &Source { location: location.clone(), options })?]
            }
        };
        let project = Project::of(files.iter().map(|file| file.reading.clone()).collect())?;
        Ok(Found { pattern: project.job_for_drawing(), project, files })
    }

    pub fn title(&self) -> String {
        match &self.origin {
            Origin::Sample(sample) => format!("Import {}", sample.file_name),
            Origin::Files(paths) if paths.len() == 1 => format!("Import {}", file_name(&paths[0])),
            Origin::Files(several) => format!("Import {}", counted(several.len(), "file")),
            Origin::Again(style, Location::File { path, .. })
                if file_name(path) != style.file && self.options.members.is_empty() =>
            {
                format!("Read {} in place of {}", file_name(path), style.file)
            }
            Origin::Again(_, Location::File { path, .. }) => format!("Read {} again", file_name(path)),
            Origin::Again(_, Location::Sample(name)) => format!("Read {name} again"),
        }
    }
}

impl Found {
    /// Whether each file gave any, and so can be used.
    pub fn has_pieces(&self) -> bool {
        self.files.iter().all(|file| !file.reading.style.pieces.is_empty())
    }

    /// Whether the user should see the preview before the pieces are used.
    pub fn leaves_doubt(&self) -> bool {
        let is_doubtful = |Loaded { reading, layers, .. }: &Loaded| {
            reading.style.unit_assumed
                || layers.len() > 1
                || !reading.style.lost.is_empty()
                || !reading.style.questions.is_empty()
        };
        self.files.iter().any(is_doubtful)
    }

    /// What one unit of the drawing was taken to be, if there is just one file.
    pub fn mm_per_unit(&self) -> Option<f64> {
        if let [only] = self.files.as_slice() { only.reading.style.mm_per_unit } else { None }
    }

    pub fn skipped_lines(&self) -> impl Iterator<Item = &Vec<Point>> {
        self.files.iter().flat_map(|file| &file.skipped).flat_map(|skipped| &skipped.lines)
    }

    pub fn into_readings(self) -> Vec<Reading> {
        self.files.into_iter().map(|file| file.reading).collect()
    }
}
