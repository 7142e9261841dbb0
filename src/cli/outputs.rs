//! The files that `nest` writes for one lay.

use std::path::PathBuf;

use crate::export::{Format, Machine, check_writable, export_file, lay_tags, tagged};
use crate::model::{Error, Job, Marker, message};
use crate::project::{EXTENSION, Inputs, Saved, is_project};

pub(super) struct Outputs(Vec<PathBuf>);

impl Outputs {
    /// The names as given for one job, else with each job's material added. Refuses any that cannot be written.
    pub fn of_each(jobs: &[Job], names: &[PathBuf], inputs: &Inputs) -> Result<Vec<Self>, Error> {
        // A project holds every lay, so the lays of one material share one.
        let mut firsts: Vec<Job> =
            jobs.iter().map(|job| Job { fabric: job.fabric.clone(), ..Job::default() }).collect();
        firsts.dedup_by_key(|job| job.fabric.id);
        let fabric_tags = lay_tags(&firsts);
        let of_job = |(job, tag): (&Job, &String)| {
            let of_fabric = firsts.iter().zip(&fabric_tags).find(|(first, _)| first.fabric.id == job.fabric.id);
            let named = |name: &PathBuf| match of_fabric.filter(|_| is_project(name)) {
                Some(_) if firsts.len() == 1 => name.clone(),
                Some((_, tag)) => tagged(name, tag),
                None if jobs.len() == 1 => name.clone(),
                None => tagged(name, tag),
            };
            let paths: Vec<PathBuf> = names.iter().map(named).collect();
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
            Ok(Self(paths))
        };
        jobs.iter().zip(&lay_tags(jobs)).map(of_job).collect()
    }

    /// Writes every export that can be written, and returns why the others could not.
    pub fn write_exports(&self, job: &Job, marker: &Marker, machine: &Machine) -> Vec<Error> {
        let exports = self.0.iter().filter(|path| !is_project(path));
        exports.filter_map(|path| export_file(job, marker, path, machine).err()).collect()
    }

    /// The same for the projects.
    pub fn write_projects(&self, saved: &Saved) -> Vec<Error> {
        self.0.iter().filter(|path| is_project(path)).filter_map(|path| saved.write(path).err()).collect()
    }
}

/// Saves the project in the system's temporary folder, so that a full disk does not cost a long search.
pub(super) fn rescue(saved: &Saved) -> Option<PathBuf> {
    let file = tempfile::Builder::new().prefix("incertum-").suffix(&format!(".{EXTENSION}")).tempfile().ok()?;
    let path = file.into_temp_path();
    saved.write(&path).ok()?;
    path.keep().ok()
}
