//! A project as the window holds it, with each lay's job and verdict. Clones are cheap, so each undo step is one.

use std::sync::Arc;

use super::{CheckedMarker, KeptRun, Saved};
use crate::model::{Breach, Edit, Error, Job, Lay, LayId, PieceCopy, Project, Warning};
use crate::pipeline::Settings;

#[derive(Clone, Default)]
pub(crate) struct State {
    project: Arc<Project>,
    pub settings: Settings,
    /// One for each of the project's lays, in their order.
    lays: Vec<LayState>,
    /// Every piece, for drawing.
    pattern: Arc<Job>,
}

/// What follows from the project for one lay.
#[derive(Clone)]
pub(crate) struct LayState {
    pub id: LayId,
    pub job: Arc<Job>,
    /// Or why the lay cannot be nested as it stands.
    pub copies: Result<Arc<[PieceCopy]>, Error>,
    /// `None` also while the lay cannot be nested, or none of its marker's copies is ordered. The lay still has it.
    pub marker: Option<CheckedMarker>,
}

impl State {
    /// Verifies every marker.
    pub fn new(project: Project, settings: Settings) -> Self {
        let mut state = Self { settings, ..Self::default() };
        state.set_project(project, None);
        state
    }

    pub fn to_saved(&self, last_lay: Option<LayId>, runs: Vec<KeptRun>) -> Saved {
        let last_lay = last_lay.filter(|&lay| self.lay(lay).is_some());
        Saved { project: Project::clone(&self.project), settings: self.settings.clone(), last_lay, runs }
    }

    pub fn project(&self) -> &Arc<Project> {
        &self.project
    }

    pub fn pattern(&self) -> &Job {
        &self.pattern
    }

    pub fn lays(&self) -> &[LayState] {
        &self.lays
    }

    pub fn lay(&self, id: LayId) -> Option<&LayState> {
        self.lays.iter().find(|lay| lay.id == id)
    }

    /// Makes all of the edits or none, and verifies again each marker that they touch.
    pub fn apply(&mut self, edits: Vec<Edit>) -> Result<Vec<Warning>, Error> {
        let mut project = Project::clone(&self.project);
        let warnings = project.apply_all(edits)?;
        if !is_unchanged(&self.project, &project) {
            self.set_project(project, None);
        }
        Ok(warnings)
    }

    /// As [`Self::apply`], on an earlier state of the project. The markers that it has now are not verified again.
    pub fn apply_to(&mut self, earlier: &Project, edits: Vec<Edit>) -> Result<(), Error> {
        let mut project = earlier.clone();
        project.apply_all(edits)?;
        if !is_unchanged(&self.project, &project) {
            self.set_project(project, None);
        }
        Ok(())
    }

    /// Gives the lay a marker that a run has verified. If the lay's job is no longer that run's, it is verified anew.
    pub fn set_marker_of_run(&mut self, lay: LayId, checked: &CheckedMarker) {
        let mut project = Project::clone(&self.project);
        if project.apply(Edit::SetMarker(lay, Arc::clone(checked.stored()))).is_ok() {
            self.set_project(project, Some(checked));
        }
    }

    /// The lays whose markers broke no rule `before` and do now, each with its first breach.
    pub fn spoilt_since<'a>(&'a self, before: &'a Self) -> impl Iterator<Item = (&'a LayState, &'a Breach)> {
        let was_sound = |lay: &&LayState| {
            let earlier = before.lay(lay.id).and_then(|earlier| earlier.marker.as_ref());
            earlier.is_some_and(|checked| checked.breach_on_fabric().is_none())
        };
        self.lays.iter().filter(was_sound).filter_map(|lay| Some((lay, lay.marker.as_ref()?.breach_on_fabric()?)))
    }

    /// Compares by identity, so it is quick enough for every frame.
    pub fn is_same_as(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.project, &other.project) && self.settings == other.settings
    }

    fn set_project(&mut self, project: Project, of_run: Option<&CheckedMarker>) {
        self.lays = project.lays.iter().map(|lay| self.lay_in(&project, lay, of_run)).collect();
        if !differs_at_most_in_markers(&self.project, &project) {
            self.pattern = Arc::new(project.job_for_drawing());
        }
        self.project = Arc::new(project);
    }

    /// Takes over from the present state whatever still holds in `project`, since a drag edits in every frame.
    fn lay_in(&self, project: &Project, lay: &Lay, of_run: Option<&CheckedMarker>) -> LayState {
        let before = self.lay(lay.id);
        let (job, copies) = match before.filter(|_| differs_at_most_in_markers(&self.project, project)) {
            Some(before) => (Arc::clone(&before.job), before.copies.clone()),
            None => {
                let job = project.job(lay);
                let copies = job.copies().map(Arc::from);
                (Arc::new(job), copies)
            }
        };
        let marker = lay.marker.as_ref().zip(copies.as_ref().ok()).and_then(|(stored, copies)| {
            // Planning moves a marker from one lay to another.
            let mut known = of_run.into_iter().chain(self.lays.iter().flat_map(|earlier| &earlier.marker));
            match known.find(|known| Arc::ptr_eq(known.stored(), stored) && known.job().is_same_search(&job)) {
                Some(known) => Some(known.for_same_search(&job)),
                None => CheckedMarker::new(&job, copies, stored),
            }
        });
        LayState { id: lay.id, job, copies, marker }
    }
}

fn is_unchanged(before: &Project, after: &Project) -> bool {
    differs_at_most_in_markers(before, after) && before.lays == after.lays
}

fn differs_at_most_in_markers(before: &Project, after: &Project) -> bool {
    let Project { unit, styles, fabrics, order, colours, lays } = before;
    let unmarked = |lay: &Lay| Lay { marker: None, ..lay.clone() };
    (unit, fabrics, order, colours) == (&after.unit, &after.fabrics, &after.order, &after.colours)
        && lays.iter().map(unmarked).eq(after.lays.iter().map(unmarked))
        && styles.len() == after.styles.len()
        && styles.iter().zip(&after.styles).all(|(one, other)| Arc::ptr_eq(one, other) || one == other)
}
