//! What `nest` and `plan` both do around their search.

use std::time::{Duration, Instant};

use super::questions;
use super::terminal::say;
use super::wording::{report, warn, worded};
use crate::model::{Cancel, Error, Job, Project, WarningKind};

/// Interrupts this close together are one: `timeout` sends its signal both to the program and to its group.
const ECHO: Duration = Duration::from_millis(100);

/// The first Ctrl-C ends the search and keeps its result; a second one ends the program.
pub(super) fn cancel_on_interrupt() -> Cancel {
    let cancel = Cancel::default();
    let handler = {
        let (cancel, mut first) = (cancel.clone(), None);
        move || {
            if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                std::process::exit(130);
            }
            cancel.cancel();
        }
    };
    if let Err(cause) = ctrlc::set_handler(handler) {
        say(&format!("warning: Ctrl-C will not save the result: {cause}"));
    }
    cancel
}

/// Prints the warnings and the questions that concern these jobs.
pub(super) fn warn_of(project: &Project, jobs: &[Job]) {
    let is_ordered = |id| jobs.iter().any(|job| job.find_piece(id).is_some_and(|piece| job.copies_of(piece) > 0));
    project.warnings_for(|piece| is_ordered(piece.id)).iter().for_each(warn);
    for line in project.questions().flat_map(|(style, question)| questions::as_lines(style, &question)) {
        say(&line);
    }
    let mut fabrics: Vec<_> = jobs.iter().filter_map(|job| project.fabric(job.fabric.id)).collect();
    fabrics.dedup_by_key(|fabric| fabric.id);
    for fabric in fabrics {
        for warning in fabric.warnings(project.unit) {
            let is_anonymous = warning.kind == WarningKind::WidthAssumed && project.fabrics.len() > 1;
            let name = fabric.title().filter(|_| is_anonymous);
            let subject = name.map_or(String::new(), |name| format!("material {name}: "));
            say(&format!("warning: {subject}{}", worded(&warning)));
        }
    }
}

/// Prints all of them but the last, which is the command's own.
pub(super) fn end_with(mut failures: Vec<Error>) -> Result<(), Error> {
    let last = failures.pop();
    failures.iter().for_each(report);
    last.map_or(Ok(()), Err)
}
