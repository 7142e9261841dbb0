//! The parts of a run that are its own on sheets: Opus Incertum's dealt out, and refining.

use std::time::Instant;

use super::run::{Refining, Run};
use super::{Event, Stage};
use crate::kernel::{Demand, Position, SheetLayout};
use crate::model::{Error, ErrorKind, Job, Marker, WarningKind, message, verify_as_laid};
use crate::refine::{self, SheetWatcher};

/// First fit on the true outlines may take this share of the time that is left. After that it goes by boxes.
const FIRST_FIT_SHARE: f64 = 0.15;

/// Refuses a marker with no piece on it.
pub(super) fn check_any_laid(job: &Job, marker: &Marker) -> Result<(), Error> {
    if !marker.placements.is_empty() {
        return Ok(());
    }
    Err(match job.fabric.keeps_garments_together {
        true => job.error(
            ErrorKind::Impossible,
            "no garment fits whole on one sheet",
            "Use larger sheets, or let garments be parted",
        ),
        false => job.error(
            ErrorKind::Impossible,
            "no piece fits on any sheet",
            "Use larger sheets, allow other rotations or more time, or check the units",
        ),
    })
}

impl Run<'_> {
    /// Lays the copies on sheets in the order in which they lie along the strip.
    pub(super) fn deal(&mut self, demand: &Demand, layout: &[Position], stage: Stage) -> Option<Marker> {
        let problem = &*self.compiled.problem;
        let mut order = Vec::from_iter(0..layout.len());
        order.sort_by_key(|&copy| 2 * layout[copy].x - problem.end_of(layout[copy]));
        self.fit_in_order(demand, &order, stage)
    }

    pub(super) fn refine_on_sheets(&mut self, demand: &Demand, is_fresh: bool) {
        if self.stop.is_due() {
            return;
        }
        let (began, problem) = (Instant::now(), &*self.compiled.problem);
        self.sink.emit(Event::Started(Stage::Refining));
        if is_fresh {
            self.fit_in_order(demand, &problem.largest_first(), Stage::Refining);
        }
        let (start, seed, terminator) = (self.on_sheets.clone(), self.settings.seed, self.terminator());
        refine::refine_on_sheets(problem, demand, start, seed, terminator, &mut Refining::of(self));
        self.finish(Stage::Refining, began.elapsed(), false);
    }

    fn fit_in_order(&mut self, demand: &Demand, order: &[usize], stage: Stage) -> Option<Marker> {
        let stop = self.stop.after_share(FIRST_FIT_SHARE);
        let layout = demand.filled(&self.compiled.problem, &demand.pinned, order, &|| stop.is_due());
        self.offer_on_sheets(&layout, stage)
    }

    /// The layout's marker if it passes the verifier. It becomes the best if it beats that.
    pub(super) fn offer_on_sheets(&mut self, layout: &SheetLayout, stage: Stage) -> Option<Marker> {
        let (job, marker) = (&self.compiled.job, self.compiled.marker_on_sheets(layout));
        if let Err(breach) = verify_as_laid(job, &marker) {
            debug_assert!(false, "{stage:?} made an invalid marker: {breach}");
            let text = message![stage.title().to_lowercase(), " made a marker that was discarded: ", breach.message()];
            self.sink.emit(Event::Note(WarningKind::Skipped.warning(text)));
            return None;
        }
        if marker.beats(self.best(), job) {
            self.on_sheets = layout.clone();
            self.set_best(marker.clone(), stage);
        }
        Some(marker).filter(|marker| !marker.placements.is_empty())
    }
}

impl SheetWatcher for Refining<'_, '_> {
    fn take(&mut self, layout: &SheetLayout) {
        self.run.offer_on_sheets(layout, Stage::Refining);
    }

    fn show(&mut self, progress: f64, view: &dyn Fn() -> (SheetLayout, Vec<usize>)) {
        let compiled = self.run.compiled;
        self.show_frame(progress, &|| {
            let (layout, colliding) = view();
            compiled.live_frame_on_sheets(&layout, colliding)
        });
    }
}
