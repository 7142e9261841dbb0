//! Overlap and distance between shapes on the fabric, from their edges alone.

use super::edge_index::EdgeIndex;
use crate::geometry::{Bounds, Outline, Point, Pose, cross, crosses_ray_from, dot, nearest_on_segment, norm, point};

/// A piece or a flaw on the fabric. It lies to the left of every edge: the outline first, then the holes.
pub(crate) struct LaidShape {
    pub rings: Vec<Vec<Point>>,
    pub bounds: Bounds,
    /// One for each ring.
    indices: Vec<EdgeIndex>,
}

impl LaidShape {
    pub fn new(outline: &Outline, holes: &[Outline], pose: Pose) -> Self {
        let mut rings = vec![outline.posed(pose)];
        rings.extend(holes.iter().map(|hole| hole.posed(pose).into_iter().rev().collect()));
        Self::of_rings(rings)
    }

    pub fn of_rings(rings: Vec<Vec<Point>>) -> Self {
        let indices = rings.iter().map(|ring| EdgeIndex::new(ring)).collect();
        Self { bounds: Bounds::of(rings[0].iter().copied()), rings, indices }
    }

    /// A point where the two overlap by more than the tolerance.
    pub fn overlap_with(&self, other: &Self, tolerance: f64) -> Option<Point> {
        self.edge_inside(other, tolerance).or_else(|| other.edge_inside(self, tolerance))
    }

    pub fn for_each_edge_near(&self, window: Bounds, mut visit: impl FnMut(Point, Point)) {
        self.rings.iter().zip(&self.indices).for_each(|(ring, index)| index.for_each_near(ring, window, &mut visit));
    }

    fn edges_near(&self, window: Bounds) -> Vec<(Point, Point)> {
        let mut edges = Vec::new();
        self.for_each_edge_near(window, |from, to| edges.push((from, to)));
        edges
    }

    /// By the even-odd rule over all rings.
    pub fn contains(&self, at: Point) -> bool {
        let (ray, mut is_inside) = (Bounds { min: at, max: point(f64::INFINITY, at.y) }, false);
        self.for_each_edge_near(ray, |from, to| is_inside ^= crosses_ray_from(at, from, to));
        is_inside
    }

    /// A point of this shape, just within its edge, that lies inside `other` by more than the tolerance.
    ///
    /// Each edge is cut wherever `other`'s boundary crosses or touches it, which leaves stretches that
    /// are wholly in, out or along. A probe just inside the middle of each tells which.
    fn edge_inside(&self, other: &Self, tolerance: f64) -> Option<Point> {
        // Boxes that only touch are common, and probing along them is slow for intricate outlines.
        if !self.bounds.meets(other.bounds.grown(-tolerance)) {
            return None;
        }
        let reach = 4.0 * tolerance;
        let mut cuts = Vec::new();
        for (from, to) in self.edges_near(other.bounds) {
            let (length, window) = (norm(to - from), Bounds::of([from, to]).grown(reach));
            let along = (to - from) / length;
            let near = other.edges_near(window);
            cuts.clear();
            cuts.extend([0.0, length]);
            for &(a, b) in &near {
                let (side_a, side_b) = (cross(along, a - from), cross(along, b - from));
                if side_a.abs() <= reach {
                    cuts.push(dot(along, a - from));
                }
                if side_a * side_b < 0.0 {
                    cuts.push(dot(along, a + (b - a) * (side_a / (side_a - side_b)) - from));
                }
            }
            cuts.retain(|cut| (0.0..=length).contains(cut));
            cuts.sort_by(f64::total_cmp);
            for stretch in cuts.windows(2) {
                let middle = from + along * ((stretch[0] + stretch[1]) / 2.0);
                let probe = middle + point(-along.y, along.x) * (2.0 * tolerance);
                let clear_of_edge =
                    |&(a, b): &(Point, Point)| norm(nearest_on_segment(probe, a, b) - probe) > tolerance;
                if near.iter().all(clear_of_edge) && other.contains(probe) && self.contains(probe) {
                    return Some(probe);
                }
            }
        }
        None
    }

    /// The distance between two shapes that do not overlap, if it is below `limit`.
    pub fn distance_below(&self, other: &Self, limit: f64) -> Option<f64> {
        if limit <= 0.0 {
            return None;
        }
        let mut least = limit;
        for (from, to) in self.edges_near(other.bounds.grown(limit)) {
            other.for_each_edge_near(Bounds::of([from, to]).grown(limit), |a, b| {
                for (corner, start, end) in [(from, a, b), (to, a, b), (a, from, to), (b, from, to)] {
                    least = least.min(norm(nearest_on_segment(corner, start, end) - corner));
                }
            });
        }
        (least < limit).then_some(least)
    }
}
