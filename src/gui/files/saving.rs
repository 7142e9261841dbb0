//! Saving the project and exporting the marker.

use std::path::{Path, PathBuf};

use super::{Departure, Dialog, Files, Purpose};
use crate::export::Format;
use crate::gui::wording::file_name;
use crate::gui::workspace::Workspace;
use crate::model::Error;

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

    /// Exports the marker as it is now, even if a run goes on to find a shorter one meanwhile.
    pub fn export(&mut self, format: Format, workspace: &Workspace) {
        let Some(verified) = workspace.document.state().marker().cloned() else { return };
        if verified.job().notices.iter().any(|notice| notice.piece_lost) {
            self.dialogs.push(Dialog::LostPieces(format, verified));
        } else {
            self.ask_for_path(Purpose::Export(format, verified), workspace);
        }
    }

    pub(super) fn export_to(
        &mut self,
        path: PathBuf,
        workspace: &Workspace,
        write: impl FnOnce(&Path) -> Result<(), Error> + Send + 'static,
    ) {
        let (inputs, news) = (workspace.document.inputs.clone(), format!("Exported {}", file_name(&path)));
        let write = move || crate::export::check_no_input(&path, &inputs).and_then(|()| write(&path));
        self.tasks.write("Exporting…", write, |_, workspace| workspace.messages.tell(news));
    }
}
