use super::{Point, point};

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    /// Holds nothing; the identity of [`Self::union`].
    pub const EMPTY: Self =
        Self { min: point(f64::INFINITY, f64::INFINITY), max: point(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, at| bounds.union(Self { min: at, max: at }))
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: point(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: point(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    /// The extent along x and y.
    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn area(self) -> f64 {
        self.size().x * self.size().y
    }

    pub fn centre(self) -> Point {
        (self.min + self.max) / 2.0
    }

    /// Counter-clockwise from the lower left.
    pub fn corners(self) -> [Point; 4] {
        [self.min, point(self.max.x, self.min.y), self.max, point(self.min.x, self.max.y)]
    }

    pub fn shifted(self, by: Point) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    pub fn grown(self, margin: f64) -> Self {
        let margin = point(margin, margin);
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// Whether the point lies in the box or on its edge.
    pub fn contains(self, at: Point) -> bool {
        self.meets(Self { min: at, max: at })
    }

    /// Whether no part of `inner` lies outside the box.
    pub fn encloses(self, inner: Self) -> bool {
        self.union(inner) == self
    }

    /// Whether the boxes overlap or touch.
    pub fn meets(self, other: Self) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }
}
