//! The files that `nest` writes for one lay.

use std::path::{Path, PathBuf};

use super::wording::warn;
use crate::export::{
    Format, Machine, check_writable, export_anyway, export_for, lay_tags, paths_for, stale_sheets, stock_file, tagged,
    write_atomically,
};
use crate::model::{Error, ErrorKind, Job, LayId, Marker, Project, message};
use crate::project::{EXTENSION, Inputs, Saved, is_project};

pub(super) struct Outputs {
    paths: Vec<PathBuf>,
    offcuts: Option<PathBuf>,
    inputs: Inputs,
}

impl Outputs {
    /// The names as given for one job, else with each job's material added. Refuses any that cannot be written.
    pub fn of_each(
        jobs: &[Job],
        names: &[PathBuf],
        offcuts: Option<&PathBuf>,
        inputs: &Inputs,
    ) -> Result<Vec<Self>, Error> {
        // A project holds every lay, so the lays of one material share one, as they share what is left of a stock.
        let mut firsts: Vec<Job> =
            jobs.iter().map(|job| Job { fabric: job.fabric.clone(), ..Job::default() }).collect();
        firsts.dedup_by_key(|job| job.fabric.id);
        let fabric_tags = lay_tags(&firsts);
        let of_job = |(job, tag): (&Job, &String)| {
            let of_fabric = firsts.iter().zip(&fabric_tags).find(|(first, _)| first.fabric.id == job.fabric.id);
            let named = |name: &PathBuf, is_shared: bool| match of_fabric.filter(|_| is_shared) {
                Some(_) if firsts.len() == 1 => name.clone(),
                Some((_, tag)) => tagged(name, tag),
                None if jobs.len() == 1 => name.clone(),
                None => tagged(name, tag),
            };
            let paths: Vec<PathBuf> = names.iter().map(|name| named(name, is_project(name))).collect();
            for path in &paths {
                if !is_project(path) {
                    let with_project = |error: Error| {
                        error.kind().error(error.cause_message(), message![error.remedy_message(), ", .", EXTENSION])
                    };
                    Format::of_path(path).map_err(|error| with_project(error).in_file(path.display()))?;
                }
                inputs.check_spared_by(path)?;
                check_writable(path)?;
            }
            let offcuts = offcuts.map(|name| named(name, !job.fabric.stock.is_empty()));
            if let Some(path) = &offcuts {
                if Format::of_path(path).ok() != Some(Format::Json) || paths.contains(path) {
                    let remedy = "Give --offcuts a name of its own that ends in .json";
                    return Err(ErrorKind::BadValue
                        .error("the offcuts are kept as JSON", remedy)
                        .in_file(path.display()));
                }
                inputs.check_spared_by(path).and_then(|()| check_writable(path))?;
            }
            Ok(Self { paths, offcuts, inputs: inputs.clone() })
        };
        jobs.iter().zip(&lay_tags(jobs)).map(of_job).collect()
    }

    /// Writes every export that can be written, and returns why the others could not.
    pub fn write_exports(&self, job: &Job, marker: &Marker, machine: &Machine) -> Vec<Error> {
        let exports = self.paths.iter().filter(|path| !is_project(path));
        exports.filter_map(|path| self.write_export(job, marker, path, machine).err()).collect()
    }

    pub fn write_offcuts(&self, project: &Project, lay: LayId) -> Result<(), Error> {
        let Some((path, lay)) = self.offcuts.as_ref().zip(project.lay(lay)) else { return Ok(()) };
        let left = project.stock_left(lay).map_err(|error| error.in_file(path.display()))?;
        project.unnested_on_stock(lay).iter().for_each(warn);
        write_atomically(path, &stock_file(&left, project.unit))
    }

    fn write_export(&self, job: &Job, marker: &Marker, path: &Path, machine: &Machine) -> Result<(), Error> {
        let format = Format::of_path(path)?;
        let paths = paths_for(job, marker, format, path);
        paths.iter().try_for_each(|path| self.inputs.check_spared_by(path))?;
        let export = if job.shortfall(marker).is_some() { export_anyway } else { export_for };
        for (path, bytes) in paths.iter().zip(export(job, marker, format, machine)?) {
            write_atomically(path, &bytes)?;
        }
        stale_sheets(path, paths.len()).iter().for_each(warn);
        Ok(())
    }

    /// The same for the projects.
    pub fn write_projects(&self, saved: &Saved) -> Vec<Error> {
        self.paths.iter().filter(|path| is_project(path)).filter_map(|path| saved.write(path).err()).collect()
    }
}

/// Saves the project in the system's temporary folder, so that a full disk does not cost a long search.
pub(super) fn rescue(saved: &Saved) -> Option<PathBuf> {
    let file = tempfile::Builder::new().prefix("incertum-").suffix(&format!(".{EXTENSION}")).tempfile().ok()?;
    let path = file.into_temp_path();
    saved.write(&path).ok()?;
    path.keep().ok()
}
