//! The front for other programs. It wraps the rooms' types, so that those stay free to change.

mod job;
mod marker;
mod nesting;
mod piece;

pub use job::{Job, load};
pub use marker::{Marker, Placement, export, export_file, verify};
pub use nesting::{Progress, Settings, nest, nest_all, nest_with_progress};
pub use piece::Piece;
