//! Opening projects, importing patterns and orders, and recovering work.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::choosing::ask_for_path;
use super::desk::{Desk, Dialog, Outcome};
use super::import::{Found, Import, Origin, Usage};
use super::preview::Preview;
use super::purpose::{Departure, Purpose};
use super::tasks::caught;
use crate::gui::apply::edit;
use crate::gui::opened::Opened;
use crate::gui::workspace::Workspace;
use crate::import::SAMPLES;
use crate::model::{Choice, Edit, Error, ErrorKind, Location, QuestionKind, Style, StyleId};
use crate::opus::Parameters;
use crate::pipeline::Settings;
use crate::project::{Document, Orphan, Saved, is_of_earlier_format, is_project, project_among, read_again};

pub(super) fn open_at_start(desk: &mut Desk, paths: Vec<PathBuf>, workspace: &mut Workspace) {
    if paths.is_empty() {
        // Read here and now, so that the first frame is not empty.
        let import = Import::new(Origin::Sample(SAMPLES[0]));
        match import.read() {
            Ok(found) => accept(desk, &import, Usage::NewProject, found, workspace),
            Err(error) => workspace.messages.report(&error, workspace.wording()),
        }
    } else if paths.iter().any(|path| is_project(path)) {
        open(desk, paths, workspace);
    } else {
        read_unless_in_doubt(desk, Import::new(Origin::Files(paths)));
    }
    if let Some(folder) = desk.autosaver.as_ref().map(|autosaver| autosaver.folder()) {
        desk.tasks.spawn("", move || {
            let Some(orphan) = Orphan::newest_in(&folder) else { return Ok(Outcome::Nothing) };
            let saved = Box::new(orphan.read());
            Ok(Outcome::OrphanFound(orphan, saved))
        });
    }
}

pub(super) fn open(desk: &mut Desk, paths: Vec<PathBuf>, workspace: &mut Workspace) {
    match project_among(&paths) {
        Ok(None) if paths.len() == 1 && is_spreadsheet(&paths[0]) && workspace.has_pattern() => {
            read_order(desk, paths[0].clone(), workspace);
        }
        Ok(None) => preview(desk, Import::new(Origin::Files(paths)), Usage::NewProject),
        Ok(Some(path)) => {
            let path = absolute(path);
            desk.tasks.spawn("Reading…", move || {
                let mut opened = Opened::new(Saved::read(&path)?, Document::new);
                (opened.document.is_migrated, opened.document.path) = (is_of_earlier_format(&path), Some(path));
                Ok(Outcome::ProjectRead(opened))
            });
        }
        Err(error) => workspace.messages.report(&error, workspace.wording()),
    }
}

fn is_spreadsheet(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| ["csv", "tsv", "xlsx", "xls", "ods"].iter().any(|it| own.eq_ignore_ascii_case(it)))
}

pub(super) fn read_order(desk: &mut Desk, path: PathBuf, workspace: &Workspace) {
    let (project, generation) = (Arc::clone(workspace.state().project()), desk.generation);
    desk.tasks.spawn("Reading…", move || {
        Ok(Outcome::OrderRead { order: Box::new(crate::import::read_order(&path, &project)), path, generation })
    });
}

pub(super) fn preview(desk: &mut Desk, import: Import, usage: Usage) {
    read_for_preview(desk, import.clone());
    desk.dialogs.push(Dialog::Preview(Box::new(Preview::new(import, usage))));
}

pub(super) fn read_for_preview(desk: &mut Desk, import: Import) {
    desk.tasks.spawn("", move || {
        let found = Box::new(caught(|| import.read()));
        Ok(Outcome::ReadForPreview(import, found))
    });
}

pub(super) fn read_unless_in_doubt(desk: &mut Desk, import: Import) {
    let generation = desk.generation;
    desk.tasks.spawn("Reading…", move || {
        let found = Box::new(caught(|| import.read()));
        Ok(Outcome::Read { import, found, generation })
    });
}

/// Reads the style's file again: straight away with this answer, or else through the preview.
pub(super) fn review(desk: &mut Desk, id: StyleId, answer: Option<(QuestionKind, Choice)>, workspace: &Workspace) {
    let Some(style) = style_numbered(workspace, id) else { return };
    let Some(source) = style.source.clone() else { return ask_for_path(desk, Purpose::Replace(id), workspace) };
    let mut import = Import::again(Arc::clone(&style), source.location, workspace);
    if let Some((kind, choice)) = answer {
        import.options.choose(kind, &choice);
        import.options.move_picks_from(style.mm_per_unit);
        read_unless_in_doubt(desk, import);
    } else {
        preview(desk, import, Usage::NewProject);
    }
}

/// `paths` are a pattern, and perhaps its grade rule table.
pub(super) fn replace_file(desk: &mut Desk, id: StyleId, paths: &[PathBuf], workspace: &mut Workspace) {
    let is_table = |path: &&PathBuf| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rul"));
    let (tables, patterns): (Vec<_>, Vec<_>) = paths.iter().partition(is_table);
    let (Some(style), [path]) = (style_numbered(workspace, id), patterns.as_slice()) else {
        let error = ErrorKind::BadValue.error("a pattern file is replaced by just one other", "Choose one pattern");
        return workspace.messages.report(&error, workspace.wording());
    };
    let location = Location::File { path: absolute(path), grade_table: tables.first().map(|table| absolute(table)) };
    preview(desk, Import::again(style, location, workspace), Usage::NewProject);
}

/// If any file fails, none is reloaded.
pub(super) fn reload(desk: &mut Desk, workspace: &Workspace) {
    let (styles, generation) = (workspace.project().styles.clone(), desk.generation);
    let unit = workspace.project().unit;
    let reloaded = move |style: &Arc<Style>| {
        let unplaced = |cause| ErrorKind::BadInput.error(cause, "Choose it with File > Replace a pattern file");
        let source = style.source.as_ref().ok_or_else(|| unplaced("the project does not know where this file is"));
        let source = source.map_err(|error: Error| error.in_file(&style.file))?;
        if let Location::File { path, .. } = &source.location
            && !path.exists()
        {
            return Err(unplaced("it is no longer there").in_file(path.display()));
        }
        Ok(Edit::ReloadStyle(style.id, Box::new(read_again(style, unit, source)?.reading)))
    };
    desk.tasks.spawn("Reading…", move || {
        Ok(Outcome::Reloaded { edits: styles.iter().map(reloaded).collect::<Result<_, _>>()?, generation })
    });
}

pub(super) fn accept(desk: &mut Desk, import: &Import, usage: Usage, found: Found, workspace: &mut Workspace) {
    if let Origin::Files(paths) = &import.origin {
        paths.iter().for_each(|path| workspace.preferences.remember(path));
    }
    let edits = match (&import.origin, usage) {
        (Origin::Again(style, _), _) => {
            found.into_readings().into_iter().map(|reading| Edit::ReloadStyle(style.id, Box::new(reading))).collect()
        }
        (_, Usage::Addition) => vec![Edit::AddStyles(found.into_readings())],
        (_, Usage::NewProject) => {
            // The user's way of searching carries over, but a partition belongs to its job.
            let opus = Parameters { chosen_partition: None, ..workspace.settings().opus.clone() };
            let settings = Settings { opus, ..workspace.settings().clone() };
            let opened = Opened::new(Saved { project: found.project, settings, ..Saved::default() }, Document::new);
            return desk.depart_if_saved(Departure::Open(opened), workspace);
        }
    };
    edit_as_one_step(workspace, edits);
}

pub(super) fn edit_as_one_step(workspace: &mut Workspace, edits: Vec<Edit>) {
    workspace.document.end_gesture();
    workspace.messages.clear();
    edit(workspace, edits);
    workspace.document.end_gesture();
}

pub(super) fn recover(desk: &mut Desk, orphan: Orphan, saved: Saved, workspace: &mut Workspace) {
    let opened = Opened::new(saved, Document::recovered);
    if let Some(autosaver) = desk.autosaver.as_mut().filter(|_| !workspace.document.has_unsaved_work()) {
        autosaver.adopt(orphan.into_autosave(), opened.document.state(), &mut desk.tasks);
    }
    desk.depart_if_saved(Departure::Open(opened), workspace);
}

fn style_numbered(workspace: &Workspace, id: StyleId) -> Option<Arc<Style>> {
    workspace.project().styles.iter().find(|style| style.id == id).cloned()
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}
