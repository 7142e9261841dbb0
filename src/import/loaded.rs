//! What reading a file yields, and the checks that every format shares.

use std::collections::HashSet;
use std::path::Path;

use super::limits;
use crate::geometry::Point;
use crate::model::{Error, Job, MOST_COPIES, Marker, Notice};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Loaded {
    pub job: Job,
    /// The solution that a result JSON holds. It has not been verified.
    pub marker: Option<Marker>,
    /// The layers on offer to [`super::ImportOptions::layers`]; none for a format whose layers have fixed meanings.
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

impl From<Job> for Loaded {
    fn from(job: Job) -> Self {
        Self { job, marker: None, layers: Vec::new(), skipped: Vec::new() }
    }
}

impl Loaded {
    /// Names the file on all that came from it, and refuses a file that gave no piece.
    pub(super) fn finished(mut self, file_name: &str) -> Result<Self, Error> {
        let job = &mut self.job;
        if job.pieces.is_empty() {
            return Err(no_piece(&job.notices, &self.skipped));
        }
        limits::check_pieces(job.pieces.len())?;
        if let Some(piece) = job.pieces.iter().find(|piece| piece.quantity.total() > MOST_COPIES) {
            let cause =
                format!("its quantity is {}, and a marker holds at most {MOST_COPIES} copies", piece.quantity.total());
            return Err(piece.error(cause, "Lower the quantity"));
        }
        if job.name.is_empty() {
            job.name = Path::new(file_name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        let mut seen = HashSet::new();
        job.notices.retain(|notice| seen.insert(notice.to_string()));
        job.pieces.iter_mut().for_each(|piece| piece.file = file_name.to_owned());
        job.order.lines.iter_mut().for_each(|line| line.file = file_name.to_owned());
        job.notices.iter_mut().for_each(|notice| notice.file = Some(file_name.to_owned()));
        Ok(self)
    }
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

/// Says that a piece of the file is missing from the job.
pub(super) fn lost(piece: Option<&str>, error: &Error) -> Notice {
    let text = format!("{LEFT_OUT}{}. {}", error.cause(), error.remedy());
    Notice { piece: piece.map(str::to_owned), piece_lost: true, ..Notice::new(text) }
}

const LEFT_OUT: &str = "left out, as ";

fn no_piece(notices: &[Notice], skipped: &[Skipped]) -> Error {
    let Some(notice) = notices.iter().find(|notice| notice.piece_lost) else {
        let kinds: Vec<String> = skipped.iter().map(|kind| format!("{} ({})", kind.what, kind.count)).collect();
        let only = if kinds.is_empty() { String::new() } else { format!(", only: {}", kinds.join(", ")) };
        return Error::new(format!("it holds no piece{only}"), "Each piece needs a closed outline");
    };
    let text = notice.text.trim_start_matches(LEFT_OUT);
    let (cause, remedy) = text.rsplit_once(". ").unwrap_or((text, "Correct the file"));
    let error = Error::new(cause, remedy);
    match &notice.piece {
        Some(piece) => error.of_piece(piece),
        None => error,
    }
}
