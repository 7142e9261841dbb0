//! Keeps a run to its time even when a step cannot be interrupted, such as the table of two very jagged outlines.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::RecvTimeoutError;

use super::{Event, Pipeline, Request, Sink};
use crate::model::{Error, Marker};

/// Past its time or after a cancel, the search has this and a share of the reserve to verify its last marker.
const GRACE: Duration = Duration::from_millis(75);
const RESERVE_FOR_GRACE: f64 = 0.3;
const POLLING_INTERVAL: Duration = Duration::from_millis(20);

enum Message {
    Event(Event),
    Ended(Result<Marker, Error>),
}

/// As [`Pipeline::run`], but a search that is overdue is left to end by itself, and its best marker is returned.
pub(crate) fn run_punctually(request: Request, sink: &dyn Sink) -> Result<Marker, Error> {
    supervise(request, sink, |request, sink| Pipeline::default().run(request, sink))
}

pub(super) fn supervise(
    request: Request,
    sink: &dyn Sink,
    engine: impl FnOnce(Request, &dyn Sink) -> Result<Marker, Error> + Send + 'static,
) -> Result<Marker, Error> {
    request.settings.check()?;
    let (job, settings, start) = (request.job.clone(), request.settings.clone(), request.start.cloned());
    let (cancel, started, (sender, messages)) =
        (request.cancel.clone(), request.started, crossbeam_channel::unbounded());
    let search = std::thread::spawn(move || {
        let request = Request { job: &job, settings: &settings, start: start.as_ref(), cancel: &cancel, started };
        let outcome = engine(request, &|event| drop(sender.send(Message::Event(event))));
        sender.send(Message::Ended(outcome)).ok();
    });

    let grace = GRACE + request.reserve().mul_f64(RESERVE_FOR_GRACE);
    let time_ends = request.search_ends().map(|end| end + grace);
    let (mut best, mut patience_ends) = (None, None);
    loop {
        match messages.recv_timeout(POLLING_INTERVAL) {
            Ok(Message::Ended(outcome)) => return outcome,
            Ok(Message::Event(event)) => {
                if let Event::Best { marker, .. } = &event {
                    best = Some(Arc::clone(marker));
                }
                sink.emit(event);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                std::panic::resume_unwind(search.join().expect_err("only a panic ends the search without a result"))
            }
        }
        let now = Instant::now();
        patience_ends = patience_ends.or(request.cancel.is_cancelled().then(|| now + grace));
        let is_overdue = time_ends.into_iter().chain(patience_ends).any(|end| now >= end);
        if let Some(best) = best.take_if(|_| is_overdue && messages.is_empty()) {
            if !request.cancel.is_cancelled() {
                sink.emit(Event::Note("The time ran out during a step; this is the best marker so far.".to_owned()));
            }
            return Ok(Marker { search_seconds: started.elapsed().as_secs_f64(), ..Arc::unwrap_or_clone(best) });
        }
    }
}
