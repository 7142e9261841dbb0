//! Tells a file's format by its content, and hands it to that format's reader.

use super::{Loaded, asking, dxf, foreign, json, limits, pdf, plot, text, xml};
use crate::model::{DrawingUnit, Error, ErrorKind, ImportOptions, WarningKind, printable, within};

/// The extensions of the files that can be opened, in lower case.
pub(crate) const EXTENSIONS: &[&str] =
    &["dxf", "rul", "svg", "pdf", "json", "xml", "plt", "hpgl", "hpg", "cut", "gbr", "nc", "ggt", "iso", "zip"];

/// Reads a file that has no others beside it. Its content tells the format, whatever its name says.
pub(crate) fn read_bytes(file_name: &str, bytes: &[u8], options: &ImportOptions) -> Result<Loaded, Error> {
    read_with_rules(file_name, bytes, options, &|_| None)
}

pub(super) fn read_with_rules(
    file_name: &str,
    bytes: &[u8],
    options: &ImportOptions,
    find_rules: dxf::FindRules,
) -> Result<Loaded, Error> {
    let file_name = printable(file_name);
    let read = || {
        within("widest gap to join, in mm,", options.join_tolerance(), 0.0..=limits::FARTHEST_MM)?;
        options.mm_per_unit.map_or(Ok(()), |mm| within("drawing's unit, in mm,", mm, DrawingUnit::RANGE_MM))?;
        asking::check_answers(options)?;
        let narrowed = text::from_wide(text::without_utf8_mark(bytes));
        let bytes = narrowed.as_ref().map_or(text::without_utf8_mark(bytes), String::as_bytes);
        let loaded = match bytes.trim_ascii_start().first() {
            _ if pdf::recognises(bytes) => pdf::read(bytes, options),
            Some(b'{' | b'[' | b'/') => json::read(bytes, options),
            Some(b'<') => xml::read(bytes, options),
            _ if dxf::recognises(bytes) => dxf::read(bytes, options, find_rules),
            _ if plot::cutter::recognises(bytes) => plot::cutter::read(bytes, options),
            _ if plot::hpgl::recognises(bytes) => plot::hpgl::read(bytes, options),
            _ => Err(foreign::by_name(&file_name, bytes).unwrap_or_else(|| unknown_format(bytes))),
        };
        let mut loaded = loaded.map_err(|error| foreign::by_content(bytes).unwrap_or(error))?;
        let reading = &mut loaded.reading;
        // JSON and ESICUP XML keep their numbers, unless the unit is one that a project cannot have.
        if reading.style.mm_per_unit.is_none() {
            reading.style.mm_per_unit = options.mm_per_unit.or(Some(reading.unit.in_mm()));
            options.mm_per_unit.map_or(Ok(()), |mm| reading.rescale(mm))?;
        }
        if !options.pieces_at.is_empty() && loaded.layers.is_empty() {
            reading
                .style
                .warnings
                .push(WarningKind::Skipped.warning("it is no plain drawing, so it has no regions to pick"));
        }
        if reading.is_one_lay {
            asking::ask_of_stamp(&mut reading.style, bytes, options);
        }
        asking::set_answered_aside(&mut reading.style, options);
        loaded.finished(&file_name, options)
    };
    read().map_err(|error| error.in_file(&file_name))
}

fn unknown_format(bytes: &[u8]) -> Error {
    let cause = match bytes.trim_ascii_start() {
        [] => return ErrorKind::BadInput.error("it is empty", "Save or copy the file again"),
        [b'A', b'C', b'1', b'0', ..] => "it is a DWG drawing, which is not read",
        [b'P', b'K', 3, 4, ..] | [0x1F, 0x8B, ..] => {
            return ErrorKind::BadInput.error("it is compressed", "Unpack it first");
        }
        _ => "it is not a DXF, SVG, PDF, HP-GL, cutter, JSON or ESICUP XML file",
    };
    ErrorKind::BadInput.error(cause, "Export the pattern as DXF (AAMA or ASTM) or SVG")
}
