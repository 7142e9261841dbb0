//! The files that `nest` writes for one marker.

use std::path::PathBuf;

use super::terminal::say;
use crate::export::{Format, check_writable, export_file, material_tags, tagged};
use crate::model::{Error, Job, Marker};
use crate::project::{EXTENSION, Inputs, Project, is_project};

pub(super) struct Outputs(Vec<PathBuf>);

impl Outputs {
    /// The names as given for one job, else with each job's material added. Refuses any that cannot be written.
    pub fn of_each(jobs: &[Job], names: &[PathBuf], inputs: &Inputs) -> Result<Vec<Self>, Error> {
        let of_job = |tag: &String| {
            let paths: Vec<_> =
                names.iter().map(|name| if jobs.len() == 1 { name.clone() } else { tagged(name, tag) }).collect();
            for path in &paths {
                if !is_project(path) {
                    let with_project =
                        |error: Error| Error::new(error.cause(), format!("{}, .{EXTENSION}", error.remedy()));
                    Format::of_path(path).map_err(|error| with_project(error).in_file(path.display()))?;
                }
                inputs.check_spared_by(path)?;
                check_writable(path)?;
            }
            Ok(Self(paths))
        };
        material_tags(jobs).iter().map(of_job).collect()
    }

    /// Writes every file that can be written, and returns why the others could not.
    pub fn write(&self, job: &Job, marker: &Marker, project: impl Fn() -> Project) -> Vec<Error> {
        let write =
            |path: &PathBuf| if is_project(path) { project().write(path) } else { export_file(job, marker, path) };
        let failures: Vec<Error> = self.0.iter().map(write).filter_map(Result::err).collect();
        if let Some(path) = (!failures.is_empty()).then(|| rescue(&project())).flatten() {
            let path = path.display();
            say(&format!("note: The marker is kept; write it with: incertum nest \"{path}\" --time 0 -o OUT"));
        }
        failures
    }
}

/// Saves the project in the system's temporary folder, so that a full disk does not cost a long search.
fn rescue(project: &Project) -> Option<PathBuf> {
    let path = tempfile::Builder::new().prefix("incertum-").suffix(&format!(".{EXTENSION}")).tempfile().ok()?;
    let path = path.into_temp_path();
    project.write(&path).ok()?;
    path.keep().ok()
}
