//! The piece editor: the steps that put a piece right, and the edits that take them in all its sizes.

mod allowance;
mod edges;
mod edits;
mod steps;
#[cfg(test)]
mod tests;

#[cfg(feature = "gui")]
pub(crate) use edges::edge_at;
pub(crate) use edits::{
    NewRectangle, edits_to_add, edits_to_correct, edits_to_cut, edits_to_delete, edits_to_duplicate, edits_to_take_back,
};
pub(super) use steps::replayed;
