//! Compiles a job into the problem that the searches see, and their layouts back into markers.

use std::collections::HashMap;
use std::sync::Arc;

use super::orientations::orientations;
use super::{Frame, Settings, Stage};
use crate::geometry::{Bounds, Point, Pose, Problem, Scene, Shape, Spot, Window, angle_between, point};
use crate::model::{Error, Job, Marker, Piece, PieceCopy, Placement};

/// All shapes together get about this many orientations, since the tables grow with its square.
const ORIENTATIONS_IN_ALL: usize = 800;
/// Corners within this share of the fabric's width of each other are the same.
const SAMENESS: f64 = 1e-9;

pub(crate) struct Compiled {
    pub job: Job,
    /// In the problem's order.
    pub copies: Vec<PieceCopy>,
    pub problem: Arc<Problem>,
    /// The number of a copy that has each shape.
    pub copy_of_shape: Vec<usize>,
    /// Takes each copy's piece as drawn to its shape.
    shape_from_drawn: Vec<Pose>,
    pub(super) notes: Vec<String>,
    grid_cells: u32,
}

impl Compiled {
    /// Refuses at once a job that cannot be nested, such as one with a piece wider than the fabric.
    pub(super) fn new(job: &Job, settings: &Settings) -> Result<Self, Error> {
        let copies = job.copies()?;
        let (mut shapes, mut copy_of_shape) = (Vec::new(), Vec::new());
        let (mut by_hand, mut by_form) = (HashMap::new(), HashMap::new());
        let mut shape_of = |(number, copy): (usize, &PieceCopy)| {
            *by_hand.entry((copy.piece, copy.mirrored)).or_insert_with(|| {
                let piece = &job.pieces[copy.piece];
                let pose = piece.cut_from_drawn(copy.mirrored);
                let rings: Vec<_> =
                    std::iter::once(&piece.outline).chain(&piece.holes).map(|ring| ring.posed(pose)).collect();
                let form = (fingerprint(&rings, job.fabric.width * SAMENESS), format!("{:?}", job.turning_of(piece)));
                let shape = *by_form.entry(form).or_insert_with(|| {
                    shapes.push(Shape::new(rings));
                    copy_of_shape.push(number);
                    shapes.len() - 1
                });
                (shape, pose)
            })
        };
        let (shape_of_copy, shape_from_drawn): (Vec<usize>, Vec<Pose>) =
            copies.iter().enumerate().map(&mut shape_of).unzip();

        // A multiple of eight keeps the half and quarter turns of an evenly spaced set.
        let most = (ORIENTATIONS_IN_ALL / shapes.len() / 8 * 8).clamp(8, 72);
        let (mut too_wide, mut thinned) = (Vec::new(), false);
        for (shape, &copy) in shapes.iter_mut().zip(&copy_of_shape) {
            let piece = &job.pieces[copies[copy].piece];
            match orientations(shape, &job.turning_of(piece), job.fabric.width, most) {
                Ok(found) => (shape.turns, thinned) = (found.turns, thinned || found.thinned),
                Err(needed) => too_wide.push((piece, needed)),
            }
        }
        if let Some(&(piece, needed)) = too_wide.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
            return Err(too_wide_error(job, piece, needed));
        }
        let notes = thinned.then(|| {
            format!("Of the many allowed orientations, {most} evenly spread ones are searched for each piece.")
        });
        let problem = Problem::new(shapes, shape_of_copy, job.fabric.width, job.fabric.gap, settings.grid_cells);
        Ok(Self {
            job: job.clone(),
            copies,
            problem: Arc::new(problem),
            copy_of_shape,
            shape_from_drawn,
            notes: notes.into_iter().collect(),
            grid_cells: settings.grid_cells,
        })
    }

    pub(super) fn is_for(&self, job: &Job, settings: &Settings) -> bool {
        self.grid_cells == settings.grid_cells && self.job == *job
    }

    /// The copy with its shape moved by `pose`.
    pub fn posed(&self, copy: usize, pose: Pose) -> Placement {
        Placement { copy: self.copies[copy], pose: self.shape_from_drawn[copy].then(pose) }
    }

    /// The layout as a marker that starts at its first piece and ends at its last.
    pub(super) fn marker_of(&self, layout: &[Spot]) -> Marker {
        let problem = &*self.problem;
        let ends = layout.iter().flat_map(|spot| {
            let half = problem.variant(spot.variant).size / 2.0;
            [-half, half].map(|corner| corner + point(f64::from(spot.x) * problem.cell, 0.0))
        });
        let extent = Bounds::of(ends);
        let place = |(copy, &spot)| self.posed(copy, problem.pose(spot).shifted(point(-extent.min.x, 0.0)));
        Marker {
            placements: layout.iter().enumerate().map(place).collect(),
            length: extent.size().x,
            search_seconds: 0.0,
        }
    }

    /// The nearest layout on the grid, which may have collisions unless the marker came from this grid.
    pub(super) fn layout_of(&self, marker: &Marker) -> Result<Vec<Spot>, Error> {
        let problem = &*self.problem;
        let mut poses: HashMap<(usize, bool), Vec<Pose>> = HashMap::new();
        for Placement { copy, pose } in marker.placements.iter().rev() {
            poses.entry((copy.piece, copy.mirrored)).or_default().push(*pose);
        }
        let centre = |(number, copy): (usize, &PieceCopy)| {
            let pose =
                self.shape_from_drawn[number].inverse().then(poses.get_mut(&(copy.piece, copy.mirrored))?.pop()?);
            let shape = problem.shape_of_copy[number];
            let unlikeness = |&variant: &u32| {
                let turn = problem.variant(variant).turn;
                angle_between(turn.rotation_deg, pose.rotation_deg)
                    + if turn.reflected == pose.reflected { 0.0 } else { 360.0 }
            };
            let variant = problem.variants_of(shape).min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)))?;
            Some((variant, problem.shapes[shape].bounds_after(pose).centre() / problem.cell))
        };
        let centres: Option<Vec<(u32, Point)>> = self.copies.iter().enumerate().map(centre).collect();
        let centres =
            centres.ok_or_else(|| self.job.error("the marker to continue from is of another order", "Nest afresh"))?;
        // Markers start at their first piece, which is some part of a cell off the grid.
        let phase = centres[0].1.x - (centres[0].1.x - 1e-3).ceil();
        let spot =
            |(variant, at): (u32, Point)| Spot { variant, x: (at.x - phase).round() as i32, y: at.y.round() as i32 };
        Ok(centres.into_iter().map(|centre| problem.clamped(spot(centre), 1 << 29)).collect())
    }

    pub(super) fn frame_of(&self, stage: Stage, scene: Scene) -> Frame {
        let problem = &*self.problem;
        let corner = |x: i32, y: i32| point(x.into(), y.into()) * problem.cell;
        let bounds =
            |window: Window| Bounds { min: corner(window.left, window.bottom), max: corner(window.right, window.top) };
        Frame {
            stage,
            placements: scene
                .spots
                .into_iter()
                .map(|(copy, spot)| (copy, self.posed(copy, problem.pose(spot))))
                .collect(),
            boxes: scene.boxes.into_iter().map(bounds).collect(),
            active: scene.active,
            colliding: scene.colliding,
            length: scene.length.map(|cells| f64::from(cells) * problem.cell),
        }
    }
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

fn too_wide_error(job: &Job, piece: &Piece, needed: f64) -> Error {
    // Rounded up, so that fabric of the width named is enough.
    let steps = if needed >= 1000.0 { 10.0 } else { 100.0 };
    let needed = job.unit.show((needed * steps - 1e-9).ceil() / steps);
    let width = crate::model::trimmed(job.fabric.width, 4);
    piece.error(
        format!("it needs a width of {needed} however it may lie, and the fabric is {width} {} wide", job.unit),
        format!("Use fabric at least {needed} wide, allow other rotations, or check the file's units"),
    )
}
