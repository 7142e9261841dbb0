//! A project that is ready to take the open one's place.

use super::run::PastRuns;
use crate::model::LayId;
use crate::project::{Document, Saved, State};

pub(super) struct Opened {
    pub document: Document,
    /// The lay to show.
    pub lay: Option<LayId>,
    pub runs: PastRuns,
}

impl Opened {
    /// Verifies every marker. `document` is one of [`Document`]'s constructors.
    pub fn new(Saved { project, settings, last_lay, runs }: Saved, document: fn(State) -> Document) -> Box<Self> {
        Box::new(Self { document: document(State::new(project, settings)), lay: last_lay, runs: PastRuns::of(runs) })
    }
}
