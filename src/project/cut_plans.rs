//! Each fabric's lays as they are now, read as its cut plan.

use std::sync::Arc;

use super::{LayState, State};
use crate::model::{Backing, CutPlan, Fabric, message};

impl State {
    /// `None` until one of its lays has garments of its own, and for any fabric but a plain roll.
    pub fn cut_plan(&self, fabric: &Fabric) -> Option<CutPlan> {
        let project = self.project();
        let lays = project.lays.iter().zip(self.lays()).filter(|(lay, _)| lay.fabric == fabric.id);
        let is_planned = !fabric.is_in_sheets() && lays.clone().any(|(lay, _)| lay.ratio.is_some());
        is_planned.then(|| project.cut_plan(fabric, lays.map(|(lay, state)| (lay, backing_of(state)))))
    }
}

fn backing_of(lay: &LayState) -> Backing {
    let Some(checked) = &lay.marker else { return Backing::Lacking("has no marker".into()) };
    match checked.breach() {
        Some(breach) => Backing::Lacking(message!["has a marker that does not hold: ", breach.message()]),
        None => Backing::Marker(Arc::clone(checked.job()), Arc::clone(checked.marker())),
    }
}
