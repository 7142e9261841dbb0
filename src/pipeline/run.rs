//! The state of one run: its clock, and the best marker that has passed the verifier.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Budget, Compiled, Event, Frame, Request, Settings, Sink, Stage, Value};
use crate::kernel::{Arrangement, Position, SheetLayout, in_columns};
use crate::model::{Error, ErrorKind, Marker, Stop, WarningKind, message, verify_as_laid, verify_but_for_length};
use crate::refine::{self, InitialSolution, Terminator, View, Watcher};

/// Watchers get a frame and the progress this often.
const FRAME_INTERVAL: Duration = Duration::from_millis(25);

pub(super) struct Run<'a> {
    pub compiled: &'a Compiled,
    pub settings: &'a Settings,
    pub sink: &'a dyn Sink,
    /// For the whole run.
    pub stop: Stop,
    /// The share of the rectangle packing stage's time that went into sliding.
    pub sliding_share: f64,
    /// The shortest layout before refining, which the best marker depicts unless the run began from a marker.
    pub best_layout: Vec<Position>,
    /// On sheets, the layout that refining starts from.
    pub on_sheets: SheetLayout,
    /// Whether it began from the marker to continue from, which was valid.
    pub keeps_start: bool,
    best: Arc<Marker>,
    started: Instant,
}

impl<'a> Run<'a> {
    /// Starts with a valid marker: the one to continue from, or else boxes in columns.
    pub fn begin(request: Request<'a>, compiled: &'a Arc<Compiled>, sink: &'a dyn Sink) -> Result<Self, Error> {
        let Request { job, settings, started, .. } = request;
        sink.emit(Event::Value(Value::Compiled(Arc::clone(compiled))));
        compiled.notes.iter().for_each(|note| sink.emit(Event::Note(note.clone())));
        sink.emit(Event::Started(Stage::FirstMarker));
        let began = Instant::now();
        let best_layout = in_columns(&compiled.problem, &compiled.problem.shape_of_copy);
        let on_sheets = compiled.demand.as_ref().map(|demand| compiled.first_on_sheets(demand, request.start));
        let start = request.start.filter(|marker| verify_as_laid(job, marker).is_ok());
        let first = match (&on_sheets, start) {
            (_, Some(_)) if settings.budget.is_zero() => None,
            (Some(layout), _) => {
                Some(compiled.marker_on_sheets(layout)).filter(|it| start.is_none_or(|start| it.beats(start, job)))
            }
            (None, Some(_)) => None,
            (None, None) => Some(compiled.first_marker(&best_layout)),
        };
        if let Some(Err(breach)) = first.as_ref().map(|first| verify_as_laid(job, first)) {
            let cause = message!["no valid marker could be laid: ", breach.message()];
            return Err(job.error(ErrorKind::Impossible, cause, "Loosen that rule"));
        }
        let mut run = Self {
            compiled,
            settings,
            sink,
            stop: Stop { cancel: request.cancel.clone(), deadline: request.search_ends() },
            sliding_share: 0.0,
            best_layout,
            on_sheets: on_sheets.unwrap_or_default(),
            keeps_start: first.is_none(),
            best: Arc::new(Marker::new(Vec::new(), 0.0)),
            started,
        };
        if let Some(best) = first.or_else(|| start.map(|start| compiled.in_order(start))) {
            run.set_best(best, Stage::FirstMarker);
        }
        run.finish(Stage::FirstMarker, began.elapsed(), false);
        Ok(run)
    }

    /// The share of the time that Opus Incertum may take.
    pub fn opus_share(&self) -> f64 {
        if self.settings.refine { self.settings.opus_share } else { 1.0 }
    }

    pub fn finish(&self, stage: Stage, took: Duration, reused: bool) {
        if stage == Stage::RectanglePacking {
            let sliding = took.mul_f64(self.sliding_share);
            self.sink.emit(Event::Finished { stage, took: took.saturating_sub(sliding), reused });
            self.sink.emit(Event::Started(Stage::LocalOptimisation));
            self.sink.emit(Event::Finished { stage: Stage::LocalOptimisation, took: sliding, reused });
        } else {
            self.sink.emit(Event::Finished { stage, took, reused });
        }
    }

    /// A stage that a cancel has cut short did not do what its parameters ask, so it is not shown.
    pub fn show(&self, picture: Frame) {
        if !self.stop.cancel.is_cancelled() {
            self.sink.emit(Event::Picture(picture));
        }
    }

    /// The layout's marker if it passes the verifier. It becomes the best if it is the shortest.
    pub fn offer(&mut self, layout: &[Position], stage: Stage) -> Option<Marker> {
        if let Some(demand) = &self.compiled.demand {
            return self.deal(demand, layout, stage);
        }
        let marker = self.compiled.marker_of(&self.compiled.problem.arrangement_of(layout));
        if let Err(breach) = verify_but_for_length(&self.compiled.job, &marker) {
            debug_assert!(false, "{stage:?} made an invalid marker: {breach}");
            let text = message![stage.title().to_lowercase(), " made a marker that was discarded: ", breach.message()];
            self.sink.emit(Event::Note(WarningKind::Skipped.warning(text)));
            return None;
        }
        if marker.length < self.best.length {
            self.best_layout = layout.to_vec();
            self.set_best(marker.clone(), stage);
        }
        Some(marker)
    }

    pub fn best(&self) -> &Marker {
        &self.best
    }

    pub fn set_best(&mut self, marker: Marker, stage: Stage) {
        self.best = Arc::new(marker);
        if !self.best.placements.is_empty() {
            self.sink.emit(Event::Best { marker: Arc::clone(&self.best), stage, at: self.started.elapsed() });
        }
    }

    pub fn terminator(&self) -> Terminator {
        let work_limit = match self.settings.budget {
            Budget::Work(millions) => Some((millions * 1e6) as u64),
            Budget::Seconds(_) => None,
        };
        Terminator::new(&self.stop, work_limit)
    }

    pub fn refine(&mut self, start: InitialSolution) {
        if self.stop.is_due() {
            return;
        }
        let began = Instant::now();
        self.sink.emit(Event::Started(Stage::Refining));
        let (compiled, seed, terminator) = (self.compiled, self.settings.seed, self.terminator());
        refine::refine(&compiled.problem, start, seed, terminator, &mut Refining::of(self));
        self.finish(Stage::Refining, began.elapsed(), false);
    }

    pub fn into_best(self) -> Marker {
        let search_seconds = if self.stop.deadline.is_some() { self.started.elapsed().as_secs_f64() } else { 0.0 };
        Marker { search_seconds, ..Arc::unwrap_or_clone(self.best) }
    }
}

/// Hands on what the refining search finds.
pub(super) struct Refining<'r, 'a> {
    pub run: &'r mut Run<'a>,
    next_frame: Instant,
}

impl<'r, 'a> Refining<'r, 'a> {
    pub fn of(run: &'r mut Run<'a>) -> Self {
        Self { run, next_frame: Instant::now() }
    }

    pub fn show_frame(&mut self, progress: f64, frame: &dyn Fn() -> Frame) {
        let (sink, now) = (self.run.sink, Instant::now());
        if now >= self.next_frame {
            self.next_frame = now + FRAME_INTERVAL;
            sink.emit(Event::Progress(Stage::Refining, progress as f32));
            if sink.wants_frames() {
                sink.emit(Event::Live(frame()));
            }
        }
    }
}

impl Watcher for Refining<'_, '_> {
    fn accepts(&mut self, arrangement: &Arrangement) -> bool {
        let (job, marker) = (&self.run.compiled.job, self.run.compiled.marker_of(arrangement));
        if let Err(breach) = verify_but_for_length(job, &marker) {
            log::info!("refining made a marker that was discarded: {breach}");
            return false;
        }
        if marker.length < self.run.best.length - job.tolerance() {
            self.run.set_best(marker, Stage::Refining);
        }
        true
    }

    fn show(&mut self, progress: f64, view: &dyn Fn() -> View) {
        let compiled = self.run.compiled;
        self.show_frame(progress, &|| compiled.live_frame(view()));
    }
}
