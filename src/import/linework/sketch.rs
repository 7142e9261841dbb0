//! A drawing that is only lines and text, as a reader hands it over.

use std::collections::HashSet;
use std::rc::Rc;

use super::join::Stroke;
use super::origin::Origin;
use crate::geometry::Point;
use crate::import::Skipped;
use crate::import::loaded::{Notices, skip};
use crate::import::scale::ScaleCheck;
use crate::model::{Message, Segment, WarningKind};

/// Something that tells of the piece on which it lies.
#[derive(Clone, Debug)]
pub(in crate::import) struct Note {
    pub at: Point,
    pub layer: Rc<str>,
    pub meaning: Meaning,
}

#[derive(Clone, Debug)]
pub(in crate::import) enum Meaning {
    /// Like words, but a `Key: value` line beside every piece belongs to the nearest, however far.
    Keys(Rc<str>),
    /// Read for keys and cutting instructions, and as a name if there is no better.
    Words(Rc<str>),
    Grain(Segment),
    /// A straight line with a head at its end, or at both. It may be the grain.
    Arrow {
        shaft: Segment,
        both_ends: bool,
    },
    Fold(Segment),
    Notch,
}

/// A drawing in millimetres, with y up, and the record of reading it.
#[derive(Debug, Default)]
pub(in crate::import) struct Sketch {
    pub strokes: Vec<Stroke<Origin>>,
    pub notes: Vec<Note>,
    pub notices: Notices,
    pub skipped: Vec<Skipped>,
    /// Found while the drafts are made, to check the scale by.
    pub scale_check: Option<ScaleCheck>,
    /// The indices of the options' places that a region has been found for.
    pub places_found: HashSet<usize>,
}

impl Note {
    pub fn text(&self) -> Option<&str> {
        match &self.meaning {
            Meaning::Keys(text) | Meaning::Words(text) => Some(text),
            _ => None,
        }
    }
}

impl Sketch {
    pub(super) fn inform(&mut self, text: impl Into<Message>) {
        self.notices.warnings.push(WarningKind::Noted.warning(text));
    }

    pub(super) fn skip_all(&mut self, what: &str, lines: impl IntoIterator<Item = Vec<Point>>) {
        lines.into_iter().for_each(|line| skip(&mut self.skipped, what, Some(line)));
    }
}
