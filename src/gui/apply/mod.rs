//! Carries out commands on the workspace. Only the application calls this.

mod counting;
mod dispatch;
mod dragging;
mod editing;
mod handling;
mod nesting;
mod planning;
mod tuning;

pub(super) use dispatch::{apply, receive};
pub(super) use editing::{edit, replace_document};
pub(super) use planning::take_order;
