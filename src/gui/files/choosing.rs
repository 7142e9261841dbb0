//! Asks the user for a path: by the system's dialog, or by our own where there is none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::Ui;

use super::picker::{Answer, Picker};
use super::{Departure, Dialog, Files};
use crate::export::Format;
use crate::gui::widgets::{buttons_ui, dialog_ui};
use crate::gui::workspace::Workspace;
use crate::import;
use crate::model::MaterialChoice;
use crate::project::{self, Judged};

/// `rfd` answers a missing dialog as it does a cancelled one, but no person cancels this fast.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

pub(in crate::gui) enum Purpose {
    Open,
    Add,
    /// With what to do once the project is saved.
    Save(Option<Departure>),
    Export(Format, Vec<Judged>),
    Circuit(String),
}

impl Purpose {
    pub(super) fn title(&self) -> String {
        match self {
            Self::Open => "Open a pattern or a project".to_owned(),
            Self::Add => "Add patterns to this job".to_owned(),
            Self::Save(_) => "Save the project".to_owned(),
            Self::Export(format, _) => format!("Export as {}", format.title()),
            Self::Circuit(_) => "Export the circuit as OpenQASM 3".to_owned(),
        }
    }

    pub(super) fn extensions(&self) -> Vec<&'static str> {
        match self {
            Self::Open => [import::EXTENSIONS, &[project::EXTENSION]].concat(),
            Self::Add => import::EXTENSIONS.to_vec(),
            Self::Save(_) => vec![project::EXTENSION],
            Self::Export(format, _) => format.extension().rsplit('.').take(1).collect(),
            Self::Circuit(_) => vec!["qasm"],
        }
    }

    pub(super) fn writes(&self) -> bool {
        !matches!(self, Self::Open | Self::Add)
    }

    pub(super) fn takes(&self, path: &Path) -> bool {
        let extension = path.extension().unwrap_or_default();
        self.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known))
    }

    /// A file to write gets its format's extension after any other that its name seems to have.
    pub(super) fn completed(&self, mut path: PathBuf) -> PathBuf {
        if self.writes() && !self.takes(&path) {
            path.add_extension(self.extensions()[0]);
        }
        path
    }

    fn suggested_name(&self, workspace: &Workspace) -> String {
        let (document, job) = (&workspace.document, workspace.document.job());
        let saved_as = document.path.as_deref().and_then(Path::file_stem).map(|stem| stem.to_string_lossy());
        let stem = saved_as.unwrap_or(job.name.as_str().into());
        let name = match (self, &job.order.material) {
            (Self::Open | Self::Add, _) => return String::new(),
            (Self::Save(_), _) => stem.into_owned(),
            (Self::Export(_, markers), MaterialChoice::Only(material)) if markers.len() == 1 => {
                format!("{stem} {material} marker")
            }
            (Self::Export(..), _) => format!("{stem} marker"),
            (Self::Circuit(_), _) => format!("{stem} circuit"),
        };
        let is_forbidden = |letter: char| letter.is_control() || r#"/\:*?"<>|"#.contains(letter);
        let ending = if let Self::Export(format, _) = self { format.extension() } else { self.extensions()[0] };
        format!("{}.{ending}", name.replace(is_forbidden, "_"))
    }
}

impl Files {
    pub fn ask_for_path(&mut self, purpose: Purpose, workspace: &Workspace) {
        let known = workspace.document.path.iter().chain(&workspace.document.inputs);
        let folder = known.chain(&workspace.preferences.recent_files).next().and_then(|path| path.parent());
        let folder = folder.map(Path::to_path_buf).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let name = purpose.suggested_name(workspace);
        if workspace.preferences.built_in_file_dialog {
            return self.dialogs.push(Dialog::Picker(Picker::new(purpose, folder, name)));
        }

        // Linux matches extensions by their letter case, and pattern programs often write `.DXF`.
        let extensions: Vec<_> =
            purpose.extensions().iter().flat_map(|known| [(*known).to_owned(), known.to_uppercase()]).collect();
        let dialog = rfd::FileDialog::new().set_title(purpose.title()).set_directory(&folder);
        let dialog = dialog.add_filter(purpose.extensions().join(", ").to_uppercase(), &extensions);
        let (name_to_write, opened) = (purpose.writes().then(|| name.clone()), Instant::now());
        let ask = move || match name_to_write {
            Some(name) => Ok((dialog.set_file_name(name).save_file().map(|path| vec![path]), opened.elapsed())),
            None => Ok((dialog.pick_files(), opened.elapsed())),
        };
        self.dialogs.push(Dialog::System);
        self.tasks.spawn("", ask, |answer, files, workspace| {
            let Some(waiting) = files.dialogs.iter().rposition(|dialog| matches!(dialog, Dialog::System)) else {
                return;
            };
            files.dialogs.remove(waiting);
            match answer {
                Ok((Some(paths), _)) => files.take_system_answer(purpose, paths, workspace),
                Ok((None, took)) if took >= QUICKEST_CANCEL => {}
                _ => files.dialogs.push(Dialog::Picker(Picker::new(purpose, folder, name))),
            }
        });
    }

    fn take_system_answer(&mut self, purpose: Purpose, paths: Vec<PathBuf>, workspace: &mut Workspace) {
        let Some(path) = paths.first() else { return };
        let completed = purpose.completed(path.clone());
        if completed != *path && completed.exists() {
            // The system asked about replacing another file than this.
            self.dialogs.push(Dialog::Picker(Picker::replacing(purpose, &completed)));
        } else {
            self.use_paths(purpose, paths, workspace);
        }
    }

    pub(super) fn waiting_ui(&mut self, ui: &Ui) -> Option<Dialog> {
        let mut gave_up = false;
        gave_up |= dialog_ui(ui, "Choose a file", 380.0, |ui| {
            ui.label("The system's file dialog is open.");
            ui.weak("If you cannot see it, cancel, and choose “Use the built-in file dialog” in the File menu.");
            buttons_ui(ui, |ui| gave_up = ui.button("Cancel").clicked());
        });
        (!gave_up).then_some(Dialog::System)
    }

    pub(super) fn picker_ui(&mut self, ui: &Ui, mut picker: Picker, workspace: &mut Workspace) -> Option<Dialog> {
        match picker.ui(ui) {
            None => return Some(Dialog::Picker(picker)),
            Some(Answer::Chosen(paths)) => self.use_paths(picker.purpose, paths, workspace),
            Some(Answer::Cancelled) => {}
        }
        None
    }

    pub fn use_paths(&mut self, purpose: Purpose, paths: Vec<PathBuf>, workspace: &mut Workspace) {
        let Some(path) = paths.first().map(|path| purpose.completed(path.clone())) else { return };
        match purpose {
            Purpose::Open => self.open(paths, workspace),
            Purpose::Add => self.add(paths),
            Purpose::Save(departure) => self.save_to(path, departure, workspace),
            Purpose::Export(format, markers) => self.export_markers(&path, format, markers, workspace),
            Purpose::Circuit(qasm) => {
                self.export_to(path, workspace, move |path| crate::export::write_atomically(path, qasm.as_bytes()));
            }
        }
    }
}
