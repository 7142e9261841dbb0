/// Where a copy lies: its variant, and the cell of its box's centre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    pub variant: u32,
    pub x: i32,
    pub y: i32,
}
