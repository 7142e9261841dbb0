use std::cmp::Ordering;

use super::{Point, point};

/// A rigid motion: negate y if `reflected`, turn counter-clockwise about (0, 0), then translate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pose {
    pub reflected: bool,
    pub rotation_deg: f64,
    pub translation: Point,
}

impl Pose {
    /// A pose with no translation.
    pub fn turned(reflected: bool, rotation_deg: f64) -> Self {
        Self { reflected, rotation_deg: within_one_turn(rotation_deg), ..Self::default() }
    }

    /// This pose without its translation.
    pub fn orientation(self) -> Self {
        Self { translation: Point::zero(), ..self }
    }

    /// Orders poses by their angle, the reflected ones last.
    pub fn by_orientation(&self, other: &Self) -> Ordering {
        self.reflected.cmp(&other.reflected).then(self.rotation_deg.total_cmp(&other.rotation_deg))
    }

    /// Whether the x axis still points toward positive x.
    pub fn points_forward(self) -> bool {
        angle_between(self.rotation_deg, 0.0) < 90.0
    }

    /// This pose followed by a translation.
    pub fn shifted(self, by: Point) -> Self {
        Self { translation: self.translation + by, ..self }
    }

    pub fn apply(self, at: Point) -> Point {
        self.mapping()(at)
    }

    pub fn apply_all(self, points: &[Point]) -> Vec<Point> {
        points.iter().copied().map(self.mapping()).collect()
    }

    /// The pose that applies `self` and then `outer`.
    pub fn then(self, outer: Self) -> Self {
        let inner_deg = if outer.reflected { -self.rotation_deg } else { self.rotation_deg };
        Self::turned(self.reflected != outer.reflected, outer.rotation_deg + inner_deg)
            .shifted(outer.apply(self.translation))
    }

    pub fn inverse(self) -> Self {
        let rotation_deg = if self.reflected { self.rotation_deg } else { -self.rotation_deg };
        let orientation = Self::turned(self.reflected, rotation_deg);
        orientation.shifted(-orientation.apply(self.translation))
    }

    fn mapping(self) -> impl Fn(Point) -> Point {
        let (sin, cos) = exact_sin_cos(self.rotation_deg);
        move |at| {
            let y = if self.reflected { -at.y } else { at.y };
            point(at.x * cos - y * sin, at.x * sin + y * cos) + self.translation
        }
    }
}

/// The smaller angle between two directions, from 0 to 180 degrees.
pub(crate) fn angle_between(first_deg: f64, second_deg: f64) -> f64 {
    ((first_deg - second_deg + 180.0).rem_euclid(360.0) - 180.0).abs()
}

fn within_one_turn(degrees: f64) -> f64 {
    // A tiny negative angle wraps to exactly 360, and adding zero clears the sign of -0.
    degrees.rem_euclid(360.0) % 360.0 + 0.0
}

/// Quarter turns are exact, so that straight edges stay straight.
fn exact_sin_cos(degrees: f64) -> (f64, f64) {
    match within_one_turn(degrees) {
        0.0 => (0.0, 1.0),
        90.0 => (1.0, 0.0),
        180.0 => (0.0, -1.0),
        270.0 => (-1.0, 0.0),
        other => other.to_radians().sin_cos(),
    }
}

/// Whether two poses have the same orientation, up to rounding.
pub(crate) fn same_orientation(first: Pose, second: Pose) -> bool {
    first.reflected == second.reflected && angle_between(first.rotation_deg, second.rotation_deg) < 1e-10
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::norm;

    #[test]
    fn reflects_then_turns_then_translates() {
        let pose = Pose::turned(true, 90.0).shifted(point(10.0, 20.0));
        assert_eq!(pose.apply(point(1.0, 2.0)), point(12.0, 21.0));
    }

    #[test]
    fn composition_and_inverse_agree_with_applying_in_turn() {
        let at = point(3.0, -7.0);
        for (first, second) in [(false, false), (false, true), (true, false), (true, true)] {
            let inner = Pose::turned(first, 33.0).shifted(point(1.0, 5.0));
            let outer = Pose::turned(second, -140.0).shifted(point(-4.0, 2.0));
            assert!(norm(inner.then(outer).apply(at) - outer.apply(inner.apply(at))) < 1e-12);
            assert!(norm(inner.inverse().apply(inner.apply(at)) - at) < 1e-12);
        }
    }
}
