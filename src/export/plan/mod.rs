//! Cut plans in words, as CSV and as JSON.

pub(super) mod csv;
mod format;
pub(super) mod json;
mod paperwork;
pub(crate) mod tables;

pub(crate) use format::PlanFormat;
pub(crate) use paperwork::Paperwork;
