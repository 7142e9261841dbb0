//! A marker or a cut plan to bytes, one file per format.

mod atomic;
pub(crate) mod cells;
mod cutter;
mod date;
pub(crate) mod drawing;
mod dxf;
mod fonts;
mod format;
pub(crate) mod guides;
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

use crate::model::{Breach, Error, Job, Marker, verify, verify_plan};
pub(crate) use atomic::{check_no_input, check_writable, write_atomically};
use drawing::Drawing;
use dxf::garment::Standard;
pub use format::Format;
pub(crate) use machine::{CutterUnit, LabelDialect, Machine};
pub(crate) use names::{lay_tags, tagged};
use plan::{Paperwork, PlanFormat};

/// The marker as the bytes of a file. A marker that fails [`verify`] is refused.
pub(crate) fn export(job: &Job, marker: &Marker, format: Format) -> Result<Vec<u8>, Error> {
    export_for(job, marker, format, &Machine::default())
}

/// As [`export`], with a machine's own choices.
pub(crate) fn export_for(job: &Job, marker: &Marker, format: Format, machine: &Machine) -> Result<Vec<u8>, Error> {
    verify(job, marker).map_err(|breach| breach.refusal(job))?;
    write(job, marker, format, machine, None)
}

/// As [`export`], for a user who insists. An invalid marker is written too, and says in its header that it is.
pub(crate) fn export_anyway(job: &Job, marker: &Marker, format: Format, machine: &Machine) -> Result<Vec<u8>, Error> {
    match verify(job, marker).err() {
        Some(breach @ (Breach::BadJob(_) | Breach::Unplaced(_) | Breach::Surplus { .. })) => Err(breach.refusal(job)),
        breach => write(job, marker, format, machine, breach.as_ref()),
    }
}

fn write(
    job: &Job,
    marker: &Marker,
    format: Format,
    machine: &Machine,
    breach: Option<&Breach>,
) -> Result<Vec<u8>, Error> {
    machine.check()?;
    let drawing = || Drawing::new(job, marker, breach);
    Ok(match format {
        Format::Svg | Format::SvgCutLines => svg::write(&drawing(), format == Format::SvgCutLines).into_bytes(),
        Format::SvgProjector => svg::write(&drawing().for_projector(machine), false).into_bytes(),
        Format::Dxf => dxf::plain::write(&drawing()).into_bytes(),
        Format::DxfAama => dxf::garment::write(&drawing(), Standard::Aama).into_bytes(),
        Format::DxfAstm => dxf::garment::write(&drawing(), Standard::Astm).into_bytes(),
        Format::Cutter => cutter::write(&drawing(), machine).into_bytes(),
        Format::PdfProjector => pdf::sheet(&drawing().for_projector(machine)),
        Format::Hpgl => hpgl::write(&drawing(), machine).into_bytes(),
        Format::Pdf => pdf::sheet(&drawing()),
        Format::PdfA4 => pdf::tiles(&drawing(), pdf::A4_MM)?,
        Format::PdfLetter => pdf::tiles(&drawing(), pdf::LETTER_MM)?,
        Format::PdfReport => pdf::report(job, marker, &drawing()),
        Format::Png => png::write(&drawing())?,
        Format::Json => json::write(job, marker, breach)?.into_bytes(),
    })
}

/// Writes the marker in the format of the path's extension. An earlier file stays whole if this fails.
pub(crate) fn export_file(job: &Job, marker: &Marker, path: &Path, machine: &Machine) -> Result<(), Error> {
    write_atomically(path, &export_for(job, marker, Format::of_path(path)?, machine)?)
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
