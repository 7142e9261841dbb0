//! The files that `plan` writes.

use std::path::PathBuf;

use crate::export::plan::{Paperwork, PlanFormat};
use crate::export::{Format, Machine, check_writable, export_file, export_plan, lay_tags, tagged, write_atomically};
use crate::model::{Error, ErrorKind};
use crate::project::{Inputs, Saved, is_project};

pub(super) struct PlanOutputs {
    plans: Vec<(PathBuf, PlanFormat)>,
    projects: Vec<PathBuf>,
    /// Each stands for a file for every lay.
    markers: Vec<PathBuf>,
    inputs: Inputs,
}

impl PlanOutputs {
    /// Refuses any that cannot be written. An output whose ending only a marker can have counts among the `markers`.
    pub fn new(outputs: &[PathBuf], markers: &[PathBuf], inputs: Inputs, has_pattern: bool) -> Result<Self, Error> {
        let mut all = Self { plans: Vec::new(), projects: Vec::new(), markers: markers.to_vec(), inputs };
        for path in outputs {
            match PlanFormat::of_path(path) {
                Some(format) => all.plans.push((path.clone(), format)),
                None if has_pattern && is_project(path) => all.projects.push(path.clone()),
                None if has_pattern && Format::of_path(path).is_ok() => all.markers.push(path.clone()),
                None => {
                    let endings = if has_pattern { ".pdf, .csv, .json or .ron" } else { ".pdf, .csv or .json" };
                    let cause = "the extension names no format that this plan can be written in";
                    return Err(ErrorKind::BadValue
                        .error(cause, format!("End the name in {endings}"))
                        .in_file(path.display()));
                }
            }
        }
        for path in &all.markers {
            Format::of_path(path)?;
            check_writable(&tagged(path, "lay"))?;
        }
        for path in all.plans.iter().map(|(path, _)| path).chain(&all.projects) {
            all.inputs.check_spared_by(path)?;
            check_writable(path)?;
        }
        Ok(all)
    }

    pub fn has_project(&self) -> bool {
        !self.projects.is_empty()
    }

    /// Each of these writes every file that can be written, and returns why the others could not.
    pub fn write_plans(&self, paperwork: &Paperwork) -> Vec<Error> {
        let write = |(path, format): &(PathBuf, PlanFormat)| {
            write_atomically(path, &export_plan(paperwork, *format).map_err(|error| error.in_file(path.display()))?)
        };
        self.plans.iter().filter_map(|output| write(output).err()).collect()
    }

    pub fn write_markers(&self, paperwork: &Paperwork, machine: &Machine) -> Vec<Error> {
        let lays = paperwork.plans.iter().flat_map(|(plan, _)| &plan.lays);
        let (markers, mut failures) = (Vec::from_iter(lays.filter_map(|lay| lay.marker())), Vec::new());
        for (tag, (job, marker)) in lay_tags(markers.iter().map(|(job, _)| &***job)).iter().zip(&markers) {
            for path in self.markers.iter().map(|name| tagged(name, tag)) {
                failures.extend(
                    self.inputs.check_spared_by(&path).and_then(|()| export_file(job, marker, &path, machine)).err(),
                );
            }
        }
        failures
    }

    pub fn write_projects(&self, saved: &Saved) -> Vec<Error> {
        self.projects.iter().filter_map(|path| saved.write(path).err()).collect()
    }
}
