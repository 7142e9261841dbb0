use std::fmt;

use super::message::{Message, Wording};

/// Something that the user should know of, but that stops nothing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Warning {
    pub kind: WarningKind,
    pub file: Option<String>,
    pub piece: Option<String>,
    /// A lower-case clause with no full stop.
    pub text: Message,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WarningKind {
    /// Only information: nothing is in doubt.
    Noted,
    /// Stands for a [`Question`](super::Question) that is open.
    Question,
    /// Something was left open, and one reading of it was chosen.
    Assumed,
    /// A fault in a drawing was mended.
    Repaired,
    /// Something was not read, or not used.
    Skipped,
    /// Something was taken as it stands, but looks like a slip.
    Doubtful,
    /// A piece could not be read, so the lays that need it lack it.
    PieceLost,
    /// A piece's label names a fold that is not drawn, so it may be only a half.
    FoldNotDrawn,
    /// Neither a file nor the user has given a fabric's width.
    WidthAssumed,
    /// An edit had an effect that the user did not name.
    Changed,
    /// The search did less than was asked, for lack of time or memory.
    Curtailed,
}

impl WarningKind {
    pub fn warning(self, text: impl Into<Message>) -> Warning {
        Warning { kind: self, file: None, piece: None, text: text.into() }
    }
}

impl Warning {
    pub fn in_file(self, file: &str) -> Self {
        Self { file: (!file.is_empty()).then(|| file.to_owned()), ..self }
    }

    pub fn of_piece(self, piece: impl Into<String>) -> Self {
        Self { piece: Some(piece.into()), ..self }
    }

    pub fn message(&self) -> Message {
        self.text.clone().about(self.file.as_deref(), self.piece.as_deref())
    }

    pub fn worded(&self, wording: &dyn Wording) -> String {
        self.message().worded(wording)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

/// Keeps the first of those that read alike.
pub(crate) fn drop_repeats(warnings: &mut Vec<Warning>) {
    let mut seen = std::collections::HashSet::new();
    warnings.retain(|warning| seen.insert(warning.to_string()));
}
