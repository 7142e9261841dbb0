//! Saving the project and the machines, and exporting markers and plans.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::choosing::ask_for_path;
use super::desk::{Desk, Dialog, Outcome};
use super::purpose::{Departure, Purpose};
use crate::export::plan::{Paperwork, PlanFormat, tables};
use crate::export::{
    Format, Machine, export_anyway, export_for, lay_tags, paths_for, stale_sheets, tagged, write_atomically,
};
use crate::gui::wording::{WindowWording, counted, file_name, lay_title};
use crate::gui::workspace::Workspace;
use crate::model::{Error, ErrorKind, Fabric, WarningKind, check_plan};
use crate::project::{CheckedMarker, Inputs, LayState, Machines};

/// Of a lay's pieces that come out with the wrong hands, so many are named before an export.
const MOST_WRONG_HANDS: usize = 3;
/// Of the files that were written, so many are named.
const MOST_NAMES: usize = 6;

/// Asks for a path if the project has none. The departure follows only a save that succeeded.
pub(super) fn save(desk: &mut Desk, then: Option<Departure>, workspace: &Workspace) {
    match workspace.document.path.clone() {
        Some(path) => save_to(desk, path, then, workspace),
        None => ask_for_path(desk, Purpose::Save(then), workspace),
    }
}

pub(super) fn save_to(desk: &mut Desk, path: PathBuf, then: Option<Departure>, workspace: &Workspace) {
    let (state, lay, generation) = (Box::new(workspace.state().clone()), workspace.shown().id, desk.generation);
    let runs = workspace.runs.past.to_save();
    desk.tasks.write("Saving…", move || {
        state.to_saved(Some(lay), runs).write(&path)?;
        Ok(Outcome::Saved { state, path, generation, then })
    });
}

pub(super) fn replace_machine(desk: &mut Desk, name: String, by: Option<Machine>, workspace: &mut Workspace) {
    workspace.preferences.machine = by.as_ref().map_or(String::new(), |machine| machine.name.clone());
    workspace.machines.replace(&name, by.clone());
    if let Some(home) = desk.home.clone() {
        desk.tasks.write("", move || Machines::replace_in(&home, &name, by).map(|()| Outcome::Nothing));
    }
}

/// Exports the markers as they are now, even if a run goes on to find shorter ones meanwhile.
pub(super) fn ask_to_export(desk: &mut Desk, format: Format, lays: &[LayState], workspace: &mut Workspace) {
    let (mut markers, mut refusals, wording) = (Vec::new(), Vec::new(), workspace.wording());
    for lay in lays {
        match whole_marker(lay) {
            Ok(marker) => markers.push(marker),
            Err(refusal) => refusals.push(refusal),
        }
    }
    let mut miscounts: Vec<_> =
        markers.iter().filter_map(|it| workspace.project().miscount_warning(it.job().fabric.id)).collect();
    miscounts.dedup();
    workspace.messages.warn(&miscounts, wording);
    if markers.is_empty() {
        refusals.iter().for_each(|refusal| workspace.messages.report(refusal, wording));
    } else if refusals.is_empty() && doubts(&markers, wording).is_empty() {
        ask_for_path(desk, Purpose::Export(format, markers), workspace);
    } else {
        desk.dialogs.push(Dialog::Doubts(format, markers, refusals.iter().map(|it| wording.error(it)).collect()));
    }
}

/// Of the fabrics that have a plan, if all of those hold.
pub(super) fn ask_to_export_plan(desk: &mut Desk, format: PlanFormat, workspace: &mut Workspace) {
    let (project, mut plans, mut remarks) = (workspace.project(), Vec::new(), Vec::new());
    let of_fabric = |fabric: &Fabric| Some((fabric.id, workspace.state().cut_plan(fabric)?));
    let (fabrics, planned): (Vec<_>, Vec<_>) = project.fabrics_to_plan().into_iter().filter_map(of_fabric).unzip();
    for (&fabric, plan) in fabrics.iter().zip(planned) {
        if let Err(error) = check_plan(&plan) {
            return workspace.messages.report(&error, workspace.wording());
        }
        remarks.extend(tables::doubts(&plan).into_iter().map(|doubt| plan.subject() + doubt));
        plans.push((plan, workspace.planner.result(fabric, project).map(|result| result.prospects.clone())));
    }
    let paperwork = Box::new(Paperwork { plans, ..Paperwork::of(project, &fabrics, workspace.cloth()) });
    remarks.extend(paperwork.lack());
    let remarks: Vec<_> = remarks.into_iter().map(|text| WarningKind::Doubtful.warning(text)).collect();
    workspace.messages.warn(&remarks, workspace.wording());
    if !paperwork.plans.is_empty() {
        ask_for_path(desk, Purpose::Plan(format, paperwork), workspace);
    }
}

fn whole_marker(lay: &LayState) -> Result<CheckedMarker, Error> {
    let refusal =
        |fault: &str, remedy| ErrorKind::InvalidMarker.error(format!("{} {fault}", lay_title(&lay.job)), remedy);
    match &lay.marker {
        None => Err(refusal("has no marker", "Nest it first")),
        // On sheets the user is asked, since the stock may not hold the rest.
        Some(checked) if checked.tray().is_empty() || lay.job.fabric.is_in_sheets() => Ok(checked.clone()),
        Some(checked) => {
            Err(refusal(&format!("has {} in the tray", counted(checked.tray().len(), "piece")), "Press Continue first"))
        }
    }
}

/// Several markers get their materials added to the name. The user has agreed to any that is not valid.
pub(super) fn export_markers(
    desk: &mut Desk,
    path: &Path,
    format: Format,
    markers: Vec<CheckedMarker>,
    workspace: &mut Workspace,
) {
    let (is_several, tags) = (markers.len() > 1, lay_tags(markers.iter().map(|checked| &**checked.job())));
    let paths = tags.iter().map(|tag| if is_several { tagged(path, tag) } else { path.to_owned() });
    let files: Vec<_> = paths.zip(markers).collect();
    // The file dialog has asked only about the name as it was typed.
    if paths_of(format, &files) != [path] && !existing_names(format, &files).is_empty() {
        desk.dialogs.push(Dialog::Replacing(format, files));
    } else {
        write_markers(desk, format, files, workspace);
    }
}

pub(super) fn existing_names(format: Format, files: &[(PathBuf, CheckedMarker)]) -> Vec<String> {
    paths_of(format, files).iter().filter(|path| path.exists()).map(|path| file_name(path)).collect()
}

fn paths_of(format: Format, files: &[(PathBuf, CheckedMarker)]) -> Vec<PathBuf> {
    files.iter().flat_map(|(path, checked)| paths_for(checked.job(), checked.marker(), format, path)).collect()
}

pub(super) fn write_markers(
    desk: &mut Desk,
    format: Format,
    files: Vec<(PathBuf, CheckedMarker)>,
    workspace: &mut Workspace,
) {
    let stale = |(path, it): &(PathBuf, CheckedMarker)| {
        stale_sheets(path, paths_for(it.job(), it.marker(), format, path).len())
    };
    workspace.messages.warn(&Vec::from_iter(files.iter().filter_map(stale)), workspace.wording());
    let machine = workspace.machine();
    export_to(desk, paths_of(format, &files), workspace, move || {
        let bytes = |(_, checked): &(PathBuf, CheckedMarker)| {
            let write = if checked.breach().is_some() { export_anyway } else { export_for };
            write(checked.job(), checked.marker(), format, &machine)
        };
        Ok(files.iter().map(bytes).collect::<Result<Vec<_>, _>>()?.concat())
    });
}

/// Writes what `contents` makes for each path. If any is one of the project's own files, none is written.
pub(super) fn export_to(
    desk: &mut Desk,
    paths: Vec<PathBuf>,
    workspace: &Workspace,
    contents: impl FnOnce() -> Result<Vec<Vec<u8>>, Error> + Send + 'static,
) {
    let project = Arc::clone(workspace.state().project());
    let opened: Vec<PathBuf> = workspace.document.path.iter().chain(&workspace.side_files).cloned().collect();
    desk.tasks.write("Exporting…", move || {
        let inputs = Inputs::new(&project, &opened);
        paths.iter().try_for_each(|path| inputs.check_spared_by(path))?;
        for (path, bytes) in paths.iter().zip(contents()?) {
            write_atomically(path, &bytes)?;
        }
        let names: Vec<String> = paths.iter().take(MOST_NAMES).map(|path| file_name(path)).collect();
        let more =
            if paths.len() > names.len() { format!(" and {} more", paths.len() - names.len()) } else { String::new() };
        Ok(Outcome::Written(format!("Exported {}{more}", names.join(", "))))
    });
}

/// Why these markers should not be cut.
pub(super) fn doubts(markers: &[CheckedMarker], wording: WindowWording) -> Vec<String> {
    let mut doubts = Vec::new();
    for checked in markers {
        let job = checked.job();
        let shortfall =
            job.shortfall(checked.marker()).map(|words| format!("Incomplete: {words}. The files will say so."));
        let breach =
            checked.breach_on_fabric().map(|breach| format!("Not valid. {}", wording.sentence(&breach.message())));
        let warnings = job
            .lost
            .iter()
            .chain(checked.wrong_hands().iter().take(MOST_WRONG_HANDS))
            .cloned()
            .chain(job.fabric.overridden_direction());
        let subject = if markers.len() > 1 { format!("{}: ", lay_title(job)) } else { String::new() };
        let own = breach.into_iter().chain(shortfall).chain(warnings.map(|warning| wording.warning(&warning, false)));
        doubts.extend(own.map(|doubt| format!("{subject}{doubt}")));
    }
    doubts
}
