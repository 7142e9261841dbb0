//! What a run is started for, and what follows from that.

use std::sync::Arc;

use crate::pipeline::Stage;
use crate::project::RunKind;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::gui) enum Goal {
    Afresh,
    /// Refines the present marker, with what waits in its tray.
    Continue,
    /// The same, but of the pieces on the marker only the copies with these numbers move.
    Only(Arc<[usize]>),
    /// An automatic run, which is undone together with the edit that caused it.
    AfterEdit,
    /// Follows an edit too, and ends with Opus Incertum's marker.
    OpusOnly,
    /// Makes the pictures up to this stage, and leaves the lay's marker alone.
    Tuning(Stage),
}

impl Goal {
    pub(super) fn continues(&self) -> bool {
        matches!(self, Self::Continue | Self::Only(_))
    }

    pub(super) fn last_stage(&self) -> Stage {
        match self {
            Self::Tuning(stage) => *stage,
            Self::OpusOnly => Stage::Relocation,
            Self::Afresh | Self::Continue | Self::Only(_) | Self::AfterEdit => Stage::Refining,
        }
    }

    /// As what the run is kept, if it is.
    pub(super) fn kind(&self) -> Option<RunKind> {
        match self {
            Self::Afresh | Self::AfterEdit => Some(RunKind::Whole),
            Self::Continue => Some(RunKind::Continued),
            Self::Only(_) => Some(RunKind::Partial),
            Self::OpusOnly => Some(RunKind::Unrefined),
            Self::Tuning(_) => None,
        }
    }
}
