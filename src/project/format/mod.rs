//! The project file's text. Each format has types of its own, so that the live model is free to change.

mod common;
mod migration;
mod one;
mod runs;
mod settings;
mod stored;
mod text;
mod two;

pub(super) use text::{from_text, needs_migration, to_text};
