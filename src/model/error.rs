use std::fmt;
use std::ops::RangeInclusive;

/// Why a file or a job was refused: the file, the piece, the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<String>,
    piece: Option<String>,
    cause: String,
    remedy: String,
}

impl Error {
    /// `cause` is a lower-case clause and `remedy` a sentence; neither ends in a full stop.
    pub(crate) fn new(cause: impl fmt::Display, remedy: impl fmt::Display) -> Self {
        Self { file: None, piece: None, cause: cause.to_string(), remedy: remedy.to_string() }
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        let file = file.to_string();
        self.file = self.file.or((!file.is_empty()).then_some(file));
        self
    }

    pub(crate) fn of_piece(mut self, piece: impl fmt::Display) -> Self {
        self.piece = Some(piece.to_string());
        self
    }

    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The piece at fault, if there is one.
    pub fn piece(&self) -> Option<&str> {
        self.piece.as_deref()
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What the user can do about it.
    pub fn remedy(&self) -> &str {
        &self.remedy
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_subject(f, self.file(), self.piece())?;
        write!(f, "{}. {}.", self.cause, self.remedy)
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
    Err(Error::new(
        format!("the {name} cannot be {value}"),
        format!("Give a value from {} to {}", range.start(), range.end()),
    ))
}

pub(super) fn write_subject(f: &mut fmt::Formatter<'_>, file: Option<&str>, piece: Option<&str>) -> fmt::Result {
    if let Some(file) = file {
        write!(f, "{file}: ")?;
    }
    if let Some(piece) = piece {
        write!(f, "piece {piece:?}: ")?;
    }
    Ok(())
}
