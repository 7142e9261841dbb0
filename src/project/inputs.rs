//! The files that a project came from, which no export may replace.

use std::path::{Path, PathBuf};

use crate::export::check_no_input;
use crate::model::{Error, ErrorKind, Location, Project, same_word};

#[derive(Clone, Debug)]
pub(crate) struct Inputs {
    opened: Vec<PathBuf>,
    /// Patterns whose place is unknown, or that are no longer there. Any file of such a name may be one.
    names: Vec<String>,
}

impl Inputs {
    /// `opened` are the files that the front was given, such as the project's own.
    pub fn new(project: &Project, opened: &[PathBuf]) -> Self {
        let mut paths = opened.to_vec();
        for source in project.styles.iter().filter_map(|style| style.source.as_ref()) {
            if let Location::File { path, grade_table } = &source.location {
                paths.extend([path].into_iter().chain(grade_table).cloned());
            }
        }
        let opened: Vec<_> = paths.iter().filter_map(|path| path.canonicalize().ok()).collect();
        let is_found = |name: &&String| paths.iter().any(|path| is_named(path, name) && path.exists());
        let names = project.styles.iter().map(|style| &style.file).filter(|name| !is_found(name)).cloned().collect();
        Self { opened, names }
    }

    pub fn check_spared_by(&self, output: &Path) -> Result<(), Error> {
        check_no_input(output, &self.opened)?;
        let Ok(target) = output.canonicalize() else { return Ok(()) };
        if self.names.iter().any(|name| is_named(&target, name) || is_named(output, name)) {
            let cause = "the output would overwrite an input, or a file of its name";
            return Err(ErrorKind::Unwritable.error(cause, "Choose another name").in_file(output.display()));
        }
        Ok(())
    }
}

fn is_named(path: &Path, name: &str) -> bool {
    path.file_name().is_some_and(|own| same_word(&own.to_string_lossy(), name))
}
