//! Keeps the latest lines of the log for a report, and prints them if asked.

use std::collections::VecDeque;
use std::io::Write;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use log::{Level, LevelFilter, Log, Metadata, Record};

use crate::model::printable;

const MOST_LINES_KEPT: usize = 300;

static LATEST_LINES: Mutex<VecDeque<String>> = Mutex::new(VecDeque::new());

struct Logger {
    started: Instant,
    verbosity: u8,
}

/// At a `verbosity` of 1 the log goes to stderr too, and at 2 with the details and the lines of other libraries.
pub(crate) fn start_logging(verbosity: u8) {
    let logger = Box::leak(Box::new(Logger { started: Instant::now(), verbosity }));
    // A program that embeds the command line may have a logger of its own.
    if log::set_logger(logger).is_ok() {
        log::set_max_level(if verbosity > 1 { LevelFilter::Debug } else { LevelFilter::Info });
    }
}

pub(super) fn latest_lines() -> Vec<String> {
    LATEST_LINES.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata) -> bool {
        self.verbosity > 1 || metadata.level() <= Level::Warn || metadata.target().starts_with("incertum")
    }

    fn log(&self, record: &Record) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let (seconds, text) = (self.started.elapsed().as_secs_f64(), printable(&record.args().to_string()));
        let line = format!("[{seconds:8.3} {:5} {}] {text}", record.level(), record.target());
        if self.verbosity > 0 {
            writeln!(std::io::stderr(), "{line}").ok();
        }
        let mut latest = LATEST_LINES.lock().unwrap_or_else(PoisonError::into_inner);
        if latest.len() == MOST_LINES_KEPT {
            latest.pop_front();
        }
        latest.push_back(line);
    }

    fn flush(&self) {}
}
