//! What reading a file yields, and the checks that every format shares.

use std::path::Path;

use super::limits;
use crate::geometry::Point;
use crate::model::{
    Error, ErrorKind, ImportOptions, LostPiece, MOST_COPIES, Question, Reading, Style, Warning, drop_repeats,
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Loaded {
    pub reading: Reading,
    /// The layers that the options can choose among; none for a format whose layers have fixed meanings.
    pub layers: Vec<Layer>,
    pub skipped: Vec<Skipped>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Layer {
    pub name: String,
    /// How many lines and curves are drawn on it.
    pub lines: usize,
    pub chosen: bool,
}

/// Things of one kind in the file that are no part of any piece.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Skipped {
    /// Such as "DIMENSION" or "open line outside any piece".
    pub what: String,
    pub count: usize,
    /// Those that can be drawn, in the pieces' coordinates. A closed line repeats its first point.
    pub lines: Vec<Vec<Point>>,
}

/// What a reader has to tell of a file so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Notices {
    pub warnings: Vec<Warning>,
    pub lost: Vec<LostPiece>,
    /// Added to by [`ask`](super::asking::ask).
    pub questions: Vec<Question>,
}

impl From<Reading> for Loaded {
    fn from(reading: Reading) -> Self {
        Self { reading, layers: Vec::new(), skipped: Vec::new() }
    }
}

impl Loaded {
    /// Names the file on all that came from it, and refuses a file that gave no piece.
    pub(super) fn finished(mut self, file_name: &str, options: &ImportOptions) -> Result<Self, Error> {
        self.reading.name_file(file_name);
        let style = &mut self.reading.style;
        let has_lines = self.skipped.iter().any(|kind| !kind.lines.is_empty());
        if style.pieces.is_empty() && !(options.allows_no_piece && has_lines) {
            return Err(no_piece(style, &self.skipped));
        }
        limits::check_pieces(style.pieces.len())?;
        if let Some(piece) = style.pieces.iter().find(|piece| piece.quantity().total() > MOST_COPIES) {
            let quantity = piece.quantity().total();
            let cause = format!("its quantity is {quantity}, and a marker holds at most {MOST_COPIES} copies");
            return Err(piece.error(ErrorKind::TooLarge, cause, "Lower the quantity"));
        }
        if style.name.is_empty() {
            style.name = Path::new(file_name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        drop_repeats(&mut style.warnings);
        let mut seen = std::collections::HashSet::new();
        style.lost.retain(|lost| seen.insert((lost.material.clone(), lost.error().to_string())));
        Ok(self)
    }
}

/// The layers of several files, with those of one name as one.
pub(crate) fn layers_of(files: &[Loaded]) -> Vec<Layer> {
    let mut all: Vec<Layer> = Vec::new();
    for layer in files.iter().flat_map(|file| &file.layers) {
        match all.iter_mut().find(|known| known.name == layer.name) {
            Some(known) => known.lines += layer.lines,
            None => all.push(layer.clone()),
        }
    }
    all
}

/// Adds one thing to the list of what was skipped, with its line if it has one.
pub(super) fn skip(list: &mut Vec<Skipped>, what: &str, line: Option<Vec<Point>>) {
    /// A damaged file can name any number of kinds.
    const MOST_KINDS: usize = 40;
    let what = if list.len() < MOST_KINDS || list.iter().any(|kind| kind.what == what) { what } else { "other" };
    match list.iter_mut().find(|kind| kind.what == what) {
        Some(kind) => {
            kind.count += 1;
            kind.lines.extend(line);
        }
        None => list.push(Skipped { what: what.to_owned(), count: 1, lines: Vec::from_iter(line) }),
    }
}

fn no_piece(style: &Style, skipped: &[Skipped]) -> Error {
    if let Some(lost) = style.lost.first() {
        return lost.error();
    }
    let kinds: Vec<String> = skipped.iter().map(|kind| format!("{} ({})", kind.what, kind.count)).collect();
    let only = if kinds.is_empty() { String::new() } else { format!(", only: {}", kinds.join(", ")) };
    ErrorKind::BadInput.error(format!("it holds no piece{only}"), "Each piece needs a closed outline")
}
