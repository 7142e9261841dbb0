//! Lets shapes that differ only by rounding, or by a half turn, share one stand-in and so their no-fit tables.

use super::{Problem, Shape};
use crate::geometry::{Bounds, Point, Pose, nearest_on_segment, norm, ring_edges, same_orientation};

/// Twins' outlines lie within this many cells of each other.
const MOST_DEVIATION_CELLS: f64 = 0.25;
/// A shape is compared with at most this many stand-ins, those nearest in area.
const MOST_COMPARISONS: usize = 16;
/// Comparing two outlines takes the product of their corners, so those with more are not compared.
const MOST_CORNERS: usize = 600;

/// The shapes that are searched in place of a problem's own. Each has a buffer that covers all that it stands for.
pub(super) struct StandIns {
    pub shapes: Vec<Shape>,
    pub shape_of_copy: Vec<usize>,
    /// Takes each copy's own shape onto its stand-in.
    pub onto_stand_in: Vec<Pose>,
}

impl StandIns {
    pub fn new(problem: &Problem) -> Self {
        let (own, tolerance) = (&problem.shapes, MOST_DEVIATION_CELLS * problem.cell);
        let mut by_area: Vec<usize> = (0..own.len()).collect();
        by_area.sort_by(|&a, &b| own[b].area.total_cmp(&own[a].area));
        // Each stand-in's model among the problem's shapes, and how far its twins stray from that.
        let mut models: Vec<(usize, f64)> = Vec::new();
        let mut stand_in_of = vec![(0, Pose::default()); own.len()];
        for shape in by_area {
            let mut recent = models.iter().enumerate().rev().take(MOST_COMPARISONS);
            let found = recent.find_map(|(index, &(model, _))| {
                let (pose, deviation) = twin_pose(&own[shape], &own[model], tolerance)?;
                has_room_for(&own[model], deviation, problem.width()).then_some((index, pose, deviation))
            });
            let (index, pose, deviation) = found.unwrap_or_else(|| {
                models.push((shape, 0.0));
                (models.len() - 1, Pose::default(), 0.0)
            });
            models[index].1 = models[index].1.max(deviation);
            stand_in_of[shape] = (index, pose);
        }
        let covering = |&(model, deviation): &(usize, f64)| own[model].with_wider_buffer(deviation);
        let (shape_of_copy, onto_stand_in) = problem.shape_of_copy.iter().map(|&shape| stand_in_of[shape]).unzip();
        Self { shapes: models.iter().map(covering).collect(), shape_of_copy, onto_stand_in }
    }
}

/// The pose that lays `shape` on `model`, and how far it then strays, if that is within the tolerance and both have
/// the same rules.
fn twin_pose(shape: &Shape, model: &Shape, tolerance: f64) -> Option<(Pose, f64)> {
    let is_plain = |it: &Shape| !it.is_constrained() && it.rings.len() == 1 && it.rings[0].len() <= MOST_CORNERS;
    let rules = |it: &Shape| {
        (it.buffer, it.tilt_deg, it.rotates_freely, [&it.orientations, &it.uprights, &it.aligned].map(Vec::len))
    };
    if !is_plain(shape) || !is_plain(model) || rules(shape) != rules(model) {
        return None;
    }
    [0.0, 180.0].into_iter().find_map(|angle| {
        let turn = Pose::turned(false, angle);
        let allows_all = |allowed: &[Pose], wanted: &[Pose]| {
            wanted.iter().all(|&way| allowed.iter().any(|&listed| same_orientation(listed, turn.then(way))))
        };
        let pose = turn.shifted(model.centroid - turn.apply(shape.centroid));
        let (bounds, model_bounds) = (shape.buffered_bounds(pose), model.buffered_bounds(Pose::default()));
        let is_alike = bounds.grown(tolerance).encloses(model_bounds)
            && allows_all(&shape.orientations, &model.orientations)
            && allows_all(&shape.uprights, &model.uprights)
            && allows_all(&shape.aligned, &model.aligned);
        if !is_alike {
            return None;
        }
        Some((pose, deviation(&pose.apply_all(&shape.rings[0]), &model.rings[0], tolerance)?))
    })
}

/// A distance from `model` within which all of `ring` lies, if the tolerance is one.
fn deviation(ring: &[Point], model: &[Point], tolerance: f64) -> Option<f64> {
    let mut most: f64 = 0.0;
    for (from, to) in ring_edges(ring) {
        // The edge is cut abreast of each of the model's corners. Distance from a segment is convex, so a stretch
        // lies as near to one of the model's edges as both its ends do.
        let window = Bounds::of([from, to]).grown(tolerance);
        let near: Vec<_> = ring_edges(model).filter(|&(a, b)| Bounds::of([a, b]).meets(window)).collect();
        let mut cuts: Vec<Point> = near.iter().map(|&(corner, _)| nearest_on_segment(corner, from, to)).collect();
        cuts.extend([from, to]);
        cuts.sort_by(|&a, &b| norm(a - from).total_cmp(&norm(b - from)));
        for stretch in cuts.windows(2) {
            let distance = |&(a, b): &(Point, Point)| {
                stretch.iter().map(|&end| norm(nearest_on_segment(end, a, b) - end)).fold(0.0, f64::max)
            };
            most = most.max(near.iter().map(distance).fold(f64::INFINITY, f64::min));
        }
        if most > tolerance {
            return None;
        }
    }
    // What is left of an exact half turn is rounding, and a buffer for it would cost an exact fit.
    Some(if most < 1e-7 * tolerance { 0.0 } else { most })
}

fn has_room_for(model: &Shape, deviation: f64, width: f64) -> bool {
    deviation == 0.0
        || model.orientations.iter().all(|&way| model.buffered_bounds(way).size().y + 2.0 * deviation < width)
}
