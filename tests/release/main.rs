//! What a release promises: its surface, its stored files, how it meets faults, and the layout of its code.

mod faults;
mod library;
mod library_in_memory;
mod rooms;
mod setup;
mod stock;
mod stored;
mod surface;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const PROGRAM: &str = env!("CARGO_BIN_EXE_incertum");

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A temporary folder that holds `apron.ron`, the project of format 1.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        std::fs::copy(source("tests/fixtures/project/format-1.ron"), folder.path("apron.ron")).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("XDG_DATA_HOME", self.path("data")).env("TMPDIR", self.0.path());
        command
    }

    /// Gives stdout, or on exit code 1 stderr.
    fn run(&self, arguments: &str) -> Result<String, String> {
        outcome(self.command(PROGRAM).args(arguments.split_whitespace()).output().unwrap())
    }
}

fn outcome(output: Output) -> Result<String, String> {
    match output.status.code() {
        Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
        Some(1) => Err(String::from_utf8(output.stderr).unwrap()),
        _ => panic!("{output:?}"),
    }
}
