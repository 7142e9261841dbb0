//! Runs the stages, caches each by its inputs, emits events, and honours cancel and the time budget.

#[cfg(feature = "bench")]
pub(crate) mod bench;
mod bindings;
mod cache;
mod compile;
mod events;
mod opus_stages;
mod orientations;
mod punctual;
mod replay;
mod run;
mod settings;
mod shapes;
mod space;

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::model::{Cancel, Error, Job, Marker, Piece, length_breach};
use crate::refine::InitialSolution;
pub(crate) use compile::Compiled;
pub(crate) use events::{Event, Frame, OpusMarker, Sink, Stage, Value};
pub(crate) use punctual::run_punctually;
use run::Run;
pub use settings::Settings;
pub(crate) use settings::{Budget, Preset};

/// Finds a short marker, which has passed the verifier. On `cancel` it returns the best so far.
pub fn nest(job: &Job, settings: &Settings, cancel: &Cancel) -> Result<Marker, Error> {
    let request = Request { job, settings, start: None, cancel, started: Instant::now() };
    let marker = run_punctually(request, &|_| ())?;
    check_fit(job, &marker).map(|()| marker)
}

/// Says so if the best marker of a run is longer than the job allows.
pub(crate) fn check_fit(job: &Job, marker: &Marker) -> Result<(), Error> {
    let remedy = "Search for longer, order fewer garments, or allow a longer marker";
    length_breach(job, marker)
        .map_or(Ok(()), |breach| Err(job.error(format!("the order does not fit: {breach}"), remedy)))
}

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub job: &'a Job,
    pub settings: &'a Settings,
    /// A marker of this job to refine, in place of the one from Opus Incertum.
    pub start: Option<&'a Marker>,
    pub cancel: &'a Cancel,
    /// When the time budget began.
    pub started: Instant,
}

impl Request<'_> {
    /// The time kept back to verify and write the result, which costs by copies and by corners.
    fn reserve(&self) -> Duration {
        let cost =
            |piece: &Piece| self.job.copies_of(piece) as f64 * (1e-4 + 1.5e-6 * piece.outline.points().len() as f64);
        let most = if let Budget::Seconds(seconds) = self.settings.budget { 0.5 * seconds } else { 60.0 };
        Duration::from_secs_f64(most.min(0.02 + self.job.pieces.iter().map(cost).sum::<f64>()))
    }

    fn search_ends(&self) -> Option<Instant> {
        let Budget::Seconds(seconds) = self.settings.budget else { return None };
        Some(self.started + Duration::from_secs_f64(seconds).saturating_sub(self.reserve()))
    }
}

/// Keep one from run to run, and a change recomputes only the stages after it.
#[derive(Default)]
pub(crate) struct Pipeline {
    compiled: Option<Arc<Compiled>>,
    stages: opus_stages::Stages,
}

impl Pipeline {
    /// Returns the shortest marker that passed the verifier, also after a cancel. It may still be longer than
    /// the greatest length: see [`check_fit`].
    pub fn run(&mut self, request: Request, sink: &dyn Sink) -> Result<Marker, Error> {
        let settings = request.settings;
        settings.check()?;
        let compiled = match self.compiled.take().filter(|compiled| compiled.is_for(request)) {
            Some(compiled) => compiled,
            None => {
                self.stages = Default::default();
                Arc::new(Compiled::new(request)?)
            }
        };
        self.compiled = Some(Arc::clone(&compiled));
        if request.start.is_none() {
            settings.tsp.check(compiled.copies.len().min(settings.opus.cluster_size as usize))?;
        }

        let pool = rayon::ThreadPoolBuilder::new().num_threads(settings.threads as usize).build();
        let pool =
            pool.map_err(|cause| Error::new(format!("the threads did not start: {cause}"), "Use fewer threads"))?;
        pool.install(|| {
            let mut run = Run::begin(request, &compiled, sink)?;
            let layout = match request.start {
                Some(marker) => compiled.layout_of(marker)?,
                None => self.stages.run(&mut run)?,
            };
            if settings.refine {
                run.refine(InitialSolution { layout: &layout, may_be_replaced: request.start.is_none() });
            }
            Ok(run.into_best())
        })
    }
}

#[cfg(test)]
mod tests;
