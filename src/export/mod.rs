//! A marker or a cut plan to bytes, one file per format.

mod atomic;
mod bins;
pub(crate) mod cells;
mod cutter;
mod date;
pub(crate) mod drawing;
mod dxf;
mod fonts;
mod format;
pub(crate) mod guides;
mod headline;
mod hpgl;
mod json;
pub(crate) mod knife;
mod label;
mod layering;
pub(crate) mod layers;
mod machine;
mod names;
mod notch;
mod pdf;
pub(crate) mod plan;
mod png;
pub(crate) mod summary;
mod svg;

use std::path::Path;

use crate::model::{Breach, Error, ErrorKind, Job, Marker, findings, verify, verify_plan};
pub(crate) use atomic::{check_no_input, check_writable, write_atomically};
pub(crate) use bins::stock_file;
use drawing::Drawing;
use dxf::garment::Standard;
pub use format::Format;
pub(crate) use machine::{CutterUnit, LabelDialect, Machine};
pub(crate) use names::{lay_tags, paths_for, stale_sheets, tagged};
use plan::{Paperwork, PlanFormat};

/// The marker as the bytes of one file. A marker that fails [`verify`] is refused.
pub(crate) fn export(job: &Job, marker: &Marker, format: Format) -> Result<Vec<u8>, Error> {
    let several = |files: Vec<Vec<u8>>| {
        let cause = format!("the marker lies on {} sheets, and each needs a file of its own", files.len());
        job.error(ErrorKind::BadValue, cause, "Write it with `export_file`, or as PDF or JSON")
    };
    <[_; 1]>::try_from(export_for(job, marker, format, &Machine::default())?).map(|[bytes]| bytes).map_err(several)
}

/// The bytes for each of [`paths_for`], with a machine's own choices. A marker that fails [`verify`] is refused.
pub(crate) fn export_for(job: &Job, marker: &Marker, format: Format, machine: &Machine) -> Result<Vec<Vec<u8>>, Error> {
    verify(job, marker).map_err(|breach| breach.refusal(job))?;
    write(job, marker, format, machine, None)
}

/// As [`export_for`], for a user who insists. An invalid marker is written too, and so is what fits on the stock of an
/// order that does not. Its header says so.
pub(crate) fn export_anyway(
    job: &Job,
    marker: &Marker,
    format: Format,
    machine: &Machine,
) -> Result<Vec<Vec<u8>>, Error> {
    let breaches = Vec::from_iter(findings(job, marker, 2).into_iter().map(|finding| finding.breach));
    match breaches.as_slice() {
        [unplaced @ Breach::Unplaced(_), rest @ ..] if job.fabric.is_in_sheets() && !marker.placements.is_empty() => {
            write(job, marker, format, machine, rest.first().or(Some(unplaced)))
        }
        [breach @ (Breach::BadJob(_) | Breach::Unplaced(_) | Breach::Surplus { .. }), ..] => Err(breach.refusal(job)),
        _ => write(job, marker, format, machine, breaches.first()),
    }
}

fn write(
    job: &Job,
    marker: &Marker,
    format: Format,
    machine: &Machine,
    breach: Option<&Breach>,
) -> Result<Vec<Vec<u8>>, Error> {
    machine.check()?;
    let sheets = || Drawing::of_each_sheet(job, marker, breach);
    let projected = || Vec::from_iter(sheets().into_iter().map(|drawing| drawing.for_projector(machine)));
    let each = |write: &dyn Fn(&Drawing) -> String| sheets().iter().map(|it| write(it).into_bytes()).collect();
    Ok(match format {
        Format::Svg | Format::SvgCutLines => each(&|drawing| svg::write(drawing, format == Format::SvgCutLines)),
        Format::SvgProjector => projected().iter().map(|drawing| svg::write(drawing, false).into_bytes()).collect(),
        Format::Dxf => each(&dxf::plain::write),
        Format::DxfAama => each(&|drawing| dxf::garment::write(drawing, Standard::Aama)),
        Format::DxfAstm => each(&|drawing| dxf::garment::write(drawing, Standard::Astm)),
        Format::Cutter => each(&|drawing| cutter::write(drawing, machine)),
        Format::Hpgl => each(&|drawing| hpgl::write(drawing, machine)),
        Format::Png => sheets().iter().map(png::write).collect::<Result<_, _>>()?,
        Format::PdfProjector => vec![pdf::sheets(&projected())],
        Format::Pdf => vec![pdf::sheets(&sheets())],
        Format::PdfA4 => vec![pdf::tiles(&sheets(), pdf::A4_MM)?],
        Format::PdfLetter => vec![pdf::tiles(&sheets(), pdf::LETTER_MM)?],
        Format::PdfReport => vec![pdf::report(job, marker, &Drawing::new(job, marker, breach))],
        Format::Json => vec![json::write(job, marker, breach)?.into_bytes()],
    })
}

/// Writes the marker in the format of the path's extension. An earlier file stays whole if this fails.
pub(crate) fn export_file(job: &Job, marker: &Marker, path: &Path, machine: &Machine) -> Result<(), Error> {
    let format = Format::of_path(path)?;
    let mut files = paths_for(job, marker, format, path).into_iter().zip(export_for(job, marker, format, machine)?);
    files.try_for_each(|(path, bytes)| write_atomically(&path, &bytes))
}

/// A plan that fails [`verify_plan`] is refused.
pub(crate) fn export_plan(paperwork: &Paperwork, format: PlanFormat) -> Result<Vec<u8>, Error> {
    paperwork.plans.iter().try_for_each(|(plan, _)| verify_plan(plan))?;
    Ok(match format {
        PlanFormat::Pdf => pdf::paperwork(paperwork)?,
        PlanFormat::Csv => plan::csv::write(paperwork).into_bytes(),
        PlanFormat::Json => plan::json::write(paperwork).into_bytes(),
    })
}

#[cfg(test)]
mod tests;
