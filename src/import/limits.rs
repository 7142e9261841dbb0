//! What one file may hold. Each limit is far above real use, and bounds the time and memory of an import.

use std::cell::Cell;

use crate::geometry::Point;
use crate::model::{Control, Error, ErrorKind, Message, message};

pub(super) const LARGEST_FILE: u64 = 100_000_000;
/// After curves are flattened and blocks are inserted.
pub(super) const MOST_POINTS: usize = 5_000_000;
pub(super) const MOST_POINTS_IN_OUTLINE: usize = 100_000;
/// Counting each size of a piece.
pub(super) const MOST_PIECES: usize = 20_000;
pub(super) const MOST_HOLES_IN_PIECE: usize = 1000;
/// In a plain drawing: closed lines, and open lines outside every piece.
const MOST_CLOSED_LINES: usize = 200_000;
const MOST_STRAY_LINES: usize = 20_000;
/// Of DXF blocks inside blocks.
pub(super) const DEEPEST_INSERT: usize = 32;
/// Of XML elements, counting through SVG's `use`.
pub(super) const DEEPEST_ELEMENT: usize = 100;
pub(super) const MOST_XML_NODES: u32 = 4_000_000;
/// After each `use` is expanded.
pub(super) const MOST_SVG_ELEMENTS: usize = 500_000;
pub(super) const MOST_PAGES: usize = 10_000;
/// Of a PDF's drawing instructions, counting each use of a form.
pub(super) const MOST_BYTES_DRAWN: usize = 300_000_000;
pub(super) const MOST_FORMS_DRAWN: usize = 500_000;
pub(super) const MOST_PATTERNS_IN_ARCHIVE: usize = 200;
/// A thousand kilometres: nothing drawn lies farther out.
pub(super) const FARTHEST_MM: f64 = 1e9;
/// Tests of a point against an edge, which decide what lies inside what.
pub(super) const MOST_COMPARISONS: usize = 100_000_000;
/// Allowed on top, so that a file is not refused for being large.
const COMPARISONS_PER_POINT: usize = 50;

pub(super) const EXPORT_FEWER: &str = "Export fewer sizes or pieces to each file";

fn choose_layers() -> Message {
    message!["Choose the layers that hold the outlines with ", Control::Layers, ", or remove the rest"]
}

pub(super) fn check_pieces(count: usize) -> Result<(), Error> {
    if count > MOST_PIECES {
        let cause = format!("it holds more than {MOST_PIECES} pieces, the most that is read");
        return Err(ErrorKind::TooLarge.error(cause, EXPORT_FEWER));
    }
    Ok(())
}

pub(super) fn check_points(count: usize) -> Result<(), Error> {
    if count > MOST_POINTS {
        let cause = format!("it draws more than {MOST_POINTS} points, the most that is read");
        return Err(ErrorKind::TooLarge.error(cause, "Export fewer sizes or pieces to each file, and check the unit"));
    }
    Ok(())
}

/// Of all that a PDF or an archive unpacks to.
pub(super) fn unpacks_too_large() -> Error {
    let cause = format!("it unpacks to more than {} MB, the most that is read", LARGEST_FILE / 1_000_000);
    ErrorKind::TooLarge.error(cause, EXPORT_FEWER)
}

pub(super) fn check_linework(closed: usize, strays: usize) -> Result<(), Error> {
    let cause = if closed > MOST_CLOSED_LINES {
        format!("it has more than {MOST_CLOSED_LINES} closed lines")
    } else if strays > MOST_STRAY_LINES {
        format!("more than {MOST_STRAY_LINES} open lines lie outside every piece")
    } else {
        return Ok(());
    };
    Err(ErrorKind::TooLarge.error(format!("{cause}, the most that is read"), choose_layers()))
}

/// Also refuses what is not a number.
pub(super) fn check_reach(points_mm: &[Point]) -> Result<(), Error> {
    if !points_mm.iter().all(|at| at.x.abs() <= FARTHEST_MM && at.y.abs() <= FARTHEST_MM) {
        let cause = "something in it lies more than 1000 km from the origin";
        return Err(ErrorKind::TooLarge.error(cause, "Remove that from the drawing, or check the unit"));
    }
    Ok(())
}

/// Counts what one file unfolds into, and the work of sorting it.
#[derive(Debug, Default)]
pub(super) struct Budget {
    points: Cell<usize>,
    comparisons: Cell<usize>,
}

impl Budget {
    pub fn draw(&self, points: usize) -> Result<(), Error> {
        self.points.set(self.points.get().saturating_add(points));
        check_points(self.points.get())
    }

    pub fn compare(&self, comparisons: usize) -> Result<(), Error> {
        self.comparisons.set(self.comparisons.get().saturating_add(comparisons));
        if self.comparisons.get() > MOST_COMPARISONS + COMPARISONS_PER_POINT * self.points.get() {
            let cause = "too many of its lines and marks lie over one another to be sorted into pieces";
            return Err(ErrorKind::TooLarge.error(cause, choose_layers()));
        }
        Ok(())
    }
}
