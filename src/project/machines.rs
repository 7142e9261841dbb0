//! The user's machines, which belong to no project, and which the window and the command line share.

use std::io;
use std::path::Path;

use crate::export::{Machine, write_atomically};
use crate::model::{Error, ErrorKind, printable, same_word};

const FILE_NAME: &str = "machines.ron";

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Machines(pub Vec<Machine>);

impl Machines {
    pub fn read(home: &Path) -> Result<Self, Error> {
        let path = home.join(FILE_NAME);
        let damaged = |cause: String| {
            let cause = format!("the machines cannot be read ({})", printable(&cause));
            ErrorKind::BadInput.error(cause, "Mend that file or delete it").in_file(path.display())
        };
        let text = match std::fs::read_to_string(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Self::default()),
            read => read.map_err(|cause| damaged(cause.to_string()))?,
        };
        let all: Vec<Machine> =
            ron::from_str(text.trim_start_matches('\u{feff}')).map_err(|cause| damaged(cause.to_string()))?;
        for machine in &all {
            machine.check().map_err(|error| damaged(format!("{}: {}", machine.name, error.cause())))?;
        }
        Ok(Self(all))
    }

    /// Makes the change on the file as it is now, so that what another program has added stays. A damaged one stays too.
    pub fn replace_in(home: &Path, name: &str, by: Option<Machine>) -> Result<(), Error> {
        let mut all = Self::read(home)?;
        by.as_ref().map_or(Ok(()), Machine::check)?;
        all.replace(name, by);
        let text = ron::ser::to_string_pretty(&all.0, Default::default());
        let text = text.map_err(|cause| ErrorKind::Internal.error(cause.to_string(), "Choose other values"))?;
        // If this fails, so does the write, which says why.
        std::fs::create_dir_all(home).ok();
        write_atomically(&home.join(FILE_NAME), text.as_bytes())
    }

    /// Takes out the machine of this name, if there is one, and adds the other.
    pub fn replace(&mut self, name: &str, by: Option<Machine>) {
        let is_replaced = |old: &Machine| {
            same_word(&old.name, name) || by.as_ref().is_some_and(|new| same_word(&old.name, &new.name))
        };
        self.0.retain(|old| !is_replaced(old));
        self.0.extend(by);
        self.0.sort_by_key(|machine| machine.name.to_lowercase());
    }

    pub fn find(&self, name: &str) -> Option<&Machine> {
        self.0.iter().find(|machine| same_word(&machine.name, name))
    }
}
