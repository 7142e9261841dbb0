//! The plane that a photograph shows at a slant, from four points of it whose places are known.

use super::{Point, cross, dot, norm, point};

/// Each corner's two sides must span this share of the longest side's square. In a flatter figure, a click that is a
/// pixel off would change the scale many times over.
const LEAST_SPAN: f64 = 0.02;

/// Takes points of a picture to the plane that it shows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Perspective {
    /// The picture's point that becomes the origin.
    origin: Point,
    /// The rows of a projective map, on points that count from that origin.
    rows: [Point; 3],
}

impl Perspective {
    /// `corners` go round a rectangle of `size`, and the first two span its length. The picture's y points up, and the
    /// plane is seen from the same side. `None` if they are no convex figure, or lie nearly in a line.
    pub fn of_rectangle(corners: [Point; 4], size: Point) -> Option<Self> {
        let turn =
            |at: usize| cross(corners[(at + 1) % 4] - corners[at], corners[(at + 2) % 4] - corners[(at + 1) % 4]);
        let sense = turn(0).signum();
        let longest = (0..4).map(|at| norm(corners[(at + 1) % 4] - corners[at])).fold(0.0, f64::max);
        if !((0..4).all(|at| turn(at) * sense > LEAST_SPAN * longest.powi(2)) && size.x > 0.0 && size.y > 0.0) {
            return None;
        }
        let [_, along, far, across] = corners.map(|corner| corner - corners[0]);
        // With the two sides as axes, the far corner lies at (u, v), and must come to (1, 1).
        let area = cross(along, across);
        let axes = [point(across.y, -across.x) / area, point(-along.y, along.x) / area];
        let (u, v) = (dot(axes[0], far), dot(axes[1], far));
        let scales = [(u + v - 1.0) / u, (u + v - 1.0) / v];
        let depth = axes[0] * (scales[0] - 1.0) + axes[1] * (scales[1] - 1.0);
        Some(Self {
            origin: corners[0],
            rows: [axes[0] * scales[0] * size.x, axes[1] * scales[1] * size.y * sense, depth],
        })
    }

    /// `None` on or beyond the horizon.
    pub fn on_plane(&self, in_picture: Point) -> Option<Point> {
        let [x, y, depth] = self.rows.map(|row| dot(row, in_picture - self.origin));
        (1.0 + depth > 0.0).then(|| point(x, y) / (1.0 + depth))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn photographed(at: Point) -> Point {
        point(0.9 * at.x + 0.3 * at.y + 40.0, -0.1 * at.x + 0.7 * at.y + 25.0) / (1.0 + 0.0002 * at.x + 0.0005 * at.y)
    }

    #[test]
    fn a_slanted_picture_gives_true_places_far_from_the_rectangle() {
        let corners = [(0.0, 0.0), (297.0, 0.0), (297.0, 210.0), (0.0, 210.0)].map(|at| photographed(at.into()));
        let perspective = Perspective::of_rectangle(corners, point(297.0, 210.0)).unwrap();
        for at in [point(297.0, 210.0), point(1200.0, 800.0), point(-300.0, 450.0)] {
            assert!(norm(perspective.on_plane(photographed(at)).unwrap() - at) < 1e-6, "{at:?}");
        }
    }

    #[test]
    fn corners_that_go_clockwise_do_not_mirror_the_cloth() {
        let corners = [(0.0, 0.0), (297.0, 0.0), (297.0, -210.0), (0.0, -210.0)].map(|at| photographed(at.into()));
        let perspective = Perspective::of_rectangle(corners, point(297.0, 210.0)).unwrap();
        assert!(norm(perspective.on_plane(photographed(point(500.0, 300.0))).unwrap() - point(500.0, 300.0)) < 1e-6);
    }

    #[test]
    fn corners_that_cross_or_lie_nearly_in_a_line_are_refused() {
        let crossed = [(0.0, 0.0), (10.0, 10.0), (10.0, 0.0), (0.0, 10.0)];
        let sliver = [(0.0, 0.0), (300.0, 0.0), (300.0, 3.0), (0.0, 3.0)];
        let flat_corner = [(0.0, 0.0), (150.0, -1.0), (300.0, 0.0), (150.0, 200.0)];
        for corners in [crossed, sliver, flat_corner] {
            assert!(Perspective::of_rectangle(corners.map(Point::from), point(1.0, 1.0)).is_none(), "{corners:?}");
        }
    }
}
