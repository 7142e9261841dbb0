//! Numbers that name a thing for as long as its project lasts, whatever is added or removed around it.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct StyleId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PieceId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FabricId(pub u32);

/// Counted from 1, since users see it as the lay's number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct LayId(pub u32);

/// The number after the highest that is taken, or `first` if none is.
pub(super) fn next_number(taken: impl Iterator<Item = u32>, first: u32) -> u32 {
    taken.max().map_or(first, |highest| highest + 1)
}

/// Names a kind of sheet within its fabric's stock. A jagua-rs file's bins keep their ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SheetId(pub u64);
