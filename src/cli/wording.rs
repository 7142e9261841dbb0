//! Errors and warnings as the command line words them, with its own flags.

use std::sync::OnceLock;

use super::terminal::say;
use crate::model::{Control, Error, Length, Message, Unit, Warning, WarningKind, Wording};

/// One command is run in a process, and its last error is worded after all else is gone.
static USERS_UNIT: OnceLock<Unit> = OnceLock::new();

struct Flags;

/// For all messages from now on.
pub(super) fn word_lengths_in(unit: Unit) {
    USERS_UNIT.get_or_init(|| unit);
}

pub(super) fn in_words(message: &Message) -> String {
    message.worded(&Flags)
}

impl Wording for Flags {
    fn control(&self, control: Control) -> String {
        match control {
            Control::DrawnIn(None) => "--units".to_owned(),
            Control::DrawnIn(Some(unit)) => format!("--units {unit}"),
            Control::Layers => "--layers".to_owned(),
            Control::Join(mm) => format!("--join {mm}"),
            Control::Tiles => "--tiles".to_owned(),
            Control::NoPairs => "--no-pairs".to_owned(),
            Control::Unfold => "--unfold".to_owned(),
            Control::Rotations => "--rotations".to_owned(),
            Control::AcrossTheGrain => "--rotations 90,270".to_owned(),
            Control::Split => "--split".to_owned(),
            Control::AllowMissing => "--allow-missing".to_owned(),
            Control::Sampler => "--sampler".to_owned(),
            Control::SamplerTimeout => "--sampler-timeout".to_owned(),
        }
    }

    fn length(&self, length: Length) -> String {
        length.shown_in(USERS_UNIT.get().copied().unwrap_or(length.unit))
    }
}

pub(super) fn worded(warning: &Warning) -> String {
    let remedy = if warning.kind == WarningKind::WidthAssumed { "; set it with --width" } else { "" };
    warning.worded(&Flags) + remedy
}

/// With the word that says how much it matters.
pub(super) fn headed(warning: &Warning) -> String {
    format!("{}: {}", if warning.kind == WarningKind::Noted { "note" } else { "warning" }, worded(warning))
}

pub(super) fn warn(warning: &Warning) {
    say(&headed(warning));
}

pub(super) fn report(error: &Error) {
    say(&format!("error: {}", error.worded(&Flags)));
}
