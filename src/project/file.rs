//! The project file on disk.

use std::path::{Path, PathBuf};

use super::format::{from_text, needs_migration, to_text};
use super::saved::{DAMAGE_REMEDY, Saved};
use crate::export::write_atomically;
use crate::import::{read_files, read_whole};
use crate::model::{Error, ErrorKind, ImportOptions, Project, printable};

pub(crate) const EXTENSION: &str = "ron";
const LARGEST_FILE: u64 = 500_000_000;

pub(crate) fn is_project(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

/// Whether saving over this project would keep the release that wrote it from opening it.
pub(crate) fn is_of_earlier_format(path: &Path) -> bool {
    let bytes = read_whole(path, LARGEST_FILE, DAMAGE_REMEDY).unwrap_or_default();
    needs_migration(&encoding_rs::UTF_8.decode(&bytes[..bytes.len().min(4096)]).0)
}

/// The project, if the paths name one. It cannot be merged with other files.
pub(crate) fn project_among(paths: &[PathBuf]) -> Result<Option<&PathBuf>, Error> {
    match paths.iter().find(|path| is_project(path)) {
        Some(path) if paths.len() > 1 => {
            let cause = "a project cannot be opened together with other files";
            let remedy = "Open it alone; the window can then add other files to it";
            Err(ErrorKind::BadValue.error(cause, remedy).in_file(path.display()))
        }
        found => Ok(found),
    }
}

impl Saved {
    /// The project that the paths name, or a new one of their patterns with the default settings.
    pub fn open(paths: &[PathBuf], options: &ImportOptions) -> Result<Self, Error> {
        if let Some(path) = project_among(paths)? {
            return Self::read(path);
        }
        let readings = read_files(paths, options)?.into_iter().map(|loaded| loaded.reading).collect();
        Ok(Self { project: Project::of(readings)?, ..Self::default() })
    }

    pub fn read(path: &Path) -> Result<Self, Error> {
        log::info!("opening the project {}", path.display());
        let bytes = read_whole(path, LARGEST_FILE, DAMAGE_REMEDY)?;
        Self::from_bytes(&bytes, &folder_of(path)).map_err(|error| error.in_file(printable(&path.to_string_lossy())))
    }

    pub(super) fn from_bytes(bytes: &[u8], folder: &Path) -> Result<Self, Error> {
        let (text, _, has_bad_bytes) = encoding_rs::UTF_8.decode(bytes);
        let saved = from_text(&text, folder)?;
        if has_bad_bytes {
            let remedy = "Save it as UTF-8 in the editor that changed it, or open an earlier copy";
            return Err(ErrorKind::BadInput.error("its text is not UTF-8, so names would be misread", remedy));
        }
        Ok(saved)
    }

    /// An earlier file stays whole if this fails.
    pub fn write(&self, path: &Path) -> Result<(), Error> {
        let text = to_text(self, &folder_of(path)).map_err(|error| error.in_file(path.display()))?;
        write_atomically(path, text.as_bytes())
    }
}

fn folder_of(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    file.parent().map(Path::to_owned).unwrap_or_default()
}
