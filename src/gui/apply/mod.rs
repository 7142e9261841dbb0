//! Carries out commands on the workspace. Only the application calls this.

mod dispatch;
mod dragging;
mod editing;
mod handling;
mod nesting;
mod tuning;

pub(super) use dispatch::apply;
pub(super) use editing::{edit, replace_document};
pub(super) use nesting::receive_runs;
