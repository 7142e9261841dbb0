use std::fmt::Display;

use crate::cli::terminal;
use crate::tsp::Failure;

/// Prints a line, and stops the work once nobody reads on.
pub(super) fn print(line: impl Display) -> Result<(), Failure> {
    if terminal::print(line)? { Ok(()) } else { Err(Failure::Stopped) }
}
