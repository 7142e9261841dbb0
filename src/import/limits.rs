//! What one file may hold. Each limit is far above real use, and bounds the time and memory of an import.

use crate::model::Error;

pub(super) const LARGEST_FILE: u64 = 100_000_000;
/// After curves are flattened and blocks are inserted.
pub(super) const MOST_POINTS: usize = 5_000_000;
pub(super) const MOST_POINTS_IN_OUTLINE: usize = 100_000;
/// Counting each size of a piece.
pub(super) const MOST_PIECES: usize = 20_000;

pub(super) fn check_file_size(bytes: u64) -> Result<(), Error> {
    if bytes > LARGEST_FILE {
        let cause = format!("it is larger than {} MB, the most that is read", LARGEST_FILE / 1_000_000);
        return Err(Error::new(cause, "Export fewer sizes or pieces to each file"));
    }
    Ok(())
}

pub(super) fn check_pieces(count: usize) -> Result<(), Error> {
    if count > MOST_PIECES {
        let cause = format!("it holds more than {MOST_PIECES} pieces, the most that is read");
        return Err(Error::new(cause, "Export fewer sizes or pieces to each file"));
    }
    Ok(())
}

/// Counts the points that a file unfolds into.
#[derive(Debug, Default)]
pub(super) struct PointBudget {
    spent: usize,
}

impl PointBudget {
    pub fn spend(&mut self, points: usize) -> Result<(), Error> {
        self.spent = self.spent.saturating_add(points);
        if self.spent > MOST_POINTS {
            let cause = format!("it draws more than {MOST_POINTS} points, the most that is read");
            return Err(Error::new(cause, "Export fewer sizes or pieces to each file, and check the unit"));
        }
        Ok(())
    }
}
