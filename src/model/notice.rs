//! What an import assumed, repaired or left out.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::error::write_subject;
use super::{Error, Job, Piece, distinct};

/// Something assumed, repaired or left out that the user should know of.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Notice {
    pub file: Option<String>,
    pub piece: Option<String>,
    pub text: String,
    /// A piece of the file is missing from the job, so a marker would lack it.
    pub piece_lost: bool,
}

impl Notice {
    pub fn new(text: impl Into<String>) -> Self {
        Self { file: None, piece: None, text: text.into(), piece_lost: false }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_subject(f, self.file.as_deref(), self.piece.as_deref())?;
        f.write_str(&self.text)
    }
}

impl Job {
    /// Everything that was assumed, repaired or left out when the files were read.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings_for(|_| true)
    }

    /// The files' warnings, and those of the chosen pieces; one that several pieces share is given once.
    pub(crate) fn warnings_for(&self, chosen: impl Fn(&Piece) -> bool) -> Vec<String> {
        let mut lines: Vec<String> = self.notices.iter().map(Notice::to_string).collect();
        let of_pieces: Vec<String> = (self.pieces.iter().filter(|piece| chosen(piece)))
            .flat_map(|piece| {
                piece.warnings.iter().map(|text| {
                    let file = (!piece.file.is_empty()).then(|| piece.file.clone());
                    Notice { file, piece: Some(piece.name.clone()), ..Notice::new(text) }.to_string()
                })
            })
            .collect();
        lines.extend(distinct(of_pieces.iter().map(String::as_str)).into_iter().map(str::to_owned));
        lines
    }

    pub(crate) fn width_warning(&self) -> Option<String> {
        let width = self.unit.show(self.fabric.width);
        self.fabric.width_assumed.then(|| format!("no width is given, so {width} is assumed"))
    }

    /// Refuses a job whose files hold a piece that could not be read.
    pub(crate) fn check_nothing_lost(&self, remedy: &str) -> Result<(), Error> {
        let lost = self.notices.iter().find(|notice| notice.piece_lost);
        lost.map_or(Ok(()), |notice| Err(Error::new(format!("the marker would lack a piece ({notice})"), remedy)))
    }
}
