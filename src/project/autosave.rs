//! Keeps unsaved work on disk, and finds what a window that was killed left behind.
//!
//! Each window has a project file and a lock file of its own. The system frees the lock when the process
//! ends in any way, so a project whose lock is free belongs to no running window.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{EXTENSION, Saved, is_project};
use crate::model::{Error, ErrorKind};

const LOCK_EXTENSION: &str = "lock";

/// One window's place for unsaved work.
pub(crate) struct Autosave {
    lock_path: PathBuf,
    _lock: File,
}

/// Work that no running window owns. No other window is offered it while this is held.
pub(crate) struct Orphan {
    pub saved_at: SystemTime,
    place: Autosave,
}

impl Autosave {
    pub fn claim(folder: &Path) -> Result<Self, Error> {
        let claim = || -> std::io::Result<Self> {
            fs::create_dir_all(folder)?;
            let suffix = format!(".{LOCK_EXTENSION}");
            let (lock, lock_path) =
                tempfile::Builder::new().prefix("work-").suffix(&suffix).tempfile_in(folder)?.keep()?;
            // Where the file system has no locks, saving the work matters more than telling the windows apart.
            lock.try_lock().ok();
            Ok(Self { lock_path, _lock: lock })
        };
        claim().map_err(|cause| {
            ErrorKind::Unwritable
                .error(format!("nothing can be autosaved there: {cause}"), "Save your work often")
                .in_file(folder.display())
        })
    }

    pub fn write(&self, saved: &Saved) -> Result<(), Error> {
        saved.write(&self.project_path())
    }

    /// Removes the work, once it is saved or the user has given it up.
    pub fn discard(self) {
        fs::remove_file(self.project_path()).ok();
        let lock_path = self.lock_path.clone();
        drop(self);
        fs::remove_file(lock_path).ok();
    }

    fn project_path(&self) -> PathBuf {
        self.lock_path.with_extension(EXTENSION)
    }
}

impl Orphan {
    pub fn newest_in(folder: &Path) -> Option<Self> {
        let paths = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
        paths.filter(|path| is_project(path)).filter_map(|path| Self::adopt(&path)).max_by_key(|orphan| orphan.saved_at)
    }

    fn adopt(path: &Path) -> Option<Self> {
        let lock_path = path.with_extension(LOCK_EXTENSION);
        let lock = File::options().create(true).truncate(false).write(true).open(&lock_path).ok()?;
        if let Err(fs::TryLockError::WouldBlock) = lock.try_lock() {
            return None;
        }
        Some(Self { saved_at: path.metadata().ok()?.modified().ok()?, place: Autosave { lock_path, _lock: lock } })
    }

    pub fn read(&self) -> Result<Saved, Error> {
        Saved::read(&self.place.project_path())
    }

    /// The work stays where it is, and now belongs to this window.
    pub fn into_autosave(self) -> Autosave {
        self.place
    }
}
