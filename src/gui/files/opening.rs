//! Opening projects, importing patterns and recovering work.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::preview::Preview;
use super::{Departure, Dialog, Files};
use crate::gui::workspace::Workspace;
use crate::import::{Loaded, SAMPLES, Sample};
use crate::model::{Breach, Error, Unit};
use crate::opus::Parameters;
use crate::pipeline::Settings;
use crate::project::{
    Document, Origin, Orphan, Project, Source, State, is_project, joined, project_among, with_choices_of,
};

/// What becomes of the pieces that were read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    NewJob,
    Addition,
    /// They are the job's own files, read in another way.
    Correction,
}

impl Files {
    pub(super) fn open_at_start(&mut self, paths: Vec<PathBuf>, workspace: &mut Workspace) {
        if paths.is_empty() {
            // Read here and now, so that the first frame is not empty.
            let origin = Origin::new(Source::Sample(SAMPLES[0]));
            match SAMPLES[0].read() {
                Ok(loaded) => self.accept(Use::NewJob, origin, loaded, workspace),
                Err(error) => workspace.messages.report(&error),
            }
        } else if paths.iter().any(|path| is_project(path)) {
            self.open(paths, workspace);
        } else {
            self.import_unless_in_doubt(Use::NewJob, Origin::new(Source::Files(paths)));
        }
        if let Some(folder) = self.keeper.as_ref().map(super::Keeper::folder) {
            let find = move || Ok(Orphan::newest_in(&folder).map(|orphan| (Box::new(orphan.read()), orphan)));
            self.tasks.spawn("", find, |found, files, _| {
                files.dialogs.extend(found.ok().flatten().map(|(project, orphan)| Dialog::Recovery(orphan, project)));
            });
        }
    }

    pub fn open(&mut self, paths: Vec<PathBuf>, workspace: &mut Workspace) {
        match project_among(&paths) {
            Ok(None) => self.preview(Use::NewJob, Origin::new(Source::Files(paths))),
            Ok(Some(path)) => self.open_project(absolute(path)),
            Err(error) => workspace.messages.report(&error),
        }
    }

    pub(super) fn add(&mut self, paths: Vec<PathBuf>) {
        self.preview(Use::Addition, Origin::new(Source::Files(paths)));
    }

    pub fn open_sample(&mut self, sample: Sample) {
        self.import_unless_in_doubt(Use::NewJob, Origin::new(Source::Sample(sample)));
    }

    /// Reads the job's files again: straight away in this unit, or else through the preview.
    pub fn import_again(&mut self, unit: Option<Unit>, workspace: &Workspace) {
        let Some(mut origin) = workspace.document.state().origin.as_deref().cloned() else { return };
        if unit.is_some() {
            origin.options.unit = unit;
            self.import_unless_in_doubt(Use::Correction, origin);
        } else {
            self.preview(Use::Correction, origin);
        }
    }

    fn import_unless_in_doubt(&mut self, usage: Use, origin: Origin) {
        let (to_read, generation) = (origin.clone(), self.generation);
        self.tasks.spawn(
            "Reading…",
            move || to_read.read(),
            move |outcome, files, workspace| {
                let is_named_by_user = usage == Use::NewJob && !origin.paths().is_empty();
                match outcome {
                    _ if usage == Use::Correction && files.generation != generation => {}
                    Ok(loaded) if !(is_named_by_user && leaves_doubt(&loaded)) => {
                        files.accept(usage, origin, loaded, workspace)
                    }
                    other => files.dialogs.push(Dialog::Preview(Box::new(Preview::new(usage, origin, Some(other))))),
                }
            },
        );
    }

    fn open_project(&mut self, path: PathBuf) {
        let to_read = path.clone();
        self.tasks.spawn(
            "Reading…",
            move || Project::read(&to_read).map(State::of_project),
            |outcome, files, workspace| {
                let Ok((state, breach)) = outcome.inspect_err(|error| workspace.messages.report(error)) else { return };
                workspace.preferences.remember(&path);
                let mut document = Document::new(state);
                let remark = breach.map(|breach| set_aside(&breach).in_file(path.display()));
                document.path = Some(path);
                files.depart_if_saved(Departure::Open(Box::new(document), remark), workspace);
            },
        );
    }

    pub(super) fn recover(&mut self, orphan: Orphan, project: Project, workspace: &mut Workspace) {
        let (state, breach) = State::of_project(project);
        if let Some(keeper) = self.keeper.as_mut().filter(|_| !workspace.document.has_unsaved_work()) {
            keeper.adopt(orphan.into_autosave(), &state, &mut self.tasks);
        }
        let departure = Departure::Open(Box::new(Document::recovered(state)), breach.as_ref().map(set_aside));
        self.depart_if_saved(departure, workspace);
    }

    pub(super) fn accept(&mut self, usage: Use, origin: Origin, loaded: Loaded, workspace: &mut Workspace) {
        let inputs: Vec<PathBuf> = origin.paths().iter().map(absolute).collect();
        inputs.iter().for_each(|path| workspace.preferences.remember(path));
        let (job, origin) = match usage {
            Use::NewJob => {
                // The user's way of searching carries over, but a partition belongs to its job.
                let opus = Parameters { chosen_partition: None, ..workspace.settings().opus.clone() };
                let settings = Settings { opus, ..workspace.settings().clone() };
                let (mut state, breach) = State::of_project(Project::new(loaded.job, settings, loaded.marker));
                state.origin = Some(Arc::new(origin));
                let mut document = Document::new(state);
                document.inputs = inputs;
                let departure = Departure::Open(Box::new(document), breach.as_ref().map(set_aside));
                return self.depart_if_saved(departure, workspace);
            }
            Use::Addition => match joined(workspace.document.job(), loaded) {
                Ok(job) => (job, None),
                Err(error) => return workspace.messages.report(&error),
            },
            Use::Correction => (with_choices_of(workspace.document.job(), loaded.job), Some(Arc::new(origin))),
        };
        workspace.document.inputs.extend(inputs);
        workspace.document.end_gesture();
        workspace.edit(|state| {
            state.set_job(job);
            state.origin = origin;
        });
    }
}

fn absolute(path: impl AsRef<Path>) -> PathBuf {
    std::path::absolute(&path).unwrap_or_else(|_| path.as_ref().to_owned())
}

fn leaves_doubt(Loaded { job, layers, .. }: &Loaded) -> bool {
    job.unit_assumed || layers.len() > 1 || job.notices.iter().any(|notice| notice.piece_lost)
}

fn set_aside(breach: &Breach) -> Error {
    Error::new(format!("the file's marker is not valid and was set aside: {breach}"), "Press Nest to make a new one")
}
