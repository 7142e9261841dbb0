//! Whether a marker can be cut, in a word or two.

use egui::{Color32, Ui};

use super::icons::Icon;
use super::theme::palette;
use super::wording::counted;
use crate::project::CheckedMarker;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Replay,
    Searching,
    InHand,
    NotValid,
    InTray(usize),
    LacksPieces(usize),
    HasHalf,
    TurnsInDoubt,
    Questions(usize),
    WrongHands,
    Unmatched,
    Verified(usize),
}

impl Verdict {
    /// The gravest that applies.
    pub fn of(checked: &CheckedMarker) -> Self {
        let (job, placements) = (checked.job(), &checked.marker().placements);
        if checked.breach_on_fabric().is_some() {
            Self::NotValid
        } else if !checked.tray().is_empty() {
            Self::InTray(checked.tray().len())
        } else if !job.lost.is_empty() {
            Self::LacksPieces(job.lost.len())
        } else if !job.questions.is_empty() {
            Self::Questions(job.questions.len())
        } else if placements.iter().any(|placement| job.piece(placement.copy.piece).fold_missing) {
            Self::HasHalf
        } else if job.fabric.overridden_direction().is_some() {
            Self::TurnsInDoubt
        } else if !checked.wrong_hands().is_empty() {
            Self::WrongHands
        } else if checked.is_repeat_unmatched() {
            Self::Unmatched
        } else {
            Self::Verified(placements.len())
        }
    }

    pub fn title(self) -> String {
        match self {
            Self::Replay => "Replay".to_owned(),
            Self::Searching => "Searching".to_owned(),
            Self::InHand => "Moving by hand".to_owned(),
            Self::NotValid => "Not valid".to_owned(),
            Self::InTray(count) => format!("{count} in the tray"),
            Self::LacksPieces(count) => format!("Lacks {}", counted(count, "piece")),
            Self::HasHalf => "Has a half piece".to_owned(),
            Self::TurnsInDoubt => "Check the turns".to_owned(),
            Self::Questions(count) => format!("CHECK: {}", counted(count, "question")),
            Self::WrongHands => "CHECK: wrong hands".to_owned(),
            Self::Unmatched => "Verified, but nothing is matched".to_owned(),
            Self::Verified(count) => format!("Verified, {}", counted(count, "piece")),
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Replay => "The figures are the verified marker's, not this frame's.",
            Self::Searching => "The figures are those of the best verified marker so far. Click the view to see that.",
            Self::InHand => "The marker is verified again when you let go.",
            Self::NotValid => "Mend it by hand, undo, or press Continue or Nest.",
            Self::InTray(_) => "Ordered pieces are not on the marker yet. Continue places them.",
            Self::LacksPieces(_) => "This lay needs pieces that could not be read. See the warnings on the left.",
            Self::HasHalf => "A piece's fold is yet to be picked. See the list of pieces.",
            Self::TurnsInDoubt => "Rotations override this fabric's direction. Choose its turns again.",
            Self::Questions(_) => "The pattern may have been misread. Answer the questions on the left.",
            Self::WrongHands => {
                "It keeps every rule, but does not cut the left and right pieces that are ordered. Forbid flipping, or \
                 spread it another way."
            }
            Self::Unmatched => {
                "The fabric has a repeat, but no piece is bound to it. Press “Match pieces…” under Rules."
            }
            Self::Verified(_) => {
                "Checked on the exact outlines: each ordered piece lies once on the fabric, turned an allowed way, \
                 with no overlap, and the gap and every rule kept."
            }
        }
    }

    pub fn icon(self) -> Icon {
        match self {
            Self::Replay | Self::Searching | Self::InHand => Icon::Play,
            Self::Verified(_) => Icon::Tick,
            _ => Icon::Warning,
        }
    }

    pub fn colour(self, ui: &Ui) -> Color32 {
        match self {
            Self::NotValid | Self::LacksPieces(_) => palette(ui).bad,
            Self::Verified(_) => palette(ui).good,
            Self::Searching | Self::InHand => palette(ui).accent,
            Self::Replay
            | Self::InTray(_)
            | Self::HasHalf
            | Self::TurnsInDoubt
            | Self::Questions(_)
            | Self::WrongHands
            | Self::Unmatched => palette(ui).warning,
        }
    }
}
