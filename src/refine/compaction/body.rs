//! A copy or an obstacle as compaction sees it: its true outline where it lies, and how it may move.

use crate::geometry::{Bounds, Point, Pose, cross, norm, point, ring_edges, signed_area};
use crate::kernel::Shape;

/// Each box holds this many consecutive edges.
const EDGES_IN_A_RUN: usize = 8;

/// The body lies to its left.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub from: Point,
    pub to: Point,
    /// Unit vectors along it, and along the edge before it.
    pub direction: Point,
    pub direction_before: Point,
}

impl Edge {
    pub fn outward_normal(&self) -> Point {
        point(self.direction.y, -self.direction.x)
    }

    pub fn starts_at_convex_corner(&self) -> bool {
        cross(self.direction_before, self.direction) > 0.0
    }
}

pub(super) struct Body<'a> {
    pub shape: &'a Shape,
    pub pose: Pose,
    /// The gap is kept from a copy, but not from an obstacle.
    pub is_copy: bool,
    pub edges: Vec<Edge>,
    run_bounds: Vec<Bounds>,
    pub hull: Vec<Point>,
    /// The outline's box, without the buffer.
    pub bounds: Bounds,
    /// It turns about this point.
    pub pivot: Point,
    /// From there to its farthest corner.
    pub radius: f64,
}

impl<'a> Body<'a> {
    pub fn new(shape: &'a Shape, pose: Pose, is_copy: bool) -> Self {
        let mut edges = Vec::new();
        for (index, ring) in shape.rings.iter().enumerate() {
            let mut ring = pose.apply_all(ring);
            if (signed_area(&ring) > 0.0) != (index == 0) {
                ring.reverse();
            }
            add_edges(&ring, &mut edges);
        }
        let bounds_of = |run: &[Edge]| Bounds::of(run.iter().flat_map(|edge| [edge.from, edge.to]));
        let run_bounds = edges.chunks(EDGES_IN_A_RUN).map(bounds_of).collect();
        let (hull, pivot) = (pose.apply_all(&shape.hull.ring()), pose.apply(shape.centroid));
        let radius = hull.iter().map(|&corner| norm(corner - pivot)).fold(0.0, f64::max);
        Self { shape, pose, is_copy, edges, run_bounds, bounds: Bounds::of(hull.iter().copied()), hull, pivot, radius }
    }

    /// The runs of edges whose boxes meet the window, each with its box.
    pub fn runs_near(&self, window: Bounds) -> impl Iterator<Item = (Bounds, &[Edge])> {
        let runs = self.run_bounds.iter().copied().zip(self.edges.chunks(EDGES_IN_A_RUN));
        runs.filter(move |(bounds, _)| bounds.meets(window))
    }

    /// After a turn about its pivot, in radians, and a shift.
    pub fn moved(&self, turn: f64, shift: Point) -> Self {
        let mut pose = self.pose;
        if turn != 0.0 {
            pose = pose.shifted(-self.pivot).then(Pose::turned(false, turn.to_degrees())).shifted(self.pivot);
        }
        Self::new(self.shape, pose.shifted(shift), self.is_copy)
    }
}

fn add_edges(ring: &[Point], edges: &mut Vec<Edge>) {
    let first = edges.len();
    for (from, to) in ring_edges(ring).filter(|(from, to)| from != to) {
        let direction = (to - from) / norm(to - from);
        edges.push(Edge { from, to, direction, direction_before: direction });
    }
    let mut before = edges[edges.len() - 1].direction;
    for edge in &mut edges[first..] {
        edge.direction_before = std::mem::replace(&mut before, edge.direction);
    }
}
