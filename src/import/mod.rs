//! Bytes to pieces: one file or folder per format, and what they share.

mod curves;
mod draft;
mod dxf;
mod esicup;
mod files;
mod json;
mod label;
mod limits;
mod lines;
mod linework;
mod loaded;
mod merge;
mod notches;
mod repair;
mod samples;
mod scale;
mod shapes;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod unfold;
mod xml;

use std::path::Path;

pub(crate) use files::{read_files, read_whole};
pub(crate) use loaded::{Layer, Loaded, Skipped};
pub(crate) use merge::merge;
pub(crate) use samples::{SAMPLES, Sample};
pub(crate) use unfold::{fold_edges, unfold_along};

use crate::model::{Error, Job, Unit, printable, within};

/// The extensions of the files that can be opened, in lower case.
pub(crate) const EXTENSIONS: &[&str] = &["dxf", "rul", "svg", "json", "xml"];

/// The choices that a pattern file may leave open. Start from the default, and set the fields that you need.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// The unit that the files are drawn in. It overrides what a file states.
    pub unit: Option<Unit>,
    /// The layers of a plain DXF or an SVG that hold the pieces. Empty means every visible layer.
    pub layers: Vec<String>,
    /// Closed lines inside a piece, and its cut-outs, are holes in which other pieces may be nested.
    pub holes: bool,
    /// The widest gap between two line ends that is closed, in millimetres. The default is 0.5.
    pub join_mm: Option<f64>,
    /// A bare quantity of 2 means two alike, not a mirrored pair.
    pub no_pairs: bool,
    /// A piece whose label names a fold that is not drawn is unfolded along its likeliest straight edge.
    pub unfold: bool,
}

impl ImportOptions {
    pub(crate) fn join_tolerance(&self) -> f64 {
        self.join_mm.unwrap_or(0.5)
    }
}

/// Reads DXF, SVG, JSON and ESICUP XML files into one job.
pub fn load(paths: &[impl AsRef<Path>], options: &ImportOptions) -> Result<Job, Error> {
    read_files(paths, options).map(|loaded| loaded.job)
}

/// Reads a file that has no others beside it. Its content tells the format, whatever its name says.
pub(crate) fn read_bytes(file_name: &str, bytes: &[u8], options: &ImportOptions) -> Result<Loaded, Error> {
    read_with_rules(file_name, bytes, options, &|_| None)
}

fn read_with_rules(
    file_name: &str,
    bytes: &[u8],
    options: &ImportOptions,
    find_rules: dxf::FindRules,
) -> Result<Loaded, Error> {
    let file_name = printable(file_name);
    let read = || {
        within("widest gap to join, in mm,", options.join_tolerance(), 0.0..=limits::FARTHEST_MM)?;
        let narrowed = text::from_wide(text::without_utf8_mark(bytes));
        let bytes = narrowed.as_ref().map_or(text::without_utf8_mark(bytes), String::as_bytes);
        let loaded = match bytes.trim_ascii_start().first() {
            Some(b'{' | b'[' | b'/') => json::read(bytes, options),
            Some(b'<') => xml::read(bytes, options),
            _ if dxf::recognises(bytes) => dxf::read(bytes, options, find_rules),
            _ => Err(unknown_format(bytes)),
        };
        loaded?.finished(&file_name)
    };
    read().map_err(|error| error.in_file(&file_name))
}

fn unknown_format(bytes: &[u8]) -> Error {
    let cause = match bytes.trim_ascii_start() {
        [] => return Error::new("it is empty", "Save or copy the file again"),
        [b'A', b'C', b'1', b'0', ..] => "it is a DWG drawing, which is not read",
        [b'%', b'P', b'D', b'F', ..] => "it is a PDF, which is not read",
        [b'P', b'K', 3, 4, ..] | [0x1F, 0x8B, ..] => return Error::new("it is compressed", "Unpack it first"),
        _ => "it is not a DXF, SVG, JSON or ESICUP XML file",
    };
    Error::new(cause, "Export the pattern as DXF (AAMA or ASTM) or SVG")
}
