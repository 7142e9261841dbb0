use std::fmt;
use std::ops::RangeInclusive;

use super::Unit;
use super::message::{Length, Message, Wording, message};

/// Why a file or a job was refused: the file, the piece, the cause and the remedy.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    piece: Option<String>,
    cause: Message,
    remedy: Message,
    /// The cause and the remedy in the library's words, which [`Error::cause`] and [`Error::remedy`] lend out.
    worded: [String; 2],
}

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or a piece is absent, damaged, or in a form that is not read.
    BadInput,
    /// The input is beyond one of the limits that bound time and memory.
    TooLarge,
    /// A value is out of range, or names something that is not there.
    BadValue,
    /// No marker can be laid with these pieces, this order and these rules.
    Impossible,
    /// The marker would lack a piece that could not be read.
    MissingPiece,
    /// The marker breaks a rule, or does not place the whole order.
    InvalidMarker,
    /// An output cannot be written, or must not be.
    Unwritable,
    /// Something outside the program failed: the display, a thread or a sampler.
    System,
    /// A fault in Incertum itself.
    Internal,
}

impl ErrorKind {
    /// `cause` is a lower-case clause and `remedy` a sentence; neither ends in a full stop.
    pub(crate) fn error(self, cause: impl Into<Message>, remedy: impl Into<Message>) -> Error {
        let (cause, remedy) = (cause.into(), remedy.into());
        let worded = [cause.to_string(), remedy.to_string()];
        Error(Box::new(Details { kind: self, file: None, piece: None, cause, remedy, worded }))
    }
}

impl Error {
    pub(crate) fn with_remedy(mut self, remedy: impl Into<Message>) -> Self {
        self.0.remedy = remedy.into();
        self.0.worded[1] = self.0.remedy.to_string();
        self
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        let file = file.to_string();
        if self.0.file.is_none() && !file.is_empty() {
            self.0.file = Some(file);
        }
        self
    }

    /// Puts these words before its cause.
    pub(crate) fn concerning(self, subject: &str) -> Self {
        let Details { kind, file, piece, cause, remedy, .. } = *self.0;
        let mut error = kind.error(message![subject, cause], remedy);
        (error.0.file, error.0.piece) = (file, piece);
        error
    }

    pub(crate) fn of_piece(mut self, piece: impl fmt::Display) -> Self {
        self.0.piece = Some(piece.to_string());
        self
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The piece at fault, if there is one.
    pub fn piece(&self) -> Option<&str> {
        self.0.piece.as_deref()
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.worded[0]
    }

    /// What the user can do about it.
    pub fn remedy(&self) -> &str {
        &self.0.worded[1]
    }

    pub(crate) fn cause_message(&self) -> &Message {
        &self.0.cause
    }

    pub(crate) fn remedy_message(&self) -> &Message {
        &self.0.remedy
    }

    /// The whole error as a front words it.
    pub(crate) fn worded(&self, wording: &dyn Wording) -> String {
        self.message().worded(wording)
    }

    fn message(&self) -> Message {
        message![&self.0.cause, ". ", &self.0.remedy, "."].about(self.file(), self.piece())
    }
}

/// Compares the words, since a length in a message may be NaN and an error must still equal itself.
impl PartialEq for Details {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, &self.file, &self.piece, &self.worded) == (other.kind, &other.file, &other.piece, &other.worded)
    }
}

impl Eq for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for Error {}

/// Refuses a value that lies outside its range, or is not a number.
pub(crate) fn within<T: PartialOrd + fmt::Display>(
    name: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let remedy = format!("Give a value from {} to {}", range.start(), range.end());
    Err(ErrorKind::BadValue.error(format!("the {name} cannot be {value}"), remedy))
}

/// As [`within`], for a length that each front words in its user's unit.
pub(crate) fn length_within(name: &str, value: f64, range: RangeInclusive<f64>, unit: Unit) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) =
        (Length { is_least: true, ..Length::new(*range.start(), unit) }, Length::new(*range.end(), unit));
    let cause = message![format!("the {name} cannot be "), Length::new(value, unit)];
    Err(ErrorKind::BadValue.error(cause, message!["Give a value from ", least, " to ", most]))
}
