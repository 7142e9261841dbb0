//! Convex hulls, by Andrew's monotone chain.

use super::{Point, cross, norm, ring_edges};

/// A convex hull's two halves, each from its lowest left corner to its highest right one.
#[derive(Clone, Debug)]
pub(crate) struct Hull {
    lower: Vec<Point>,
    upper: Vec<Point>,
}

impl Hull {
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        // Adding zero turns -0 into 0, which `total_cmp` would tell apart.
        let mut points: Vec<Point> = points.into_iter().map(|at| at + Point::zero()).collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let [lower, upper] = [1.0, -1.0].map(|side| {
            let mut half = Vec::new();
            for &at in &points {
                push_convex(&mut half, at, side);
            }
            half
        });
        Self { lower, upper }
    }

    /// Counter-clockwise.
    pub fn ring(&self) -> Vec<Point> {
        let (lower, upper) = (self.lower.iter().skip(1), self.upper.iter().rev().skip(1));
        lower.chain(upper).copied().collect()
    }

    pub fn area(&self) -> f64 {
        area_under(&self.upper) - area_under(&self.lower)
    }

    /// The area of the hull of this and of `other` moved by `shift`, in linear time.
    pub fn joint_area(&self, other: &Self, shift: Point, scratch: &mut Vec<Point>) -> f64 {
        let mut area_under_both = |own: &[Point], others: &[Point], side: f64| {
            scratch.clear();
            let mut own = own.iter().copied().peekable();
            for at in others.iter().map(|&at| at + shift) {
                while let Some(earlier) = own.next_if(|next| next.x_y() <= at.x_y()) {
                    push_convex(scratch, earlier, side);
                }
                push_convex(scratch, at, side);
            }
            for at in own {
                push_convex(scratch, at, side);
            }
            area_under(scratch)
        };
        area_under_both(&self.upper, &other.upper, -1.0) - area_under_both(&self.lower, &other.lower, 1.0)
    }

    /// The rotation, in degrees, after which the hull is narrowest in y.
    pub fn narrowest_rotation_deg(&self) -> f64 {
        let ring = self.ring();
        // Rotating calipers: the corner that is farthest from an edge only moves on as the edges do.
        let mut farthest = None;
        let across = |(from, to): (Point, Point)| {
            let height = |corner: usize| cross(to - from, ring[corner % ring.len()] - from);
            let highest = || (0..ring.len()).max_by(|&a, &b| height(a).total_cmp(&height(b))).unwrap_or(0);
            let corner = farthest.get_or_insert_with(highest);
            while height(*corner + 1) > height(*corner) {
                *corner += 1;
            }
            (height(*corner) / norm(to - from), to - from)
        };
        let narrowest = ring_edges(&ring).map(across).min_by(|a, b| a.0.total_cmp(&b.0));
        narrowest.map_or(0.0, |(_, along)| -along.y.atan2(along.x).to_degrees())
    }
}

/// Appends to the lower half (`side` 1) or the upper (-1), dropping the corners that `at` hides.
#[inline]
fn push_convex(half: &mut Vec<Point>, at: Point, side: f64) {
    while let [.., before, last] = half[..]
        && side * cross(last - before, at - before) <= 0.0
    {
        half.pop();
    }
    half.push(at);
}

fn area_under(line: &[Point]) -> f64 {
    line.windows(2).map(|edge| (edge[1].x - edge[0].x) * (edge[0].y + edge[1].y)).sum::<f64>() / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Pose, point};

    #[test]
    fn the_joint_hull_of_two_squares() {
        let square = Hull::of([(0., 0.), (2., 0.), (1., 1.), (2., 2.), (0., 2.)].map(Point::from));
        assert_eq!((square.area(), square.ring().len()), (4.0, 4));
        for (shift, area) in [((2., 0.), 8.), ((0., -3.), 10.), ((-2., 2.), 12.), ((0., 0.), 4.)] {
            assert_eq!(square.joint_area(&square, point(shift.0, shift.1), &mut Vec::new()), area, "{shift:?}");
        }
    }

    #[test]
    fn the_narrowest_rotation_undoes_any_turn_of_an_ellipse() {
        let corner = |step: u32| f64::from(step).to_radians().sin_cos();
        let ellipse: Vec<Point> = (0..360).map(corner).map(|(sin, cos)| point(5.0 * cos, 2.0 * sin)).collect();
        for turn in [0.0, 17.0, 90.0, 133.0] {
            let found = Hull::of(Pose::turned(false, turn).apply_all(&ellipse)).narrowest_rotation_deg();
            assert!((found + turn).to_radians().sin().abs() < 0.01, "{found} after {turn}");
        }
    }
}
