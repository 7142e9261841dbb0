//! A piece or a flaw as something that others bump into.

use super::half_planes::HalfPlane;
use crate::geometry::{Bounds, Point, dot, nearest_on_segment, norm, point, ring_edges};
use crate::model::verify::LaidShape;
use crate::model::{Job, Marker, Placement};

/// As a share of the verifier's tolerance, which the insets of two bodies together stay within.
const INSET: f64 = 0.4;

pub(super) struct Body {
    /// The outline drawn in by a hair, so that between two that touch there is still a direction from one to the other.
    core: LaidShape,
    /// The outline's box with its buffer, which is not needed along a fold.
    pub bounds: Bounds,
    pub buffer: f64,
    /// The gap is kept from a piece, but not from a flaw.
    pub is_piece: bool,
}

pub(super) fn inset_for(job: &Job) -> f64 {
    INSET * job.tolerance()
}

impl Body {
    pub fn of_piece(job: &Job, placed: &Placement) -> Self {
        let piece = job.piece(placed.copy.piece);
        let cut = job.as_cut_or_drawn(piece, placed.pose);
        let shape = LaidShape::new(&cut.outline, &cut.holes, placed.pose);
        let mut bounds = shape.bounds.grown(piece.rules.buffer);
        match job.fold_of(placed) {
            Some(0.0) => bounds.min.y = shape.bounds.min.y,
            Some(_) => bounds.max.y = shape.bounds.max.y,
            None => {}
        }
        Self { core: core_of(&shape, inset_for(job)), bounds, buffer: piece.rules.buffer, is_piece: true }
    }

    pub fn of_selection(job: &Job, marker: &Marker, selection: &[usize]) -> Vec<Self> {
        selection.iter().map(|&index| Self::of_piece(job, &marker.placements[index])).collect()
    }

    /// A flaw, a hole, or what lies around a sheet.
    pub fn of_zone(job: &Job, rings: Vec<Vec<Point>>, buffer: f64) -> Self {
        let shape = LaidShape::of_rings(rings);
        Self { core: core_of(&shape, inset_for(job)), bounds: shape.bounds, buffer, is_piece: false }
    }

    pub fn shifted(&self, by: Point) -> Self {
        let rings = self.core.rings.iter().map(|ring| ring.iter().map(|&at| at + by).collect());
        Self { core: LaidShape::of_rings(rings.collect()), bounds: self.bounds.shifted(by), ..*self }
    }

    pub fn keeps_from(&self, other: &Self, clearance: f64, inset: f64) -> bool {
        self.core.overlap_with(&other.core, inset / 10.0).is_none()
            && self.core.distance_below(&other.core, clearance).is_none()
    }

    /// Limits on a further move of this body, which has moved by `offset`: one for each corner and edge of the two
    /// that lie within `reach`. Distance from an edge is convex, so no move within them comes nearer than `clearance`.
    pub fn add_limits(&self, offset: Point, fixed: &Self, clearance: f64, reach: f64, limits: &mut Vec<HalfPlane>) {
        self.for_each_corner_near(offset, fixed, clearance + reach, |corner, shape, sign| {
            shape.for_each_edge_near(Bounds::of([corner]).grown(clearance + reach), |from, to| {
                let (normal, distance) = away_from_edge(corner, from, to);
                limits.push(HalfPlane { normal: normal * sign, least: clearance - distance });
            });
        });
    }

    /// As [`Self::add_limits`] for bodies that may overlap, with one limit for each corner, from its nearest edge.
    /// Returns false if a corner lies deeper inside than `reach`.
    pub fn add_ways_out(
        &self,
        offset: Point,
        fixed: &Self,
        clearance: f64,
        reach: f64,
        limits: &mut Vec<HalfPlane>,
    ) -> bool {
        let mut is_shallow = true;
        self.for_each_corner_near(offset, fixed, clearance + reach, |corner, shape, sign| {
            let mut nearest = (Point::zero(), clearance + reach);
            shape.for_each_edge_near(Bounds::of([corner]).grown(nearest.1), |from, to| {
                let found = away_from_edge(corner, from, to);
                nearest = if found.1 < nearest.1 { found } else { nearest };
            });
            let ((normal, distance), side) = (nearest, if shape.contains(corner) { -1.0 } else { 1.0 });
            if normal == Point::zero() {
                is_shallow &= side > 0.0;
            } else {
                limits.push(HalfPlane { normal: normal * (sign * side), least: clearance - side * distance });
            }
        });
        is_shallow
    }

    /// Visits the corners of each that lie near the other, in that other's frame, with the sign that turns a
    /// corner's move into this body's.
    fn for_each_corner_near(
        &self,
        offset: Point,
        fixed: &Self,
        reach: f64,
        mut visit: impl FnMut(Point, &LaidShape, f64),
    ) {
        for (own, other, sign) in [(&self.core, &fixed.core, 1.0), (&fixed.core, &self.core, -1.0)] {
            let window = other.bounds.shifted(-offset * sign).grown(reach);
            own.for_each_edge_near(window, |corner, _| {
                if window.contains(corner) {
                    visit(corner + offset * sign, other, sign);
                }
            });
        }
    }
}

fn core_of(shape: &LaidShape, inset: f64) -> LaidShape {
    let unit = |vector: Point| if norm(vector) > 0.0 { vector / norm(vector) } else { vector };
    let drawn_in = |ring: &Vec<Point>| {
        let moved = |((before, corner), (_, after)): ((Point, Point), (Point, Point))| {
            let along = unit(unit(corner - before) + unit(after - corner));
            corner + point(-along.y, along.x) * inset
        };
        ring_edges(ring).zip(ring_edges(ring).cycle().skip(1)).map(moved).collect()
    };
    LaidShape::of_rings(shape.rings.iter().map(drawn_in).collect())
}

/// The direction in which the corner leaves the edge fastest, and its distance from it.
fn away_from_edge(corner: Point, from: Point, to: Point) -> (Point, f64) {
    let (edge, away) = (to - from, corner - nearest_on_segment(corner, from, to));
    let distance = norm(away);
    if distance > 0.0 && !(0.0..=dot(edge, edge)).contains(&dot(corner - from, edge)) {
        return (away / distance, distance);
    }
    // Over so short a distance as a hair, the edge's own normal is far more exact than the difference.
    let outward = point(edge.y, -edge.x) / norm(edge);
    (if dot(away, outward) < 0.0 { -outward } else { outward }, distance)
}
