//! The piece editor: one piece or many, in all their sizes.

mod cuts;
mod dialog;
mod list;
mod picture;
mod rectangle;
mod rules;
mod shape;

pub(super) use dialog::{Page, PieceEditor};
