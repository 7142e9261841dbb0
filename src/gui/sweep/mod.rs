//! Nests one lay with several values of one setting, and several seeds for each.

mod finding;
mod runner;
mod subject;

pub(super) use finding::{Measure, Series};
pub(super) use runner::{Plan, Sweep, Sweeps};
pub(super) use subject::{Scale, Subject};
