//! The user's own settings, which belong to no project.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::draw::Colouring;
use crate::export::write_atomically;
use crate::model::{Error, ErrorKind, Unit};

pub(super) const PLANNING_SECONDS: RangeInclusive<f64> = 1.0..=86_400.0;
const FILE_NAME: &str = "preferences.ron";
const MOST_RECENT_FILES: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Preferences {
    /// `None` follows the system.
    pub dark: Option<bool>,
    /// `None` shows each job in its own unit.
    pub unit: Option<Unit>,
    pub colouring: Colouring,
    pub auto_run: bool,
    /// A run shows only its verified markers, with no animation.
    pub skips_show: bool,
    /// `None` buys in yards where lengths are shown in inches.
    pub buys_yards: Option<bool>,
    /// `None` for the usual time.
    pub planning_seconds: Option<f64>,
    pub built_in_file_dialog: bool,
    /// The name of the one that exports are written for; empty for the usual choices.
    pub machine: String,
    /// The external solver's command. It is kept here so that opening a project can never choose what is run.
    pub sampler: String,
    /// The newest first.
    pub recent_files: Vec<PathBuf>,
}

impl Preferences {
    /// The defaults if there are none yet.
    pub fn read(home: &Path) -> Result<Self, Error> {
        let path = home.join(FILE_NAME);
        let Ok(text) = std::fs::read_to_string(&path) else { return Ok(Self::default()) };
        ron::from_str(&text).map_err(|cause| {
            ErrorKind::BadInput
                .error(format!("the preferences are damaged ({cause})"), "The defaults are used")
                .in_file(path.display())
        })
    }

    pub fn write(&self, home: &Path) -> Result<(), Error> {
        let text = ron::ser::to_string_pretty(self, Default::default());
        let text = text.map_err(|cause| {
            ErrorKind::Unwritable.error(cause.to_string(), "The preferences last until the window closes")
        })?;
        // If this fails, so does the write, which says why.
        std::fs::create_dir_all(home).ok();
        write_atomically(&home.join(FILE_NAME), text.as_bytes())
    }

    pub fn remember(&mut self, path: &Path) {
        // RON holds only paths that are valid Unicode.
        let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) else { return };
        self.recent_files.retain(|known| *known != path);
        self.recent_files.insert(0, path);
        self.recent_files.truncate(MOST_RECENT_FILES);
    }

    pub fn seconds_to_plan(&self) -> f64 {
        self.planning_seconds.filter(|seconds| PLANNING_SECONDS.contains(seconds)).unwrap_or(60.0)
    }

    pub fn theme(&self) -> egui::ThemePreference {
        self.dark.map_or(egui::ThemePreference::System, |dark| egui::Theme::from_dark_mode(dark).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_preferences_of_release_1_0_are_kept() {
        let stored = Preferences::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-1.0"));
        let expected = Preferences {
            dark: Some(true),
            unit: Some(Unit::Inch),
            colouring: Colouring::Size,
            auto_run: true,
            built_in_file_dialog: true,
            sampler: "python qiskit_sampler.py".into(),
            recent_files: vec!["/patterns/apron.dxf".into()],
            ..Preferences::default()
        };
        assert_eq!(stored, Ok(expected));
    }

    #[test]
    fn the_preferences_of_release_1_1_are_kept() {
        let stored = Preferences::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-1.1"));
        let expected = Preferences {
            dark: Some(false),
            unit: Some(Unit::Cm),
            colouring: Colouring::Size,
            auto_run: true,
            skips_show: true,
            buys_yards: Some(true),
            planning_seconds: Some(30.0),
            built_in_file_dialog: true,
            machine: "Gerber".into(),
            sampler: "python qiskit_sampler.py".into(),
            recent_files: vec!["/patterns/vest.ron".into()],
        };
        assert_eq!(stored, Ok(expected));
    }
}
