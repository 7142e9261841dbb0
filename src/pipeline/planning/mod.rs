//! Plans a project's lays on the lengths of real markers.

mod fabric_planner;
mod knowledge;
mod markers;
mod outlook;
mod purse;
mod rounds;
mod stated;
mod statement;
#[cfg(test)]
mod tests;

pub(crate) use rounds::{FabricPlan, Planned, Planning, edits_to_adopt};
pub(crate) use stated::plan_stated;
