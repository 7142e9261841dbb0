use crate::geometry::{Point, Pose, point};
use crate::model::{Fabric, Repeat};

/// The space that the searches work in: the usable fabric as it will be after shrinking, from its corner.
/// There every piece has its size as drawn, whichever way it is turned.
pub(super) struct Space {
    origin: Point,
    pub stretch: Point,
    pub width: f64,
}

impl Space {
    pub fn of(fabric: &Fabric) -> Self {
        let (usable, stretch) = (fabric.usable(0.0), fabric.stretch());
        Self { origin: usable.min, stretch, width: usable.size().y / stretch.y }
    }

    pub fn searched(&self, on_marker: Point) -> Point {
        let from_origin = on_marker - self.origin;
        point(from_origin.x / self.stretch.x, from_origin.y / self.stretch.y)
    }

    pub fn on_marker(&self, searched: Point) -> Point {
        point(searched.x * self.stretch.x, searched.y * self.stretch.y) + self.origin
    }

    pub fn searched_pose(&self, on_marker: Pose) -> Pose {
        Pose { translation: self.searched(on_marker.translation), ..on_marker }
    }

    pub fn marker_pose(&self, searched: Pose) -> Pose {
        Pose { translation: self.on_marker(searched.translation), ..searched }
    }

    /// A distance that is at least `on_marker` in every direction on the marker.
    pub fn searched_distance(&self, on_marker: f64) -> f64 {
        on_marker / self.stretch.x.min(self.stretch.y)
    }

    /// The periods and offsets of repeats along x and y.
    pub fn searched_lines(&self, [along, across]: [Option<Repeat>; 2]) -> [Option<(f64, f64)>; 2] {
        [
            along.map(|repeat| (repeat.period / self.stretch.x, self.searched(point(repeat.offset, 0.0)).x)),
            across.map(|repeat| (repeat.period / self.stretch.y, self.searched(point(0.0, repeat.offset)).y)),
        ]
    }

    /// The length of a marker whose pieces end at `searched`, with both its end allowances.
    pub fn marker_length(&self, searched: f64) -> f64 {
        searched * self.stretch.x + 2.0 * self.origin.x
    }
}
