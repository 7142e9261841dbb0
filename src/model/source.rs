//! Where a style was read from and how, so that it can be read again.

use std::path::PathBuf;

use super::{Tiles, Unit};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Source {
    pub location: Location,
    pub options: ImportOptions,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    /// With the grade rule table that the user named for it, if any.
    File { path: PathBuf, grade_table: Option<PathBuf> },
    /// One that is built into the program, by its file's name.
    Sample(String),
}

/// The choices that a pattern file may leave open. Start from the default, and set the fields that you need.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// The unit that the files are drawn in. It overrides what a file states.
    pub unit: Option<Unit>,
    /// The millimetres in one unit of the drawing, for a unit that is none of [`Unit`]. It overrides `unit`.
    pub mm_per_unit: Option<f64>,
    /// The layers of a plain DXF, an SVG or a PDF that hold the pieces. Empty means every visible layer.
    pub layers: Vec<String>,
    /// Closed lines inside a piece, and its cut-outs, are holes in which other pieces may be nested.
    pub holes: bool,
    /// The widest gap between two line ends that is closed, in millimetres. The default is 0.5.
    pub join_mm: Option<f64>,
    /// A bare quantity of 2 means two alike, not a mirrored pair.
    pub no_pairs: bool,
    /// A piece whose label names a fold that is not drawn is unfolded along its likeliest straight edge.
    pub unfold: bool,
    /// Answers to the import's questions, each a question's kind and an answer's word.
    pub answers: Vec<(String, String)>,
    /// Further pieces, each as places in the drawing, in millimetres. The regions that the drawing's lines close round
    /// those places make the piece together.
    pub pieces_at: Vec<Vec<[f64; 2]>>,
    /// The pages of a PDF that make one sheet. The default is the grid that their lines point to, if any.
    pub tiles: Option<Tiles>,
    /// The files of a zip archive to read, by their paths in it. Empty means every pattern.
    pub members: Vec<String>,
    /// A drawing with lines but no piece is read, so that the window can offer its regions. This is not stored.
    pub(crate) allows_no_piece: bool,
    /// The drawing shows cloth, which may well fill its page. This is not stored.
    pub(crate) is_stock: bool,
    /// The names of pieces whose folds the user has settled, so that the reader guesses none. This is not stored.
    pub(crate) settled_folds: Vec<String>,
    /// The kinds of question that were answered just now, and so for the file as it is now. This is not stored.
    pub(crate) fresh_answers: Vec<String>,
}

impl ImportOptions {
    /// Without what holds for one reading only.
    pub(crate) fn to_keep(&self) -> Self {
        Self { allows_no_piece: false, settled_folds: Vec::new(), fresh_answers: Vec::new(), ..self.clone() }
    }

    /// The unit that the user has named, if any.
    pub(crate) fn chosen_mm_per_unit(&self) -> Option<f64> {
        self.mm_per_unit.or(self.unit.map(Unit::in_mm))
    }

    pub(crate) fn join_tolerance(&self) -> f64 {
        self.join_mm.unwrap_or(0.5)
    }
}
