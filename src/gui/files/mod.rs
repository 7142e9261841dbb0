//! Opening, saving and exporting, and the dialogs on the way.

mod autosaver;
mod choosing;
mod desk;
mod findings;
mod handler;
mod import;
mod opening;
mod picker;
mod pointing;
mod preview;
mod prompts;
mod purpose;
mod saving;
mod stock;
mod tasks;
mod tiles;

pub(super) use handler::Files;
