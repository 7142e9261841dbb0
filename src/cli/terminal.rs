//! Results go to stdout, and all else to stderr.

use std::fmt::Display;
use std::io::{self, Write};

use crate::model::{Error, ErrorKind, printable};

/// Prints a result, and returns whether anybody still reads on.
pub(super) fn print(text: impl Display) -> Result<bool, Error> {
    match writeln!(std::io::stdout().lock(), "{text}") {
        Ok(()) => Ok(true),
        Err(fault) if fault.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(fault) => Err(ErrorKind::Unwritable
            .error(format!("the result cannot be printed: {fault}"), "Check where the output goes")),
    }
}

/// One line on stderr. A closed pipe must not cost the marker, so failure is ignored.
pub(super) fn say(line: &str) {
    writeln!(std::io::stderr(), "{}", printable(line)).ok();
}
