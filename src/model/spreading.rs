//! How cloth lies on the table, and what follows from that for its layers and plies.

/// How a fabric is spread.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spreading {
    /// Open, and every ply with its face up.
    #[default]
    FaceUp,
    /// Open, and every second ply with its face down. Two plies give both hands of every piece.
    FaceToFace,
    /// Doubled lengthwise, with the fold along the marker's lower edge. The width is the whole width.
    Folded,
    /// A flat tube, with a fold along each edge and no selvedge. The width is that of the flat tube.
    Tubular,
}

impl Spreading {
    pub(crate) const ALL: [Self; 4] = [Self::FaceUp, Self::FaceToFace, Self::Folded, Self::Tubular];

    /// As flags and a plan's JSON write it.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::FaceUp => "face-up",
            Self::FaceToFace => "face-to-face",
            Self::Folded => "folded",
            Self::Tubular => "tubular",
        }
    }

    pub(crate) fn in_words(self) -> String {
        self.word().replace('-', " ")
    }

    /// Whether each ply is two layers, so that one cut gives a piece and its mirror image.
    pub(crate) fn is_doubled(self) -> bool {
        matches!(self, Self::Folded | Self::Tubular)
    }

    /// Whether a piece yields the same whichever way up it lies on the marker.
    pub(crate) fn gives_both_hands(self) -> bool {
        self != Self::FaceUp
    }

    pub(crate) fn layers_in_a_ply(self) -> u32 {
        if self.is_doubled() { 2 } else { 1 }
    }

    /// The plies of each colour are a multiple of this.
    pub(crate) fn ply_step(self) -> u32 {
        if self == Self::FaceToFace { 2 } else { 1 }
    }
}
