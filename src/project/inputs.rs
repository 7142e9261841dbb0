//! The files that a job came from, which no export may replace.

use std::path::{Path, PathBuf};

use crate::export::check_no_input;
use crate::model::{Error, Job, same_word};

#[derive(Clone, Debug)]
pub(crate) struct Inputs {
    opened: Vec<PathBuf>,
    /// Patterns that a project knows only by name. Any file of such a name may be one.
    names: Vec<String>,
}

impl Inputs {
    pub fn new<'a>(job: &Job, opened: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        let opened: Vec<_> = opened.into_iter().map(|path| path.canonicalize().unwrap_or(path.clone())).collect();
        let unopened = job.files().into_iter().filter(|name| !opened.iter().any(|path| is_named(path, name)));
        Self { names: unopened.map(str::to_owned).collect(), opened }
    }

    pub fn check_spared_by(&self, output: &Path) -> Result<(), Error> {
        check_no_input(output, &self.opened)?;
        let Ok(target) = output.canonicalize() else { return Ok(()) };
        if self.names.iter().any(|name| is_named(&target, name) || is_named(output, name)) {
            let cause = "the output would overwrite an input, or a file of its name";
            return Err(Error::new(cause, "Choose another name").in_file(output.display()));
        }
        Ok(())
    }
}

fn is_named(path: &Path, name: &str) -> bool {
    path.file_name().is_some_and(|own| same_word(&own.to_string_lossy(), name))
}
