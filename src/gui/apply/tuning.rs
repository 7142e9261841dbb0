//! Tuning at a stage, and sweeps.

use std::sync::Arc;

use super::editing::edit_quietly;
use super::nesting::{keep_marker, start, turn_to};
use crate::gui::run::Goal;
use crate::gui::sweep::Plan;
use crate::gui::wording::percent;
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Marker};
use crate::pipeline::Stage;
use crate::project::Cause;

/// A run that goes beyond the stage ends, and keeps its best marker.
pub(super) fn stop_at(workspace: &mut Workspace, stage: Option<Stage>) {
    workspace.stop_at = stage;
    workspace.shows_parameters |= stage.is_some();
    let Some(stage) = stage.filter(|&stage| stage < Stage::Refining) else { return };
    let picture = workspace.runs.record.pictures.get(&stage).filter(|_| workspace.runs.is_of(workspace.job()));
    if picture.is_none_or(|picture| picture.is_outdated) {
        start(workspace, Goal::Tuning(stage));
    } else {
        workspace.runs.stop();
    }
}

pub(super) fn use_stage(workspace: &mut Workspace, stage: Stage) {
    let picture = workspace.runs.record.pictures.get(&stage).filter(|it| it.job.is_same_search(workspace.job()));
    let Some((frame, length)) = picture.and_then(|picture| Some((&picture.frame, picture.frame.length?))) else {
        return;
    };
    if workspace.job().fabric.is_in_sheets() && frame.sheets.is_none() {
        return workspace
            .messages
            .refuse("That stage works on a strip. Relocation's is dealt onto the sheets".to_owned());
    }
    let placements = frame.placements.iter().map(|(_, placed)| *placed).collect();
    let marker =
        Arc::new(Marker { sheets: frame.sheets.clone().unwrap_or_default(), ..Marker::new(placements, length) });
    workspace.runs.abandon_all();
    keep_marker(workspace, workspace.shown().id);
    edit_quietly(workspace, vec![Edit::SetMarker(workspace.shown().id, marker)]);
}

/// A sweep and a run would each slow the other, and spoil the comparison.
pub(super) fn start_sweep(workspace: &mut Workspace, plan: Plan) {
    workspace.runs.stop();
    let (lay, units) = (workspace.shown().id, workspace.units_of(workspace.job()));
    workspace.sweeps.start(plan, lay, workspace.document.state(), units, &workspace.preferences.sampler);
}

/// Sets the point's value, and takes its best marker unless the lay has one that is as short.
pub(super) fn take_point(workspace: &mut Workspace, index: usize) {
    let Some((sweep, point)) = workspace.sweeps.latest().and_then(|sweep| Some((sweep, sweep.points.get(index)?)))
    else {
        return;
    };
    let (lay, variant, job, best) = (sweep.lay, point.variant.clone(), Arc::clone(&point.job), point.best.clone());
    let news = format!("{} is now {}", sweep.plan.subject.name(), variant.label);
    workspace.runs.abandon_all();
    keep_marker(workspace, lay);
    workspace.document.change(Cause::Gesture, |state| variant.set_parameter(&mut state.settings));
    edit_quietly(workspace, variant.edits);
    turn_to(workspace, lay);

    let present = workspace.marker().filter(|checked| checked.breach().is_none()).map(|it| it.marker());
    let is_gain = |best: &Arc<Marker>| {
        job.is_same_search(workspace.job()) && present.is_none_or(|present| best.beats(present, &job))
    };
    let marker = match best.filter(is_gain) {
        Some(best) => {
            let efficiency = percent(best.efficiency(&job));
            edit_quietly(workspace, vec![Edit::SetMarker(lay, best)]);
            format!("The lay has the sweep's marker for it, at {efficiency}.")
        }
        None => "The lay keeps its marker until you nest again.".to_owned(),
    };
    workspace.messages.tell(format!("{news}. {marker}"));
}
