//! Tells which piece of an earlier reading each piece of a new one stands for.

use std::collections::HashMap;
use std::hash::Hash;

use crate::model::Piece;

/// For each piece, the former one that it stands for. Drawings without names number their pieces by rank, which shifts
/// as others come and go, so an equal outline counts for more than an equal name.
pub(crate) fn predecessors<'a>(pieces: &[Piece], former: &[&'a Piece]) -> Vec<Option<&'a Piece>> {
    let shape = |piece: &Piece| -> Vec<[u64; 2]> {
        piece.outline.points().iter().map(|at| [at.x.to_bits(), at.y.to_bits()]).collect()
    };
    let mut matching = Matching { pieces, found: vec![None; pieces.len()], unclaimed: former.to_vec() };
    matching.pair_by(|piece| (piece.title(), shape(piece), piece.materials()));
    matching.pair_by(|piece| (piece.title(), shape(piece)));
    matching.pair_by(|piece| (piece.size.clone(), shape(piece)));
    matching.pair_by(|piece| (piece.title(), piece.materials()));
    matching.pair_by(Piece::title);
    matching.found
}

struct Matching<'p, 'a> {
    pieces: &'p [Piece],
    found: Vec<Option<&'a Piece>>,
    unclaimed: Vec<&'a Piece>,
}

impl Matching<'_, '_> {
    /// Pairs the pieces that are still single with unclaimed ones that had the same key as read, in their order.
    fn pair_by<K: Hash + Eq>(&mut self, key: impl Fn(&Piece) -> K) {
        let key = |piece: &Piece| (piece.corrections.provenance, key(piece.as_read()));
        let mut by_key: HashMap<_, Vec<&Piece>> = HashMap::new();
        for &piece in self.unclaimed.iter().rev() {
            by_key.entry(key(piece)).or_default().push(piece);
        }
        for (piece, found) in self.pieces.iter().zip(&mut self.found).filter(|(_, found)| found.is_none()) {
            *found = by_key.get_mut(&key(piece)).and_then(Vec::pop);
        }
        self.unclaimed = by_key.into_values().flatten().collect();
        self.unclaimed.sort_by_key(|piece| piece.id);
    }
}

/// For each piece with no predecessor, the former piece that it is a further size of. Namesakes of several materials
/// are told apart by their other sizes in the new reading.
pub(crate) fn models_for_new_sizes<'a>(
    pieces: &[Piece],
    predecessors: &[Option<&'a Piece>],
    former: &[&'a Piece],
) -> Vec<Option<&'a Piece>> {
    let (mut by_material, mut by_name) = (HashMap::new(), HashMap::new());
    for (piece, &predecessor) in pieces.iter().zip(predecessors) {
        if let Some(predecessor) = predecessor {
            by_material.entry((&piece.name, piece.materials())).or_insert(predecessor);
        }
    }
    for &piece in former {
        by_name.entry(&piece.name).or_insert(piece);
    }
    for &piece in former {
        by_name.entry(&piece.as_read().name).or_insert(piece);
    }
    let model = |piece: &Piece| {
        let namesake = by_material.get(&(&piece.name, piece.materials())).or(by_name.get(&piece.name));
        namesake.copied().filter(|model| model.size != piece.size)
    };
    pieces.iter().map(model).collect()
}
