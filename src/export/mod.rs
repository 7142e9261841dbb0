//! Marker to bytes, one file per format.

mod atomic;
pub(crate) mod drawing;
mod json;
mod label;
mod svg;

use std::path::Path;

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
}

impl Format {
    pub(crate) const ALL: [Self; 2] = [Self::Svg, Self::Json];

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Json => "json",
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
        Format::Json => json::write(job, marker).into_bytes(),
    })
}

/// Writes the marker in the format of the path's extension. An earlier file stays whole if this fails.
pub fn export_file(job: &Job, marker: &Marker, path: &Path) -> Result<(), Error> {
    write_atomically(path, &export(job, marker, Format::of_path(path)?)?)
}

#[cfg(test)]
mod tests;
