//! Overlap and distance between shapes on the fabric, from their edges alone.

use crate::geometry::{
    Bounds, Outline, Point, Pose, cross, dot, nearest_on_segment, norm, point, ring_contains, ring_edges,
};

/// A piece or a flaw on the fabric. It lies to the left of every edge: the outline first, then the holes.
pub(crate) struct LaidShape {
    pub rings: Vec<Vec<Point>>,
    pub bounds: Bounds,
}

impl LaidShape {
    pub fn new(outline: &Outline, holes: &[Outline], pose: Pose) -> Self {
        let mut rings = vec![outline.posed(pose)];
        rings.extend(holes.iter().map(|hole| hole.posed(pose).into_iter().rev().collect()));
        Self { bounds: Bounds::of(rings[0].iter().copied()), rings }
    }

    /// A point where the two overlap by more than the tolerance.
    pub fn overlap_with(&self, other: &Self, tolerance: f64) -> Option<Point> {
        self.edge_inside(other, tolerance).or_else(|| other.edge_inside(self, tolerance))
    }

    fn edges_near(&self, window: Bounds) -> Vec<(Point, Point)> {
        let edges = self.rings.iter().flat_map(|ring| ring_edges(ring));
        edges.filter(|&(from, to)| Bounds::of([from, to]).meets(window)).collect()
    }

    fn contains(&self, at: Point) -> bool {
        self.rings.iter().filter(|ring| ring_contains(ring, at)).count() % 2 == 1
    }

    /// A point of this shape, just within its edge, that lies inside `other` by more than the tolerance.
    ///
    /// Each edge is cut wherever `other`'s boundary crosses or touches it, which leaves stretches that
    /// are wholly in, out or along. A probe just inside the middle of each tells which.
    fn edge_inside(&self, other: &Self, tolerance: f64) -> Option<Point> {
        let reach = 4.0 * tolerance;
        let others = other.edges_near(self.bounds.grown(reach));
        let mut cuts = Vec::new();
        for (from, to) in self.edges_near(other.bounds) {
            let (length, window) = (norm(to - from), Bounds::of([from, to]).grown(reach));
            let along = (to - from) / length;
            let near: Vec<_> = others.iter().filter(|&&(a, b)| Bounds::of([a, b]).meets(window)).collect();
            cuts.clear();
            cuts.extend([0.0, length]);
            for &&(a, b) in &near {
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
                    |&&(a, b): &&(Point, Point)| norm(nearest_on_segment(probe, a, b) - probe) > tolerance;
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
        let others = other.edges_near(self.bounds.grown(limit));
        let mut least = limit;
        for (from, to) in self.edges_near(other.bounds.grown(limit)) {
            let window = Bounds::of([from, to]).grown(limit);
            for &(a, b) in others.iter().filter(|&&(a, b)| Bounds::of([a, b]).meets(window)) {
                for (corner, start, end) in [(from, a, b), (to, a, b), (a, from, to), (b, from, to)] {
                    least = least.min(norm(nearest_on_segment(corner, start, end) - corner));
                }
            }
        }
        (least < limit).then_some(least)
    }
}
