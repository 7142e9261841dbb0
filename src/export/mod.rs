//! Marker to bytes, one file per format.

mod atomic;
pub(crate) mod drawing;
mod json;
mod label;
mod png;
mod svg;

use std::path::{Path, PathBuf};

use crate::model::{Error, Job, Marker, verify};
pub(crate) use atomic::{check_writable, write_atomically};
use drawing::Drawing;

/// A file format that a marker can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A drawing at true scale.
    Svg,
    /// The jagua-rs solution format.
    Json,
    /// A picture, for looking at rather than cutting from.
    Png,
}

impl Format {
    pub(crate) const ALL: [Self; 3] = [Self::Svg, Self::Png, Self::Json];

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Json => "json",
            Self::Png => "png",
        }
    }

    /// The format that the path's extension names, in any letter case.
    pub fn of_path(path: &Path) -> Result<Self, Error> {
        let extension = path.extension().unwrap_or_default();
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension())).ok_or_else(|| {
            let known = Self::ALL.map(|format| format!(".{}", format.extension())).join(", ");
            Error::new("the extension names no format that can be written", format!("End the name in one of {known}"))
                .in_file(path.display())
        })
    }
}

/// The marker as the bytes of a file. A marker that fails [`verify`] is refused.
pub fn export(job: &Job, marker: &Marker, format: Format) -> Result<Vec<u8>, Error> {
    verify(job, marker).map_err(|breach| job.error(format!("the marker is not valid: {breach}"), "Nest again"))?;
    Ok(match format {
        Format::Svg => svg::write(&Drawing::new(job, marker)).into_bytes(),
        Format::Png => png::write(&Drawing::new(job, marker))?,
        Format::Json => json::write(job, marker).into_bytes(),
    })
}

/// Writes the marker in the format of the path's extension. An earlier file stays whole if this fails.
pub fn export_file(job: &Job, marker: &Marker, path: &Path) -> Result<(), Error> {
    write_atomically(path, &export(job, marker, Format::of_path(path)?)?)
}

/// Refuses an output that is one of the inputs, by whatever name or link.
pub(crate) fn check_no_input(output: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    let target = output.canonicalize().ok();
    if target.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == target) {
        return Err(Error::new("the output would overwrite an input", "Choose another name").in_file(output.display()));
    }
    Ok(())
}

#[cfg(test)]
mod tests;
