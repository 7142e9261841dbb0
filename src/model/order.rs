use serde::{Deserialize, Serialize};

use super::{Error, Piece, distinct, same_word};

/// What to cut: how many garments of each size, and which of their materials.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Order {
    /// One line for each size of each file, ordered or not.
    pub lines: Vec<OrderLine>,
    pub material: MaterialChoice,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct OrderLine {
    pub file: String,
    /// `None` covers the file's pieces that have no size.
    pub size: Option<String>,
    pub garments: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum MaterialChoice {
    /// Fine while the ordered pieces are all of one material.
    #[default]
    Unchosen,
    /// This material, with the pieces that name none.
    Only(String),
    /// Every piece on one marker.
    All,
}

/// One of the things to place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PieceCopy {
    /// An index into the job's pieces.
    pub piece: usize,
    /// The other hand from the one drawn.
    pub mirrored: bool,
    /// Which garment it belongs to, counted from 0 over the whole order.
    pub bundle: u32,
}

impl OrderLine {
    pub fn covers(&self, piece: &Piece) -> bool {
        self.file == piece.file && self.size == piece.size
    }
}

impl MaterialChoice {
    pub fn takes(&self, piece: &Piece) -> bool {
        match (self, &piece.material) {
            (Self::Only(chosen), Some(material)) => chosen == material,
            _ => true,
        }
    }
}

impl Order {
    /// One garment in the sample size (else in the first size), and one set of the pieces with no size.
    pub fn one_garment(pieces: &[Piece], sample_size: Option<&str>) -> Self {
        let sizes = || pieces.iter().filter_map(|piece| piece.size.as_deref());
        let sample = sample_size.and_then(|sample| sizes().find(|size| same_word(size, sample)));
        let chosen = sample.or(sizes().next());
        let mut lines: Vec<OrderLine> = Vec::new();
        for piece in pieces {
            if !lines.iter().any(|line| line.covers(piece)) {
                let ordered = piece.size.is_none() || piece.size.as_deref() == chosen;
                lines.push(OrderLine { file: piece.file.clone(), size: piece.size.clone(), garments: ordered.into() });
            }
        }
        Self { lines, material: MaterialChoice::Unchosen }
    }

    /// Orders these garments by size, in every file that has the size, and no others.
    pub fn set_sizes(&mut self, garments_by_size: &[(String, u32)]) -> Result<(), Error> {
        let known = distinct(self.lines.iter().filter_map(|line| line.size.as_deref()));
        let is_known = |wanted: &str| known.iter().any(|size| same_word(size, wanted));
        if let Some((missing, _)) = garments_by_size.iter().find(|(size, _)| !is_known(size)) {
            let remedy = match known.as_slice() {
                [] => "These pieces have no sizes, so name none".to_owned(),
                sizes => format!("Choose among {}", sizes.join(", ")),
            };
            let files = distinct(self.lines.iter().map(|line| line.file.as_str())).join(", ");
            return Err(Error::new(format!("there is no size {missing:?}"), remedy).in_file(files));
        }
        for line in &mut self.lines {
            if let Some(size) = &line.size {
                let asked = garments_by_size.iter().filter(|(wanted, _)| same_word(size, wanted));
                line.garments = asked.fold(0, |sum, (_, garments)| sum.saturating_add(*garments));
            }
        }
        Ok(())
    }
}
