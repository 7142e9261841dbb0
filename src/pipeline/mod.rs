//! Compiles a job, runs and caches the stages, shares the time among lays, plans them, and honours cancel.

mod anchors;
#[cfg(feature = "bench")]
pub(crate) mod bench;
mod bindings;
mod cache;
mod compile;
mod events;
mod exact_columns;
mod notes;
mod on_sheets;
mod opus_stages;
mod orientations;
mod planning;
mod replay;
mod request;
mod run;
mod schedule;
mod search;
mod settings;
mod shapes;
mod sheet_phase;
mod sheet_problem;
mod sheet_run;
mod space;
mod stage;
mod staging;
mod supervisor;

pub(crate) use compile::Compiled;
pub(crate) use events::{Event, OpusMarker, Sink, Value};
pub(crate) use planning::{FabricPlan, Planned, Planning, edits_to_adopt, plan_stated};
pub(crate) use request::Request;
pub(crate) use schedule::Schedule;
pub(crate) use search::Pipeline;
pub use settings::Settings;
pub(crate) use settings::{Budget, Preset};
pub(crate) use stage::{Frame, Stage};
pub use supervisor::nest;
pub(crate) use supervisor::{Supervisor, Task, check_fit};

#[cfg(test)]
mod tests;
