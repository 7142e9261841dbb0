//! The flags that say which lays to nest, and for which garments.

use clap::Args;

use super::wording::warn;
use crate::model::{Error, ErrorKind, LayId, Project};
use crate::project::{
    Saved, include_unnamed, lays_for, lays_with_work, obvious_lay, order_sizes, ordered_materials, several_lays,
};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Job")]
pub(super) struct LayArguments {
    /// Garments of each size [default: one in the sample size]
    #[arg(long, value_name = "S=1,M=2", value_parser = garments, value_delimiter = ',')]
    sizes: Vec<(String, u32)>,

    /// The material to make the marker for; "each" for one marker per material, "all" for one with every piece
    #[arg(long, value_name = "NAME")]
    material: Option<String>,

    /// One lay of a project, by the number that `inspect` lists [default: the one that was used last]
    #[arg(long, value_name = "N", conflicts_with = "material")]
    lay: Option<u32>,
}

impl LayArguments {
    /// Orders the sizes, and returns the lays to nest.
    pub fn apply(&self, Saved { project, last_lay, .. }: &mut Saved) -> Result<Vec<LayId>, Error> {
        let is_each = |word: &str| word.eq_ignore_ascii_case("each") && project.material_called(word).is_err();
        let named = match (self.material.as_deref(), self.lay) {
            (Some(word), _) if is_each(word) => None,
            (Some(word), _) => {
                let material = project.material_called(word)?;
                include_unnamed(project, &material)?.iter().for_each(warn);
                Some(lays_for(project, &material)?)
            }
            (None, Some(number)) => Some(vec![lay_numbered(project, number)?]),
            (None, None) => last_lay.map(|lay| vec![lay]),
        };
        if !self.sizes.is_empty() {
            let only_lay = if let Some([only]) = named.as_deref() { Some(*only) } else { None };
            order_sizes(project, only_lay, &self.sizes)?;
        }
        match named {
            Some(lays) => Ok(lays),
            None if self.material.is_some() => lays_of_each_material(project),
            None => {
                let remedy = "Choose one (--material NAME), make a marker for each (--material each), \
                    or one for all (--material all)";
                let (lay, warnings) = obvious_lay(project)?.ok_or_else(|| several_lays(project, remedy))?;
                warnings.iter().for_each(warn);
                Ok(vec![lay])
            }
        }
    }
}

pub(super) fn lays_of_each_material(project: &mut Project) -> Result<Vec<LayId>, Error> {
    let mut named = ordered_materials(project);
    named.retain(|material| material.name().is_some());
    if let [only] = named.as_slice() {
        include_unnamed(project, only)?.iter().for_each(warn);
    }
    let mut lays = Vec::new();
    for material in ordered_materials(project) {
        lays.extend(lays_for(project, &material)?);
    }
    let with_work = lays_with_work(project);
    lays.retain(|lay| with_work.contains(lay));
    Ok(if lays.is_empty() { with_work } else { lays })
}

fn lay_numbered(project: &Project, number: u32) -> Result<LayId, Error> {
    project.lay(LayId(number)).map(|lay| lay.id).ok_or_else(|| {
        let numbers: Vec<_> = project.lays.iter().map(|lay| lay.id.0.to_string()).collect();
        ErrorKind::BadValue.error(format!("there is no lay {number}"), format!("Choose among {}", numbers.join(", ")))
    })
}

/// `M=2`, or `M` for one garment.
fn garments(text: &str) -> Result<(String, u32), String> {
    let (size, count) = text.rsplit_once('=').unwrap_or((text, "1"));
    match (size.trim(), count.trim().parse()) {
        (size, Ok(count)) if !size.is_empty() => Ok((size.to_owned(), count)),
        _ => Err("write each size with its number of garments, like S=1,M=2".to_owned()),
    }
}
