//! Takes in orders, starts planning, and takes in what it finds.

use super::editing::{edit, edit_quietly};
use super::nesting::{keep_marker, turn_to};
use crate::gui::planner::Ending;
use crate::gui::tab::Tab;
use crate::gui::wording::counted;
use crate::gui::workspace::Workspace;
use crate::import::ReadOrder;
use crate::model::{Aim, Error, FabricId, LayId};
use crate::pipeline::{Budget, edits_to_adopt};

/// In place of the project's, as one step that can be undone.
pub(in crate::gui) fn take_order(workspace: &mut Workspace, order: Result<ReadOrder, Error>) {
    workspace.tab = Tab::Plan;
    workspace.messages.clear();
    let order = match order {
        Ok(order) => order,
        Err(error) => return workspace.messages.report(&error, workspace.wording()),
    };
    workspace.document.end_gesture();
    edit(workspace, order.edits(&workspace.project().fabrics_to_plan()));
    workspace.document.end_gesture();
    workspace.messages.warn(&order.warnings, workspace.wording());
    let project = workspace.project();
    let garments = project.garment_lines().iter().map(|line| line.garments as usize).sum();
    let colours = counted(project.order_by_colour().len(), "colour");
    workspace.messages.tell(format!("The order is now {} in {colours}", counted(garments, "garment")));
}

/// All fabrics, or only this one.
pub(super) fn start_planning(workspace: &mut Workspace, only: Option<FabricId>) {
    let all = workspace.project().fabrics_to_plan().into_iter().map(|fabric| fabric.id);
    let fabrics: Vec<FabricId> = all.filter(|&fabric| only.is_none_or(|only| only == fabric)).collect();
    if fabrics.is_empty() {
        return workspace.messages.refuse("Nothing is ordered. Type, paste or read an order first.".to_owned());
    }
    workspace.messages.clear_problems();
    workspace.sweeps.stop();
    workspace.runs.abandon_all();
    let by_hand = workspace.project().lays.iter().filter(|lay| lay.ratio.is_none() && fabrics.contains(&lay.fabric));
    for lay in by_hand.map(|lay| lay.id).collect::<Vec<LayId>>() {
        keep_marker(workspace, lay);
    }
    let mut settings = workspace.settings().clone();
    if let Budget::Seconds(seconds) = &mut settings.budget {
        *seconds = workspace.preferences.seconds_to_plan();
    }
    workspace.planner.start(workspace.document.state().project(), fabrics, settings);
}

pub(super) fn receive_plans(workspace: &mut Workspace) {
    let (before, wording) = (workspace.shown().job.clone(), workspace.wording());
    let was_running = workspace.planner.is_running();
    match workspace.planner.receive(&mut workspace.document) {
        Some(Ending::Finished(failures, notes)) => {
            workspace.messages.warn(&notes, wording);
            for failure in failures {
                workspace.messages.report(&failure, wording);
            }
        }
        Some(Ending::Edited) => workspace.messages.tell("The edit has ended the planning.".to_owned()),
        None => {}
    }
    if was_running && !workspace.job().is_same_search(&before) {
        turn_to(workspace, workspace.shown().id);
    }
}

pub(super) fn use_offer(workspace: &mut Workspace, fabric: FabricId, aim: Aim) {
    let offers = workspace.planner.offers(fabric, workspace.project());
    if let Some((_, plan)) = offers.into_iter().find(|(own, _)| *own == aim) {
        edit_quietly(workspace, edits_to_adopt(workspace.project(), [(fabric, plan)]));
        turn_to(workspace, workspace.shown().id);
    }
}
