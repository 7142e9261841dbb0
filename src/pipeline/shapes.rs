//! Compiles each copy's rules into a shape with its allowed turns and its ties to the fabric.

use std::collections::HashMap;

use super::bindings::Binding;
use super::orientations::orientations;
use super::space::Space;
use crate::geometry::{Point, Pose};
use crate::kernel::{PositionConstraints, Shape};
use crate::model::{Error, ErrorKind, Job, Length, Piece, PieceCopy, Placement, Rotations, Turning, message};

/// All shapes together get about this many orientations, since the tables grow with its square.
const ORIENTATIONS_IN_ALL: usize = 800;
/// Corners within this share of the fabric's width of each other are the same.
const SAMENESS: f64 = 1e-9;

/// The distinct shapes of a job's copies.
#[derive(Default)]
pub(super) struct Shapes {
    pub all: Vec<Shape>,
    pub shape_of_copy: Vec<usize>,
    /// The number of a copy that has each shape.
    pub copy_of_shape: Vec<usize>,
    /// Takes each copy's piece as drawn to its shape.
    pub shape_from_drawn: Vec<Pose>,
    /// How many orientations are searched for each piece, if that is fewer than some are allowed.
    pub thinned_to: Option<usize>,
}

/// A shape before its turns are listed.
struct Draft {
    rings: Vec<Vec<Point>>,
    from_drawn: Pose,
    buffer: f64,
    constraints: PositionConstraints,
    ways: Ways,
}

#[derive(Debug)]
enum Ways {
    Allowed(Turning),
    Only(Vec<Pose>),
}

impl Shapes {
    pub fn new(job: &Job, space: &Space, copies: &[PieceCopy], bindings: &[Binding]) -> Result<Self, Error> {
        let (mut shapes, mut ways) = (Self::default(), Vec::new());
        // Floats cannot be hashed, but their debug text is exact.
        let (mut by_copy, mut by_form) = (HashMap::new(), HashMap::new());
        for (number, (&copy, binding)) in copies.iter().zip(bindings).enumerate() {
            let key = (copy.piece, copy.mirrored, format!("{binding:?}"));
            if !by_copy.contains_key(&key) {
                let Draft { rings, from_drawn, buffer, constraints, ways: own_ways } =
                    draft(job, space, copy, binding)?;
                let form = (
                    fingerprint(&rings, job.fabric.width * SAMENESS),
                    format!("{buffer} {constraints:?} {own_ways:?}"),
                );
                let shape = *by_form.entry(form).or_insert_with(|| {
                    shapes.all.push(Shape::new(rings).with_rules(buffer, constraints));
                    shapes.copy_of_shape.push(number);
                    ways.push(own_ways);
                    ways.len() - 1
                });
                by_copy.insert(key.clone(), (shape, from_drawn));
            }
            shapes.shape_of_copy.push(by_copy[&key].0);
            shapes.shape_from_drawn.push(by_copy[&key].1);
        }

        // A multiple of eight keeps the half and quarter turns of an evenly spaced set.
        let most = (ORIENTATIONS_IN_ALL / shapes.all.len() / 8 * 8).clamp(8, 72);
        let mut too_wide = Vec::new();
        for ((shape, ways), &copy) in shapes.all.iter_mut().zip(ways).zip(&shapes.copy_of_shape) {
            let found = match ways {
                Ways::Allowed(turning) => orientations(shape, &turning, space.width, most).map(|found| {
                    shapes.thinned_to = shapes.thinned_to.or(found.thinned.then_some(most));
                    shape.rotates_freely = turning.rotations == Rotations::Free;
                    (shape.uprights, shape.aligned, shape.tilt_deg) = (found.uprights, found.aligned, turning.tilt_deg);
                    found.turns
                }),
                Ways::Only(turns) if shape.constraints.pinned_at.is_some() => Ok(turns),
                Ways::Only(turns) => super::orientations::fitting(shape, turns, space.width),
            };
            match found {
                Ok(turns) => shape.orientations = turns,
                Err(needed) => too_wide.push((job.piece(copies[copy].piece), needed)),
            }
        }
        match too_wide.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((piece, needed)) => Err(too_wide_error(job, piece, needed * space.stretch.y)),
            None => Ok(shapes),
        }
    }
}

fn draft(job: &Job, space: &Space, copy: PieceCopy, binding: &Binding) -> Result<Draft, Error> {
    let piece = job.piece(copy.piece);
    let (part, from_drawn) = (job.part_to_cut(piece)?, piece.cut_from_drawn(copy.mirrored));
    let rings = std::iter::once(&part.outline).chain(&part.holes).map(|ring| ring.posed(from_drawn)).collect();
    let mut turning = job.turning_of(piece);
    if let Some(forward) = binding.forward {
        turning.rotations = Rotations::Listed(vec![if forward { 0.0 } else { 180.0 }]);
    }

    let mut constraints = PositionConstraints::default();
    let ways = if let Some(pin) = binding.pin {
        let pose = from_drawn.inverse().then(space.searched_pose(pin));
        constraints.pinned_at = Some(pose.translation);
        Ways::Only(vec![pose.orientation()])
    } else {
        constraints.fold = piece.marks.fold.filter(|_| job.is_on_fold(piece)).map(|fold| from_drawn.apply(fold.from));
        if let Some(anchor) = &binding.anchor {
            constraints.point = from_drawn.apply(anchor.point);
            constraints.lines = space.searched_lines(anchor.lines);
        }
        let onto_fold = constraints.fold.map(|_| turns_onto_fold(job, copy, binding)).transpose()?;
        let of_mates = binding.anchor.as_ref().and_then(|anchor| anchor.turns.clone());
        of_mates.or(onto_fold).map_or(Ways::Allowed(turning), Ways::Only)
    };
    Ok(Draft { rings, from_drawn, buffer: space.searched_distance(piece.rules.buffer), constraints, ways })
}

/// The turns of the half's shape that lay its fold line on the fabric's fold and keep its other rules.
fn turns_onto_fold(job: &Job, copy: PieceCopy, binding: &Binding) -> Result<Vec<Pose>, Error> {
    let piece = job.piece(copy.piece);
    let mut poses = job.poses_on_fold(piece);
    poses.retain(|&pose| {
        let placed = Placement { copy, pose };
        job.allows_turn_of(&placed)
            && binding.forward.is_none_or(|forward| forward == job.turn_from_grain(&placed).points_forward())
    });
    if poses.is_empty() {
        return Err(piece.error(
            ErrorKind::Impossible,
            "on the fold its grain would lie in a way that is not allowed",
            "Cut it off the fold, or allow that direction",
        ));
    }
    if let Some(point) = job.match_points_of(copy).find(|point| point.mates.is_none()) {
        let miss_of = |&pose: &Pose| job.way_to_lines(&Placement { copy, pose }, &point)[1].map_or(0.0, f64::abs);
        let miss = poses.iter().map(miss_of).fold(f64::INFINITY, f64::min);
        poses.retain(|pose| miss_of(pose) <= job.fabric.match_tolerance(job.unit));
        if poses.is_empty() {
            let cause =
                message!["on the fold its match point misses the repeat across the width by ", job.length(miss)];
            return Err(piece.error(
                ErrorKind::Impossible,
                cause,
                "Move the repeat's offset or the match point, or match it along the length only",
            ));
        }
    }
    Ok(poses.into_iter().map(|pose| piece.on_grain(copy.mirrored).inverse().then(pose).orientation()).collect())
}

/// Equal for rings with the same corners, wherever each ring starts.
fn fingerprint(rings: &[Vec<Point>], resolution: f64) -> Vec<Vec<(i64, i64)>> {
    let of_ring = |ring: &Vec<Point>| {
        let mut corners: Vec<_> =
            ring.iter().map(|&at| at / resolution).map(|at| (at.x.round() as i64, at.y.round() as i64)).collect();
        let least = (0..corners.len()).min_by_key(|&index| corners[index]).unwrap_or(0);
        corners.rotate_left(least);
        corners
    };
    rings.iter().map(of_ring).collect()
}

/// `across` is the least usable width in which the piece and its buffer can lie.
fn too_wide_error(job: &Job, piece: &Piece, across: f64) -> Error {
    let fabric = &job.fabric;
    let needed = across * fabric.width / fabric.marker_width() + 2.0 * fabric.kept_selvedge();
    let needed = Length { is_least: true, ..job.length(needed) };
    let rules = [
        (fabric.marker_width() < fabric.width, "the fold"),
        (fabric.kept_selvedge() > 0.0, "the selvedge"),
        (piece.rules.buffer > 0.0, "its buffer"),
        (fabric.shrinkage.y != 0.0, "shrinkage"),
    ];
    let rules: Vec<_> = rules.into_iter().filter_map(|(applies, name)| applies.then_some(name)).collect();
    let counting = if rules.is_empty() { String::new() } else { format!(" (counting {})", rules.join(", ")) };
    let width = job.length(fabric.width);
    piece.error(
        ErrorKind::Impossible,
        message!["it needs a width of ", needed, counting, " however it may lie, and the fabric is ", width, " wide"],
        message!["Use fabric at least ", needed, " wide, allow other rotations, or check the file's units"],
    )
}
