//! Sentences whose lengths and controls stay values, so that each front can put them in its own words.

use std::fmt;

use super::Unit;

/// Build one with [`message!`].
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Message {
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Part {
    Words(String),
    Length(Length),
    Control(Control),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Length {
    pub value: f64,
    pub unit: Unit,
    /// It is shown rounded up, so that as much as is shown is enough.
    pub is_least: bool,
}

/// Something that the user can set: a flag on the command line, a widget in the window, a field in the library.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Control {
    /// The unit that a file is drawn in, or one choice of it.
    DrawnIn(Option<Unit>),
    Layers,
    /// The widest gap to join, at this many millimetres.
    Join(f64),
    Tiles,
    NoPairs,
    Unfold,
    Rotations,
    AcrossTheGrain,
    AllowMissing,
    Split,
    Sampler,
    SamplerTimeout,
}

/// How a front speaks to its user.
pub(crate) trait Wording {
    /// A noun that can follow "use" or "with".
    fn control(&self, control: Control) -> String;

    fn length(&self, length: Length) -> String {
        length.shown_in(length.unit)
    }
}

/// The library's wording, which `Display` uses too.
pub(crate) struct LibraryWording;

impl Wording for LibraryWording {
    fn control(&self, control: Control) -> String {
        match control {
            Control::DrawnIn(None) => "the option `unit`".to_owned(),
            Control::DrawnIn(Some(unit)) => format!("the option `unit` set to {unit}"),
            Control::Layers => "the option `layers`".to_owned(),
            Control::Join(mm) => format!("the option `join_mm` set to {mm}"),
            Control::Tiles => "the option `tiles`".to_owned(),
            Control::NoPairs => "the option `no_pairs`".to_owned(),
            Control::Unfold => "the option `unfold`".to_owned(),
            Control::Rotations => "the rule `Rotations`".to_owned(),
            Control::AcrossTheGrain => "the rule `Rotations` with 90 and 270".to_owned(),
            Control::Split => "`FabricRule::Split`".to_owned(),
            Control::AllowMissing => "`allow_missing_pieces`".to_owned(),
            Control::Sampler => "the sampler's command".to_owned(),
            Control::SamplerTimeout => "the sampler's time-out".to_owned(),
        }
    }
}

/// Joins words, [`Length`]s, [`Control`]s and other messages into one [`Message`].
macro_rules! message {
    ($($part:expr),+ $(,)?) => {
        [$($crate::model::Message::from($part)),+].into_iter().collect::<$crate::model::Message>()
    };
}
pub(crate) use message;

impl Message {
    pub fn worded(&self, wording: &dyn Wording) -> String {
        let word = |part: &Part| match part {
            Part::Words(words) => words.clone(),
            Part::Length(length) => wording.length(*length),
            Part::Control(control) => wording.control(*control),
        };
        self.parts.iter().map(word).collect()
    }

    /// Preceded by the file and the piece that it is about.
    pub(super) fn about(self, file: Option<&str>, piece: Option<&str>) -> Self {
        let file = file.map(|file| format!("{file}: "));
        let piece = piece.map(|piece| format!("piece {piece:?}: "));
        file.into_iter().chain(piece).map(Self::from).chain([self]).collect()
    }
}

impl Length {
    pub fn new(value: f64, unit: Unit) -> Self {
        Self { value, unit, is_least: false }
    }

    pub fn shown_in(self, unit: Unit) -> String {
        let value = self.unit.convert(self.value, unit);
        let steps = 10f64.powi(Unit::decimals_for(value) as i32);
        unit.show(if self.is_least { (value * steps - 1e-9).ceil() / steps } else { value })
    }

    pub fn mm(value: f64) -> Self {
        Self::new(value, Unit::Mm)
    }
}

impl FromIterator<Self> for Message {
    fn from_iter<I: IntoIterator<Item = Self>>(messages: I) -> Self {
        let mut parts = Vec::new();
        for part in messages.into_iter().flat_map(|message| message.parts) {
            match (parts.last_mut(), part) {
                (Some(Part::Words(earlier)), Part::Words(words)) => earlier.push_str(&words),
                (_, part) => parts.push(part),
            }
        }
        Self { parts }
    }
}

impl From<String> for Message {
    fn from(words: String) -> Self {
        Self { parts: vec![Part::Words(words)] }
    }
}

impl From<&str> for Message {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<&Self> for Message {
    fn from(message: &Self) -> Self {
        message.clone()
    }
}

impl From<Length> for Message {
    fn from(length: Length) -> Self {
        Self { parts: vec![Part::Length(length)] }
    }
}

impl From<Control> for Message {
    fn from(control: Control) -> Self {
        Self { parts: vec![Part::Control(control)] }
    }
}

impl From<crate::geometry::OutlineError> for Message {
    fn from(fault: crate::geometry::OutlineError) -> Self {
        fault.to_string().into()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(&LibraryWording))
    }
}
