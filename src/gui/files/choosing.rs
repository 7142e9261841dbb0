//! Asks the user for a path: by the system's dialog, or by our own where there is none.

use std::path::Path;
use std::time::{Duration, Instant};

use super::desk::{Desk, Dialog, Outcome};
use super::picker::Picker;
use super::purpose::Purpose;
use crate::gui::workspace::Workspace;
use crate::model::Location;

/// `rfd` answers a missing dialog as it does a cancelled one, but no person cancels this fast.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

pub(super) fn ask_for_path(desk: &mut Desk, purpose: Purpose, workspace: &Workspace) {
    let patterns = workspace.project().styles.iter().filter_map(|style| match &style.source.as_ref()?.location {
        Location::File { path, .. } => Some(path),
        Location::Sample(_) => None,
    });
    let known = workspace.document.path.iter().chain(patterns).chain(&workspace.preferences.recent_files);
    let folder = known.filter_map(|path| path.parent()).next().map(Path::to_path_buf);
    let folder = folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
    let name = purpose.suggested_name(workspace);
    if workspace.preferences.built_in_file_dialog {
        return desk.dialogs.push(Dialog::Picker(Picker::new(purpose, folder, name)));
    }

    // Linux matches extensions by their letter case, and pattern programs often write `.DXF`.
    let extensions: Vec<_> =
        purpose.extensions().iter().flat_map(|known| [(*known).to_owned(), known.to_uppercase()]).collect();
    let dialog = rfd::FileDialog::new().set_title(purpose.title()).set_directory(&folder);
    let (dialog, opened) =
        (dialog.add_filter(purpose.extensions().join(", ").to_uppercase(), &extensions), Instant::now());
    desk.dialogs.push(Dialog::System);
    desk.tasks.spawn("", move || {
        let ask = || match purpose.writes() {
            true => Ok(dialog.set_file_name(&name).save_file().map(|path| vec![path])),
            false => Ok(dialog.pick_files()),
        };
        Ok(match super::tasks::caught(ask) {
            Ok(Some(paths)) => Outcome::PathsChosen(purpose, paths),
            Ok(None) if opened.elapsed() >= QUICKEST_CANCEL => Outcome::ChoiceCancelled,
            _ => Outcome::NoSystemDialog(Box::new(Picker::new(purpose, folder, name))),
        })
    });
}

/// Takes away the note that the system's dialog is open. Returns false if the user had given up waiting for it.
pub(super) fn end_waiting(desk: &mut Desk) -> bool {
    let waiting = desk.dialogs.iter().rposition(|dialog| matches!(dialog, Dialog::System));
    waiting.map(|index| desk.dialogs.remove(index)).is_some()
}
