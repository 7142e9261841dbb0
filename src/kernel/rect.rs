/// A box in cells. Boxes that only share a side do not meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GridRect {
    pub left: i32,
    pub right: i32,
    pub bottom: i32,
    pub top: i32,
}

impl GridRect {
    /// Meets nothing; the identity of [`Self::union`].
    pub const EMPTY: Self = Self { left: i32::MAX, right: i32::MIN, bottom: i32::MAX, top: i32::MIN };

    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            right: self.right.max(other.right),
            bottom: self.bottom.min(other.bottom),
            top: self.top.max(other.top),
        }
    }

    #[inline(always)]
    pub fn moved_along(self, by: i32) -> Self {
        Self { left: self.left + by, right: self.right + by, ..self }
    }

    pub fn contains(self, other: Self) -> bool {
        self.union(other) == self
    }

    pub fn meets(self, other: Self) -> bool {
        self.left < other.right && other.left < self.right && self.bottom < other.top && other.bottom < self.top
    }

    pub fn length(self) -> i32 {
        self.right - self.left
    }

    pub fn width(self) -> i32 {
        self.top - self.bottom
    }
}
