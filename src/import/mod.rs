//! Bytes to pieces: one file or folder per format, and what they share.

mod json;
mod limits;
mod loaded;
mod merge;
mod repair;
mod samples;
mod shapes;
mod text;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use loaded::{Layer, Loaded, Skipped};
pub(crate) use merge::merge;
pub(crate) use samples::{SAMPLES, Sample};
pub(crate) use text::printable;

use crate::model::{Error, Job, Unit};

/// The extensions of the files that can be opened, in lower case.
pub(crate) const EXTENSIONS: &[&str] = &["dxf", "svg", "json", "xml"];

/// The choices that a file may leave open.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// The unit that the files are drawn in. It overrides what a file states.
    pub unit: Option<Unit>,
    /// The layers of a plain DXF or an SVG that hold the pieces. Empty means every visible layer.
    pub layers: Vec<String>,
    /// Closed lines inside a piece, and its cut-outs, are holes in which other pieces may be nested.
    pub holes: bool,
    /// The widest gap between two line ends that is closed, in millimetres. The default is 0.1.
    pub join_mm: Option<f64>,
}

/// Reads DXF, SVG, JSON and ESICUP XML files into one job. See [`Job::warnings`] for what was assumed or left out.
pub fn load(paths: &[impl AsRef<Path>], options: &ImportOptions) -> Result<Job, Error> {
    read_files(paths, options).map(|loaded| loaded.job)
}

/// Several files as one job.
pub(crate) fn read_files(paths: &[impl AsRef<Path>], options: &ImportOptions) -> Result<Loaded, Error> {
    merge(paths.iter().map(|path| read_file(path.as_ref(), options)).collect::<Result<_, _>>()?)
}

pub(crate) fn read_file(path: &Path, options: &ImportOptions) -> Result<Loaded, Error> {
    let bytes = contents(path)?;
    read_bytes(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(), &bytes, options)
}

pub(crate) fn read_bytes(file_name: &str, bytes: &[u8], options: &ImportOptions) -> Result<Loaded, Error> {
    let file_name = printable(file_name);
    let read = || {
        limits::check_file_size(bytes.len() as u64)?;
        let decoded = text::decode(bytes, None);
        let mut loaded = json::read(&decoded.text, options)?;
        loaded.job.notices.extend(decoded.notice);
        loaded.finished(&file_name)
    };
    read().map_err(|error| error.in_file(&file_name))
}

fn contents(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |cause| Error::new(format!("it cannot be read: {cause}"), "Check the file's name and permissions");
    let read = || {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        limits::check_file_size(size)?;
        let mut bytes = Vec::with_capacity(size as usize);
        // A pipe or a device has no size to check beforehand.
        file.take(limits::LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        Ok(bytes)
    };
    read().map_err(|error: Error| error.in_file(printable(&path.to_string_lossy())))
}
