//! Saving the project and exporting the marker.

use std::path::{Path, PathBuf};

use super::{Departure, Dialog, Files, Purpose};
use crate::export::{Format, export, export_anyway, material_tags, tagged, write_atomically};
use crate::gui::wording::{self, file_name};
use crate::gui::workspace::Workspace;
use crate::model::{Error, Job};
use crate::project::{Inputs, Judged};

impl Files {
    /// Asks for a path if the project has none. The departure follows only a save that succeeded.
    pub fn save(&mut self, departure: Option<Departure>, workspace: &Workspace) {
        match workspace.document.path.clone() {
            Some(path) => self.save_to(path, departure, workspace),
            None => self.ask_for_path(Purpose::Save(departure), workspace),
        }
    }

    pub(super) fn save_to(&mut self, path: PathBuf, departure: Option<Departure>, workspace: &Workspace) {
        let (state, generation) = (workspace.document.state().clone(), self.generation);
        let write = {
            let (state, path) = (state.clone(), path.clone());
            move || state.to_project().write(&path)
        };
        self.tasks.write("Saving…", write, move |files, workspace| {
            workspace.messages.tell(format!("Saved {}", file_name(&path)));
            workspace.preferences.remember(&path);
            if files.generation == generation {
                workspace.document.mark_saved(state, path);
                departure.into_iter().for_each(|departure| files.depart_if_saved(departure, workspace));
            }
        });
    }

    /// Exports the markers as they are now, even if a run goes on to find shorter ones meanwhile.
    pub fn export(&mut self, format: Format, markers: Vec<Option<Judged>>, workspace: &mut Workspace) {
        let Some(markers) = markers.into_iter().collect::<Option<Vec<_>>>() else {
            let error = Error::new("a material has no marker, or one that is out of date", "Nest all materials first");
            return workspace.messages.report(&error);
        };
        if doubts(&markers).is_empty() {
            self.ask_for_path(Purpose::Export(format, markers), workspace);
        } else {
            self.dialogs.push(Dialog::Doubts(format, markers));
        }
    }

    /// Several markers get their materials added to the name. The user has agreed to any that is not valid.
    pub(super) fn export_markers(&mut self, path: &Path, format: Format, markers: Vec<Judged>, workspace: &Workspace) {
        let is_several = markers.len() > 1;
        let jobs: Vec<_> = markers.iter().map(|judged| Job::clone(judged.job())).collect();
        for (judged, tag) in markers.into_iter().zip(material_tags(&jobs)) {
            let path = if is_several { tagged(path, &tag) } else { path.to_owned() };
            self.export_to(path, workspace, move |path| {
                // No dialog has asked about replacing a file of this name.
                if is_several && path.exists() {
                    return Err(Error::new("it exists already", "Choose another name").in_file(path.display()));
                }
                let write = if judged.breach().is_some() { export_anyway } else { export };
                write_atomically(path, &write(judged.job(), judged.marker(), format)?)
            });
        }
    }

    pub(super) fn export_to(
        &mut self,
        path: PathBuf,
        workspace: &Workspace,
        write: impl FnOnce(&Path) -> Result<(), Error> + Send + 'static,
    ) {
        let (document, news) = (&workspace.document, format!("Exported {}", file_name(&path)));
        let (job, opened) = (workspace.job(), [&document.inputs, document.path.as_slice()].concat());
        let write = move || Inputs::new(&job, &opened).check_spared_by(&path).and_then(|()| write(&path));
        self.tasks.write("Exporting…", write, |_, workspace| workspace.messages.tell(news));
    }
}

/// Why these markers should not be cut.
pub(super) fn doubts(markers: &[Judged]) -> Vec<String> {
    let breaches = markers.iter().filter_map(|judged| Some(format!("Not valid: {}.", judged.breach()?)));
    let lost = markers.iter().take(1).flat_map(|judged| {
        let lost = judged.job().notices.iter().filter(|notice| notice.piece_lost);
        lost.map(|notice| wording::notice(notice, judged.job()))
    });
    breaches.chain(lost).collect()
}
