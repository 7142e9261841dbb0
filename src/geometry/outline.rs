use std::sync::Arc;

use super::{Bounds, Point, Pose, cross, ring_edges};
use geo::line_intersection::{LineIntersection, line_intersection};

/// No coordinate may be larger than this, so that f64 resolves a thousandth of a unit with digits to spare.
const LARGEST_COORDINATE: f64 = 1e10;

/// A closed line that encloses an area and neither crosses nor touches itself. Cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outline {
    drawn: Arc<[Point]>,
    ring: Arc<[Point]>,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum OutlineError {
    #[error("the outline has a coordinate that is not a number or lies beyond 1e10")]
    BadCoordinate,
    #[error("the outline has fewer than three distinct points")]
    TooFewPoints,
    #[error("the outline encloses no area")]
    NoArea,
    #[error("the outline crosses or touches itself at ({:.2}, {:.2})", .0.x, .0.y)]
    MeetsItself(Point),
}

impl Outline {
    /// Takes points in either winding, closed or not, with repeated and collinear points.
    pub fn new(drawn: Vec<Point>) -> Result<Self, OutlineError> {
        let in_range = |value: f64| value.abs() <= LARGEST_COORDINATE;
        if !drawn.iter().all(|at| in_range(at.x) && in_range(at.y)) {
            return Err(OutlineError::BadCoordinate);
        }
        let mut ring = drawn.clone();
        ring.dedup();
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
        if ring.len() < 3 {
            return Err(OutlineError::TooFewPoints);
        }
        if ring.iter().all(|&at| cross(ring[1] - ring[0], at - ring[0]) == 0.0) {
            return Err(OutlineError::NoArea);
        }
        if let Some(at) = self_contact(&ring) {
            return Err(OutlineError::MeetsItself(at));
        }
        let area = signed_area(&ring);
        let size = Bounds::of(ring.iter().copied()).size();
        if area.abs() <= 1e-12 * size.x.max(size.y).powi(2) {
            return Err(OutlineError::NoArea);
        }
        if area < 0.0 {
            ring.reverse();
        }
        Ok(Self { drawn: drawn.into(), ring: ring.into() })
    }

    /// Counter-clockwise, with no point repeated.
    pub fn points(&self) -> &[Point] {
        &self.ring
    }

    /// The points exactly as they were given.
    pub fn drawn(&self) -> &[Point] {
        &self.drawn
    }

    pub fn area(&self) -> f64 {
        signed_area(&self.ring)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.ring.iter().copied())
    }

    /// The outline moved by `pose`, still counter-clockwise.
    pub fn posed(&self, pose: Pose) -> Vec<Point> {
        let mut ring = pose.apply_all(&self.ring);
        if pose.reflected {
            ring.reverse();
        }
        ring
    }

    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Result<Self, OutlineError> {
        Self::new(self.drawn.iter().copied().map(map).collect())
    }
}

/// Positive for a counter-clockwise ring. Measured from the first point, to stay exact far from the origin.
pub(crate) fn signed_area(ring: &[Point]) -> f64 {
    let Some(&origin) = ring.first() else { return 0.0 };
    ring_edges(ring).map(|(a, b)| cross(a - origin, b - origin)).sum::<f64>() / 2.0
}

/// A place where two edges meet, other than neighbours at their shared corner.
fn self_contact(ring: &[Point]) -> Option<Point> {
    let mut edges: Vec<(usize, geo::Line, Bounds)> =
        ring_edges(ring).enumerate().map(|(index, (a, b))| (index, geo::Line::new(a, b), Bounds::of([a, b]))).collect();
    // Sweep along the axis that the edges cover less often, or a comb would cost quadratic time.
    let size = Bounds::of(ring.iter().copied()).size();
    let travel = edges.iter().fold(Point::zero(), |sum, edge| sum + edge.2.size());
    let along_x = travel.x * size.y <= travel.y * size.x;
    let key = |at: Point| if along_x { at.x } else { at.y };
    edges.sort_by(|a, b| key(a.2.min).total_cmp(&key(b.2.min)));

    for (rank, &(index, edge, bounds)) in edges.iter().enumerate() {
        let later = edges[rank + 1..].iter().take_while(|other| key(other.2.min) <= key(bounds.max));
        for &(other_index, other, _) in later.filter(|other| other.2.meets(bounds)) {
            let neighbours = [1, ring.len() - 1].contains(&index.abs_diff(other_index));
            match line_intersection(edge, other) {
                Some(LineIntersection::SinglePoint { intersection, .. }) if !neighbours => {
                    return Some(intersection);
                }
                Some(LineIntersection::Collinear { intersection })
                    if !neighbours || intersection.start != intersection.end =>
                {
                    return Some(intersection.start);
                }
                _ => {}
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::point;

    fn outline(points: &[(f64, f64)]) -> Result<Outline, OutlineError> {
        Outline::new(points.iter().map(|&at| at.into()).collect())
    }

    #[test]
    fn accepts_clockwise_repeated_and_collinear_points_far_from_the_origin() {
        let points = [(0., 0.), (0., 2.), (0., 2.), (1., 2.), (3., 2.), (3., 0.), (0., 0.)];
        let far = outline(&points.map(|(x, y)| (x + 1e9, y - 1e9))).unwrap();
        assert_eq!(far.area(), 6.0);
        assert_eq!((far.points().len(), far.drawn().len()), (5, 7));
    }

    #[test]
    fn names_each_defect() {
        let bow_tie = outline(&[(0., 0.), (2., 2.), (2., 0.), (0., 2.)]);
        assert_eq!(bow_tie, Err(OutlineError::MeetsItself(point(1.0, 1.0))));
        let spike = outline(&[(0., 0.), (4., 0.), (2., 0.), (2., 2.)]);
        assert!(matches!(spike, Err(OutlineError::MeetsItself(_))));
        assert_eq!(outline(&[(0., 0.), (1., 1.), (0., 0.)]), Err(OutlineError::TooFewPoints));
        assert_eq!(outline(&[(0., 0.), (1., 1.), (3., 3.)]), Err(OutlineError::NoArea));
        assert_eq!(outline(&[(0., 0.), (f64::NAN, 1.), (3., 3.)]), Err(OutlineError::BadCoordinate));
    }
}
