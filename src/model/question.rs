//! What an import could not decide, with ready answers.

use super::{Correction, ImportOptions, Message, Piece, Tiles, Unit, Warning, WarningKind, distinct};
use crate::geometry::Point;

/// Longer lists of pieces are cut short in a question's text.
const MOST_NAMES: usize = 6;

/// One for each cause, however many pieces it touches.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Question {
    pub kind: QuestionKind,
    /// A lower-case clause with no full stop, which says what is in doubt.
    pub text: Message,
    /// The names of the pieces that it is about.
    pub pieces: Vec<String>,
    /// What to show on the drawing, in the pieces' coordinates. A closed line repeats its first point.
    pub lines: Vec<Vec<Point>>,
    /// The first is how the file is read while the question is open.
    pub answers: Vec<Answer>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Answer {
    /// As on a button, such as "It is drawn in cm".
    pub text: Message,
    pub choice: Choice,
}

/// What an answer changes in the options that a file is read with.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Choice {
    /// A word that the reader of this kind of question knows.
    Word(String),
    MmPerUnit(f64),
    Layers(Vec<String>),
    /// The widest gap to join, in millimetres.
    Join(f64),
    Tiles(Tiles),
}

macro_rules! question_kinds {
    ($($(#[$doc:meta])* $kind:ident = $word:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum QuestionKind {
            $($(#[$doc])* $kind),+
        }

        impl QuestionKind {
            pub const ALL: &[Self] = &[$(Self::$kind),+];

            /// What the command line, the library and the project file call it.
            pub fn word(self) -> &'static str {
                match self {
                    $(Self::$kind => $word),+
                }
            }
        }
    };
}

question_kinds! {
    /// The pieces come out at an unlikely size.
    Scale = "scale",
    /// The pages of a PDF may be tiles of one sheet.
    Tiles = "tiles",
    /// Pages of a PDF that were not read may hold pieces.
    Pages = "pages",
    /// The sizes of a PDF were told apart by their kinds of line.
    Key = "key",
    /// An archive seems to hold one pattern in several files.
    Twins = "twins",
    /// A file in an archive cannot be read.
    Archive = "archive",
    /// An outline may be a frame round the pieces.
    Frame = "frame",
    /// A large line is in no piece, and may be an outline that does not close.
    Outline = "outline",
    /// Shapes of a kind that is not read may be pieces.
    Unread = "unread",
    /// Text looks like a cutting instruction, but was not used.
    Instruction = "instruction",
    /// A large piece states no quantity, though most others do.
    Quantity = "quantity",
    /// Text says that seam allowances are not included.
    Allowance = "allowance",
    /// An outline inside a piece has a label of its own.
    Inset = "inset",
    /// A piece is labelled to be cut on the bias, and its grain line does not slant.
    Bias = "bias",
    /// Pieces have no grain line.
    Grain = "grain",
    /// A fold is named but not drawn, or is drawn in a way that can be read differently.
    Fold = "fold",
    /// The edge that a half would be unfolded on is part of a curve.
    CurvedFold = "curved-fold",
    /// A piece has two mirror lines that make no quarter.
    MirrorLines = "mirror-lines",
    /// Like outlines lie over one another, and may be sizes.
    Sizes = "sizes",
    /// A piece's name speaks of a material that its label does not give.
    Material = "material",
    /// Lines close only along another piece's edge.
    Neighbour = "neighbour",
    /// A line from edge to edge may be a cut that two pieces share.
    Divided = "divided",
    /// An outline lies nearly all on a larger piece.
    Overlap = "overlap",
    /// Small outlines look like letters or a logo.
    Lettering = "lettering",
    /// A small outline has no label, though the others have.
    Unlabelled = "unlabelled",
    /// The user's corrections may not fit a piece that has changed in its file.
    Corrections = "corrections",
    /// A marker was exported with a warning in its header.
    Stamp = "stamp",
}

impl Question {
    pub fn new(kind: QuestionKind, text: impl Into<Message>) -> Self {
        Self { kind, text: text.into(), pieces: Vec::new(), lines: Vec::new(), answers: Vec::new() }
    }

    /// With a further answer, which the reader knows by `word`.
    pub fn answered(self, word: &str, text: impl Into<Message>) -> Self {
        self.answered_by(Choice::Word(word.to_owned()), text)
    }

    /// With a further answer. The reader must not ask again once the options hold this choice.
    pub fn answered_by(mut self, choice: Choice, text: impl Into<Message>) -> Self {
        self.answers.push(Answer { text: text.into(), choice });
        self
    }

    pub fn about(mut self, piece: &str) -> Self {
        self.pieces.push(piece.to_owned());
        self
    }

    pub fn showing(mut self, line: Vec<Point>) -> Self {
        self.lines.push(line);
        self
    }

    /// The words that answer it.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.answers.iter().filter_map(|answer| match &answer.choice {
            Choice::Word(word) => Some(word.as_str()),
            _ => None,
        })
    }

    pub(super) fn is_settled_for(&self, Piece { corrections, .. }: &Piece) -> bool {
        corrections.is_deleted
            || match self.kind {
                QuestionKind::Grain | QuestionKind::Bias => corrections.steps.iter().any(Correction::is_of_grain),
                QuestionKind::Fold | QuestionKind::CurvedFold => corrections.steps.iter().any(Correction::is_of_fold),
                QuestionKind::Instruction | QuestionKind::Material | QuestionKind::Quantity => corrections.cuts,
                _ => false,
            }
    }

    /// Its text, with the pieces that it is about.
    pub fn warning(&self) -> Warning {
        let names = distinct(self.pieces.iter().map(String::as_str));
        let (shown, rest) = names.split_at(names.len().min(MOST_NAMES));
        let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
        let list = if names.is_empty() { String::new() } else { format!(" ({}{more})", shown.join(", ")) };
        WarningKind::Question.warning(super::message![&self.text, list])
    }
}

impl ImportOptions {
    /// The word that the user has answered questions of this kind with.
    pub(crate) fn answer_to(&self, kind: QuestionKind) -> Option<&str> {
        self.answers.iter().rev().find(|(asked, _)| asked == kind.word()).map(|(_, word)| word.as_str())
    }

    pub(crate) fn choose(&mut self, kind: QuestionKind, choice: &Choice) {
        match choice {
            Choice::Word(word) => {
                self.answers.retain(|(asked, _)| asked != kind.word());
                self.answers.push((kind.word().to_owned(), word.clone()));
                self.fresh_answers.push(kind.word().to_owned());
            }
            Choice::MmPerUnit(mm) => self.set_mm_per_unit(*mm),
            Choice::Layers(layers) => self.layers.clone_from(layers),
            Choice::Join(mm) => self.join_mm = Some(*mm),
            Choice::Tiles(tiles) => self.tiles = Some(tiles.clone()),
        }
    }

    /// Keeps the picked places on their regions, after the unit has changed from so many millimetres.
    pub(crate) fn move_picks_from(&mut self, mm_per_unit: Option<f64>) {
        if let Some((before, now)) = mm_per_unit.zip(self.chosen_mm_per_unit()) {
            self.pieces_at.iter_mut().flatten().flatten().for_each(|length| *length *= now / before);
        }
    }

    pub(crate) fn set_mm_per_unit(&mut self, mm: f64) {
        self.unit = Unit::ALL.into_iter().find(|unit| (unit.in_mm() / mm - 1.0).abs() < 1e-9);
        self.mm_per_unit = self.unit.is_none().then_some(mm);
    }
}
