//! One search from a job to its marker: Opus Incertum, and then refining.

use std::sync::Arc;
use std::time::Instant;

use super::opus_stages::Stages;
use super::run::Run;
use super::sheet_run::check_any_laid;
use super::{Compiled, Request, Sink, Stage};
use crate::kernel::Position;
use crate::model::{Error, ErrorKind, Marker};
use crate::refine::{InitialSolution, Origin};

/// Keep one from run to run, and a change recomputes only the stages after it.
#[derive(Default)]
pub(crate) struct Pipeline {
    compiled: Option<Arc<Compiled>>,
    stages: Stages,
}

impl Pipeline {
    /// Returns the shortest marker that passed the verifier, also after a cancel. It may still be longer than
    /// the greatest length, and on sheets it may leave copies in the tray.
    pub fn run(&mut self, request: Request, sink: &dyn Sink) -> Result<Marker, Error> {
        let settings = request.settings;
        settings.check()?;
        let compiled = match self.compiled.take().filter(|compiled| compiled.is_for(request)) {
            Some(compiled) => compiled,
            None => {
                self.stages = Stages::default();
                Arc::new(Compiled::new(request)?)
            }
        };
        self.compiled = Some(Arc::clone(&compiled));
        let start = request.start.map(|marker| compiled.with_tray_placed(marker));
        if start.is_none() {
            settings.tsp.check(compiled.copies.len().min(settings.opus.cluster_size as usize))?;
        }

        let pool = rayon::ThreadPoolBuilder::new().num_threads(settings.threads as usize).build();
        let pool = pool.map_err(|cause| {
            ErrorKind::System.error(format!("the threads did not start: {cause}"), "Use fewer threads")
        })?;
        pool.install(|| {
            let mut run = Run::begin(Request { start: start.as_ref(), ..request }, &compiled, sink)?;
            let refines = settings.refine && request.last_stage == Stage::Refining;
            let cut_short = |run: &mut Run| {
                if let Some(longest) = request.longest_refining {
                    run.stop.deadline = run.stop.deadline.map(|end| end.min(Instant::now() + longest));
                }
            };
            if let Some(demand) = &compiled.demand {
                if start.is_none() && !request.skips_opus {
                    self.stages.run(&mut run, request.last_stage)?;
                }
                if refines && !(run.keeps_start && settings.budget.is_zero()) {
                    cut_short(&mut run);
                    run.refine_on_sheets(demand, start.is_none());
                }
                return check_any_laid(request.job, run.best()).map(|()| run.into_best());
            }
            let poses_of = |layout: Vec<Position>| compiled.problem.arrangement_of(&layout).poses;
            let initial = match &start {
                Some(marker) if run.keeps_start => {
                    InitialSolution { poses: compiled.poses_of(marker)?, origin: Origin::ValidMarker }
                }
                Some(marker) => {
                    InitialSolution { poses: poses_of(compiled.layout_of(marker)?), origin: Origin::InvalidMarker }
                }
                None if request.skips_opus => {
                    InitialSolution { poses: poses_of(run.best_layout.clone()), origin: Origin::Fresh }
                }
                None => InitialSolution {
                    poses: poses_of(self.stages.run(&mut run, request.last_stage)?),
                    origin: Origin::Fresh,
                },
            };
            if refines {
                cut_short(&mut run);
                run.refine(initial);
            }
            Ok(run.into_best())
        })
    }
}
