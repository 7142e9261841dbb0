//! The log, and the report that a user can send when something goes wrong.

mod logger;
mod report;

pub(crate) use logger::start_logging;
pub(crate) use report::{crash_folder, error_of_panic, panic_text, report_crashes_to, report_text, take_unseen_crash};
