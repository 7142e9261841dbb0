//! Writes files so that no fault costs the user an earlier one.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::model::{Error, ErrorKind};

/// Writes beside `path` and then renames, so that a kill or a full disk leaves an earlier file whole.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    log::info!("writing {} ({} bytes)", path.display(), bytes.len());
    let write = || -> io::Result<()> {
        let (target, mut file) = scratch_file_for(path)?;
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(target)?;
        Ok(())
    };
    write().map_err(|cause| unwritable(path, &cause))
}

/// Finds out before a long run that its result could not be written.
pub(crate) fn check_writable(path: &Path) -> Result<(), Error> {
    scratch_file_for(path).map(drop).map_err(|cause| unwritable(path, &cause))
}

/// Refuses an output that is one of the inputs, by whatever name or link.
pub(crate) fn check_no_input(output: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    let target = output.canonicalize().ok();
    if target.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == target) {
        return Err(ErrorKind::Unwritable
            .error("the output would overwrite an input", "Choose another name")
            .in_file(output.display()));
    }
    Ok(())
}

/// The file to replace, with links followed, and an empty file in its folder with its permissions.
fn scratch_file_for(path: &Path) -> io::Result<(PathBuf, NamedTempFile)> {
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let earlier = target.metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    if earlier.as_ref().is_some_and(|earlier| earlier.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    }
    // `tempfile`'s own way of creating a file would make it private to its owner.
    let file = tempfile::Builder::new()
        .prefix(".incertum-")
        .make_in(target.parent().unwrap_or(&target), |name| std::fs::File::create_new(name))?;
    if let Some(earlier) = earlier {
        // Some file systems have no permissions to set.
        file.as_file().set_permissions(earlier.permissions()).ok();
    }
    Ok((target, file))
}

fn unwritable(path: &Path, cause: &io::Error) -> Error {
    let (cause, remedy) = match cause.kind() {
        io::ErrorKind::NotFound => ("its folder does not exist".to_owned(), "Create the folder, or choose another"),
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
            ("the disk is full".to_owned(), "Free some space, or choose another disk")
        }
        _ => (cause.to_string(), "Choose another name or folder"),
    };
    ErrorKind::Unwritable.error(format!("it cannot be written: {cause}"), remedy).in_file(path.display())
}
