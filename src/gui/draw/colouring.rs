//! Which pieces share a colour.

use std::collections::HashMap;

use egui::Color32;
use serde::{Deserialize, Serialize};

use crate::gui::theme::{NEUTRAL, fill};
use crate::model::{Job, Piece, PieceId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::gui) enum Colouring {
    #[default]
    Piece,
    Size,
    Cluster,
}

/// The fills of a job's pieces and copies.
pub(in crate::gui) struct Fills {
    of_piece: HashMap<PieceId, usize>,
    cluster_of_copy: Option<Vec<Option<usize>>>,
}

impl Fills {
    /// A piece has one colour in all its sizes.
    pub fn by_piece(job: &Job) -> Self {
        Self::by(job, |piece| Some(&piece.name))
    }

    pub fn by_size(job: &Job) -> Self {
        Self::by(job, |piece| piece.size.as_deref())
    }

    pub fn by_cluster(job: &Job, cluster_of_copy: Vec<Option<usize>>) -> Self {
        Self { cluster_of_copy: Some(cluster_of_copy), ..Self::by_piece(job) }
    }

    fn by(job: &Job, key: fn(&Piece) -> Option<&str>) -> Self {
        let mut groups = HashMap::new();
        let mut group = |piece| {
            let next = groups.len();
            *groups.entry(key(piece)).or_insert(next)
        };
        Self { of_piece: job.pieces.iter().map(|piece| (piece.id, group(piece))).collect(), cluster_of_copy: None }
    }

    /// A piece that is not in the job is grey.
    pub fn of_piece(&self, piece: PieceId) -> Color32 {
        self.of_piece.get(&piece).copied().map_or(NEUTRAL, fill)
    }

    pub fn of_copy(&self, copy: usize, piece: PieceId) -> Color32 {
        match &self.cluster_of_copy {
            Some(clusters) => clusters.get(copy).copied().flatten().map_or(NEUTRAL, fill),
            None => self.of_piece(piece),
        }
    }
}
