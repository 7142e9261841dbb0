//! The flags that say what to nest.

use std::path::PathBuf;

use clap::Args;

use super::rules::RuleArguments;
use crate::import::ImportOptions;
use crate::model::{Error, Job, Rotations, TypedLength, Unit, trimmed};

#[derive(Args, Clone, Debug, Default)]
pub(super) struct JobArguments {
    /// DXF, SVG, JSON or ESICUP XML files, which together make one job; or one .ron project
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// The fabric's width: 1500, 150cm, 60in. A bare number is in the job's unit (mm for DXF and SVG)
    #[arg(long, value_name = "LEN", help_heading = "Job")]
    width: Option<TypedLength>,

    /// The least distance between pieces
    #[arg(long, value_name = "LEN", help_heading = "Job")]
    gap: Option<TypedLength>,

    /// Garments of each size [default: one in the sample size]
    #[arg(long, value_name = "S=1,M=2", value_parser = garments, value_delimiter = ',', help_heading = "Job")]
    sizes: Vec<(String, u32)>,

    /// The material to make the marker for; "each" for one marker per material, "all" for one with every piece
    #[arg(long, value_name = "NAME", help_heading = "Job")]
    material: Option<String>,

    /// The turns allowed from the grain, overriding the file: 0,180 or step:45 or free
    #[arg(long, value_name = "RULE", allow_hyphen_values = true, help_heading = "Job")]
    rotations: Option<Rotations>,

    #[command(flatten)]
    rules: RuleArguments,

    #[command(flatten)]
    import: ImportArguments,
}

#[derive(Args, Clone, Debug, Default)]
pub(super) struct ImportArguments {
    /// The unit that the files are drawn in: mm, cm or in
    #[arg(long, value_name = "UNIT", help_heading = "Reading")]
    units: Option<Unit>,

    /// The layers of a plain DXF or an SVG that hold the pieces [default: all that are visible]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Reading")]
    layers: Vec<String>,

    /// Treat closed lines inside a piece as holes, in which other pieces may be nested
    #[arg(long, help_heading = "Reading")]
    holes: bool,

    /// Join line ends that lie up to this far apart [default: 0.5mm]
    #[arg(long, value_name = "LEN", help_heading = "Reading")]
    join: Option<TypedLength>,

    /// Read a bare quantity of 2 as two alike, not as a mirrored pair
    #[arg(long, help_heading = "Reading")]
    no_pairs: bool,

    /// Unfold pieces labelled "on fold" that have no mirror line, along their likeliest straight edge
    #[arg(long, help_heading = "Reading")]
    unfold: bool,
}

impl JobArguments {
    pub fn import_options(&self) -> ImportOptions {
        self.import.options()
    }

    /// A width that no cloth has is likely a slip in the unit.
    pub fn too_wide_warning(&self, job: &Job) -> Option<String> {
        const WIDEST_CLOTH_MM: f64 = 6000.0;
        let metres =
            self.width.map(|_| job.fabric.width * job.unit.in_mm()).filter(|&mm| mm > WIDEST_CLOTH_MM)? / 1000.0;
        Some(format!("the fabric is {} m wide; if that is not meant, check the unit of --width", trimmed(metres, 2)))
    }

    /// The jobs that the flags make of `job`: one, or with `--material each` one for each material.
    pub fn apply(&self, mut job: Job) -> Result<Vec<Job>, Error> {
        if !self.sizes.is_empty() {
            job.set_sizes(&self.sizes)?;
        }
        let mut jobs = match self.material.as_deref() {
            Some(each) if each.eq_ignore_ascii_case("each") && !job.materials().contains(&each) => job.by_material(),
            Some(material) => job.set_material(material).map(|()| vec![job])?,
            None => vec![job],
        };
        for job in &mut jobs {
            if let Some(width) = self.width {
                job.set_width(width.in_unit(job.unit));
            }
            if let Some(gap) = self.gap {
                job.set_gap(gap.in_unit(job.unit));
            }
            self.rules.apply(job)?;
            if self.rotations.is_some() {
                job.rotations.clone_from(&self.rotations);
            }
        }
        Ok(jobs)
    }
}

impl ImportArguments {
    pub fn options(&self) -> ImportOptions {
        ImportOptions {
            unit: self.units,
            layers: self.layers.clone(),
            holes: self.holes,
            join_mm: self.join.map(|length| length.in_unit(Unit::Mm)),
            no_pairs: self.no_pairs,
            unfold: self.unfold,
        }
    }
}

/// `M=2`, or `M` for one garment.
fn garments(text: &str) -> Result<(String, u32), String> {
    let (size, count) = text.rsplit_once('=').unwrap_or((text, "1"));
    match (size.trim(), count.trim().parse()) {
        (size, Ok(count)) if !size.is_empty() => Ok((size.to_owned(), count)),
        _ => Err("write each size with its number of garments, like S=1,M=2".to_owned()),
    }
}
