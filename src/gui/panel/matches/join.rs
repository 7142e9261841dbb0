//! The joins of one garment, and the names of their ends.

use crate::gui::wording::style_prefix;
use crate::model::{Job, JoinEnd, Piece, PieceCopy};

/// A join, as the size on view has it.
pub(super) struct Join<'a> {
    pub number: u32,
    pub ends: Vec<(&'a Piece, JoinEnd)>,
}

impl Join<'_> {
    pub fn copy_of((piece, end): &(&Piece, JoinEnd)) -> PieceCopy {
        PieceCopy { mirrored: end.mirrored, ..PieceCopy::first_of(piece.id) }
    }
}

pub(super) fn joins_of(garment: &Job) -> Vec<Join<'_>> {
    let mut ends =
        Vec::from_iter(garment.pieces.iter().flat_map(|piece| piece.rules.joins.iter().map(move |&end| (piece, end))));
    ends.sort_by_key(|(_, end)| end.join);
    ends.chunk_by(|a, b| a.1.join == b.1.join)
        .map(|ends| Join { number: ends[0].1.join, ends: ends.to_vec() })
        .collect()
}

/// As the marker's labels give the name and the hand.
pub(super) fn hand_title(garment: &Job, piece: &Piece, mirrored: bool) -> String {
    let name = piece.name.strip_prefix(style_prefix(garment)).unwrap_or(&piece.name);
    match (mirrored, piece.quantity().mirrored) {
        (true, _) => format!("{name} (L)"),
        (false, 0) => name.to_owned(),
        (false, _) => format!("{name} (R)"),
    }
}
