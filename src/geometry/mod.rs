//! Outlines, poses, bounds and hulls in f64, over `geo`.

mod bounds;
mod hull;
mod outline;
mod perspective;
mod pose;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use bounds::Bounds;
pub(crate) use hull::Hull;
pub(crate) use outline::{Outline, OutlineError, signed_area};
pub(crate) use perspective::Perspective;
pub(crate) use pose::{Pose, angle_between, same_orientation};

/// A point or a vector. The fabric runs along x, and y points up.
pub(crate) type Point = geo::Coord<f64>;

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a.x * b.x + a.y * b.y
}

pub(crate) fn cross(a: Point, b: Point) -> f64 {
    a.x * b.y - a.y * b.x
}

pub(crate) fn norm(vector: Point) -> f64 {
    dot(vector, vector).sqrt()
}

/// The point of the segment `from`..`to` that lies nearest to `target`.
pub(crate) fn nearest_on_segment(target: Point, from: Point, to: Point) -> Point {
    let along = to - from;
    let squared_length = dot(along, along);
    if squared_length == 0.0 {
        return from;
    }
    from + along * (dot(target - from, along) / squared_length).clamp(0.0, 1.0)
}

/// The point nearest to `target`, which is `target` itself if there are none.
pub(crate) fn nearest_among(points: impl IntoIterator<Item = Point>, target: Point) -> Point {
    points.into_iter().min_by(|&a, &b| norm(a - target).total_cmp(&norm(b - target))).unwrap_or(target)
}

/// The edges of a closed ring whose first point is not repeated.
pub(crate) fn ring_edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> + Clone + '_ {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Makes a corner of a point that lies on one of the ring's edges, unless it is one already.
pub(crate) fn add_corner(ring: &mut Vec<Point>, at: Point, tolerance: f64) {
    let edge = ring_edges(ring).position(|(from, to)| norm(nearest_on_segment(at, from, to) - at) <= tolerance);
    if let Some(edge) = edge.filter(|_| ring.iter().all(|&corner| norm(corner - at) > tolerance)) {
        ring.insert(edge + 1, at);
    }
}

/// Whether `target` lies inside the ring, by the even-odd rule.
pub(crate) fn ring_contains(ring: &[Point], target: Point) -> bool {
    ring_edges(ring).filter(|&(a, b)| crosses_ray_from(target, a, b)).count() % 2 == 1
}

/// Whether the edge `a`..`b` crosses the ray that runs from `start` along x.
pub(crate) fn crosses_ray_from(start: Point, a: Point, b: Point) -> bool {
    (a.y > start.y) != (b.y > start.y) && start.x < a.x + (b.x - a.x) * (start.y - a.y) / (b.y - a.y)
}

/// The part of the ring from `x` on. Where that falls into several, they are joined along the cut.
pub(crate) fn part_beyond(ring: &[Point], x: f64) -> Vec<Point> {
    let kept = |(from, to): (Point, Point)| {
        let crossing = ((from.x < x) != (to.x < x)).then(|| from + (to - from) * ((x - from.x) / (to.x - from.x)));
        crossing.into_iter().chain((to.x >= x).then_some(to))
    };
    ring_edges(ring).flat_map(kept).collect()
}
