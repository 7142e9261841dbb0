//! Compiles a job into the problem that the searches see, and their layouts back into markers.

use std::collections::HashMap;
use std::sync::Arc;

use super::bindings::{Binding, Bindings, bind};
use super::exact_columns::exact_columns;
use super::notes::{misfit_note, notes_on};
use super::shapes::Shapes;
use super::sheet_problem::{demand, on_own_sheet, pinned_row, sheet_outlines};
use super::space::Space;
use super::{Frame, Request, Stage};
use crate::geometry::{Bounds, Outline, Pose, norm, point};
use crate::kernel::{Arrangement, Demand, GridRect, Position, Problem, Snapshot, Strip, in_columns_from};
use crate::model::{
    Control, Error, ErrorKind, Job, Marker, Piece, PieceCopy, Placement, Spreading, Warning, WarningKind, message,
    placement_of_each,
};
use crate::refine::View;

pub(crate) struct Compiled {
    pub job: Job,
    /// In the problem's order.
    pub copies: Vec<PieceCopy>,
    pub problem: Arc<Problem>,
    /// The number of a copy that has each shape.
    pub copy_of_shape: Vec<usize>,
    /// `None` on a roll.
    pub(super) demand: Option<Demand>,
    /// Takes each copy's piece as drawn to its shape.
    shape_from_drawn: Vec<Pose>,
    bindings: Bindings,
    space: Space,
    pub(super) notes: Vec<Warning>,
    grid_cells: u32,
}

impl Compiled {
    /// Refuses at once a job that cannot be nested: a piece wider than the fabric, or rules that conflict.
    pub(super) fn new(Request { job, settings, start, .. }: Request) -> Result<Self, Error> {
        let (copies, mut space) = (job.copies()?, Space::of(&job.fabric));
        let bindings = bind_in_space(job, &copies, start)?;
        let shapes = Shapes::new(job, &space, &copies, &bindings.of_copy).or_else(|too_wide| {
            if job.fabric.stock.is_empty() || job.fabric.spreading == Spreading::Tubular {
                return Err(too_wide);
            }
            // A piece that no sheet holds waits in the tray, and Opus Incertum's strip is widened for it.
            let across =
                |piece: &Piece| norm(piece.outline.bounds().size()) + 2.0 * space.searched_distance(piece.rules.buffer);
            space.width = job.pieces.iter().map(across).fold(space.width, f64::max);
            Shapes::new(job, &space, &copies, &bindings.of_copy)
        })?;
        let Shapes { shape_of_copy, copy_of_shape, shape_from_drawn, thinned_to, .. } = shapes;

        let is_matched = bindings.of_copy.iter().any(|binding| binding.anchor.is_some());
        let tolerance = job.fabric.match_tolerance(job.unit);
        let searched_ring = |flaw: &Outline| flaw.points().iter().map(|&at| space.searched(at)).collect();
        let strip = Strip {
            gap: space.searched_distance(job.fabric.gap),
            // Two match points that each miss by half a cell still match.
            coarsest_cell: is_matched
                .then(|| (tolerance - bindings.miss).max(tolerance / 4.0) / space.stretch.x.max(space.stretch.y)),
            obstacles: job.fabric.flaws.iter().map(searched_ring).collect(),
            sheets: sheet_outlines(job, &space),
            ..Strip::plain(space.width, settings.grid_cells)
        };
        let coarsest_cell = strip.coarsest_cell;
        let mut problem = Problem::new(shapes.all, shape_of_copy, strip).map_err(|shape| {
            job.piece(copies[copy_of_shape[shape]].piece).error(
                ErrorKind::Impossible,
                "wherever its match point meets the repeat across the width, it leaves the fabric",
                "Move the repeat's offset or the match point, or match it along the length only",
            )
        })?;
        if coarsest_cell.is_some_and(|coarsest| problem.cell > coarsest) {
            let cause = "the match tolerance is too fine for pieces or flaws this long";
            return Err(job.error(ErrorKind::Impossible, cause, "Raise the match tolerance"));
        }

        let demand = job.fabric.is_in_sheets().then(|| demand(job, &copies, &problem));
        if demand.is_none() {
            problem.garments = bindings.reversible.clone();
            problem.free_phases(&bindings.phase_groups);
        }

        let thinning = thinned_to.map(|most| {
            let text =
                format!("of the many allowed orientations, {most} evenly spread ones are searched for each piece");
            WarningKind::Curtailed.warning(text)
        });
        let misfits = misfit_note(job, &copies, &problem, &copy_of_shape);
        let notes = thinning.into_iter().chain(misfits).chain(notes_on(job, &copies)).collect();
        let compiled = Self {
            job: job.clone(),
            copies,
            problem: Arc::new(problem),
            copy_of_shape,
            demand,
            shape_from_drawn,
            bindings,
            space,
            notes,
            grid_cells: settings.grid_cells,
        };
        compiled.check_greatest_length().map(|()| compiled)
    }

    pub(super) fn is_for(&self, Request { job, settings, start, .. }: Request) -> bool {
        self.grid_cells == settings.grid_cells
            && self.job.is_same_search(job)
            && bind_in_space(job, &self.copies, start).is_ok_and(|bindings| bindings == self.bindings)
    }

    /// The copy with its shape moved by `pose`, in the problem's space.
    pub fn posed(&self, copy: usize, pose: Pose) -> Placement {
        Placement { copy: self.copies[copy], pose: self.shape_from_drawn[copy].then(pose) }
    }

    pub(super) fn marker_of(&self, arrangement: &Arrangement) -> Marker {
        let placements = arrangement.poses.iter().enumerate().map(|(copy, &pose)| self.on_marker(copy, pose)).collect();
        Marker::new(placements, self.space.marker_length(arrangement.length))
    }

    /// The layout of boxes in columns as a marker, or those boxes laid off the grid if that is shorter.
    pub(super) fn first_marker(&self, columns: &[Position]) -> Marker {
        let on_grid = self.marker_of(&self.problem.arrangement_of(columns));
        let exact = exact_columns(&self.problem, columns).map(|exact| self.marker_of(&exact));
        exact.filter(|exact| exact.length < on_grid.length - self.job.tolerance()).unwrap_or(on_grid)
    }

    /// Each copy's pin, or else its pose on the marker; `None` for one that waits in the tray.
    pub(super) fn poses_on(&self, marker: &Marker) -> Vec<Option<Pose>> {
        let mut loose: HashMap<PieceCopy, Vec<Pose>> = HashMap::new();
        for Placement { copy, pose } in marker.placements.iter().rev().filter(|placed| !self.job.is_pinned(placed)) {
            loose.entry(*copy).or_default().push(*pose);
        }
        let pose = |(copy, binding): (&PieceCopy, &Binding)| binding.pin.or_else(|| loose.get_mut(copy)?.pop());
        self.copies.iter().zip(&self.bindings.of_copy).map(pose).collect()
    }

    /// The marker with its placements in the order of the copies.
    pub(super) fn in_order(&self, marker: &Marker) -> Marker {
        if self.demand.is_none() {
            return marker.clone();
        }
        marker.with_placements(placement_of_each(&self.copies, &marker.placements).into_iter().flatten().collect())
    }

    /// The marker with the copies that it lacks in columns after its end, or at their pins. Sheets get them later.
    pub(super) fn with_tray_placed(&self, marker: &Marker) -> Marker {
        if marker.placements.len() == self.copies.len() || self.demand.is_some() {
            return marker.clone();
        }
        let (problem, poses) = (&*self.problem, self.poses_on(marker));
        let tray: Vec<usize> = (0..poses.len()).filter(|&number| poses[number].is_none()).collect();
        let shapes: Vec<usize> = tray.iter().map(|&number| problem.shape_of_copy[number]).collect();
        let end = self.space.searched(point(marker.length - self.job.fabric.end_allowance, 0.0)).x;
        let first_free_cell = ((end / problem.cell).ceil() as i32).clamp(0, Problem::ANY_LENGTH / 2) + problem.spacing;
        let columns = tray.into_iter().zip(in_columns_from(problem, &shapes, first_free_cell));

        let placed = self.copies.iter().zip(poses).map(|(&copy, pose)| Some(Placement { copy, pose: pose? }));
        let mut placements: Vec<Option<Placement>> = placed.collect();
        for (number, position) in columns {
            placements[number] = Some(self.on_marker(number, problem.pose(position)));
        }
        let mut whole = marker.with_placements(placements.into_iter().flatten().collect());
        whole.fit_length(&self.job);
        whole
    }

    /// The pose of each copy's shape on the marker, in the problem's space.
    pub(super) fn poses_of(&self, marker: &Marker) -> Result<Vec<Pose>, Error> {
        let searched = |(copy, pose): (usize, Option<Pose>)| Some(self.searched_pose(copy, pose?));
        let poses: Option<Vec<Pose>> = self.poses_on(marker).into_iter().enumerate().map(searched).collect();
        poses.ok_or_else(|| {
            self.job.error(ErrorKind::InvalidMarker, "the marker to continue from lacks pieces", "Nest afresh")
        })
    }

    pub(super) fn searched_pose(&self, copy: usize, on_marker: Pose) -> Pose {
        self.shape_from_drawn[copy].inverse().then(self.space.searched_pose(on_marker))
    }

    /// The nearest layout on the grid, which may have collisions unless the marker came from this grid.
    pub(super) fn layout_of(&self, marker: &Marker) -> Result<Vec<Position>, Error> {
        Ok(self.problem.layout_near(&self.poses_of(marker)?, |shape| self.problem.variants_of(shape)))
    }

    pub(super) fn live_frame(&self, View { poses, colliding, length }: View) -> Frame {
        Frame {
            placements: poses.into_iter().map(|(copy, pose)| (copy, self.on_marker(copy, pose))).collect(),
            colliding,
            length: Some(self.space.marker_length(length)),
            ..Frame::empty(Stage::Refining)
        }
    }

    pub(super) fn frame_on_strip(&self, stage: Stage, layout: &[Position]) -> Frame {
        let Marker { placements, length, .. } = self.marker_of(&self.problem.arrangement_of(layout));
        Frame { placements: placements.into_iter().enumerate().collect(), length: Some(length), ..Frame::empty(stage) }
    }

    pub(super) fn frame_of(&self, stage: Stage, snapshot: Snapshot) -> Frame {
        let problem = &*self.problem;
        let corner = |x: i32, y: i32| self.space.on_marker(point(x.into(), y.into()) * problem.cell);
        let bounds = |window: GridRect| Bounds {
            min: corner(window.left, window.bottom),
            max: corner(window.right, window.top),
        };
        Frame {
            stage,
            placements: snapshot
                .positions
                .into_iter()
                .map(|(copy, position)| (copy, self.on_marker(copy, problem.pose(position))))
                .collect(),
            boxes: snapshot.boxes.into_iter().map(|(copy, rect)| (copy, bounds(rect))).collect(),
            reach: snapshot.reach.map(bounds),
            active: snapshot.active,
            colliding: snapshot.colliding,
            length: snapshot.length.map(|cells| self.space.marker_length(f64::from(cells) * problem.cell)),
            sheets: None,
        }
    }

    pub(super) fn on_marker(&self, copy: usize, pose: Pose) -> Placement {
        let pose =
            self.bindings.of_copy[copy].pin.unwrap_or_else(|| self.space.marker_pose(self.posed(copy, pose).pose));
        Placement { copy: self.copies[copy], pose }
    }

    /// Refuses an order that no search could fit into the greatest length.
    fn check_greatest_length(&self) -> Result<(), Error> {
        let (job, problem) = (&self.job, &self.problem);
        // The grid may add up to three cells that a marker does not need.
        let least = self.space.marker_length(f64::from(problem.length_lower_bound_at_any_phase() - 3) * problem.cell);
        let Some(limit) = job.fabric.greatest_length.filter(|&limit| least > limit && self.demand.is_none()) else {
            return Ok(());
        };
        let cause = message![
            "the order does not fit: even with no waste it needs ",
            job.length(least),
            ", and the greatest length is ",
            job.length(limit),
        ];
        Err(job.error(
            ErrorKind::Impossible,
            cause,
            message!["Order fewer garments, allow a longer marker, or lay several with ", Control::Split],
        ))
    }
}

/// The bindings, with each pin counted from the start of its own sheet.
fn bind_in_space(job: &Job, copies: &[PieceCopy], start: Option<&Marker>) -> Result<Bindings, Error> {
    let (mut bindings, row) = (bind(job, copies, start)?, pinned_row(job));
    for (binding, &copy) in bindings.of_copy.iter_mut().zip(copies) {
        binding.pin = binding.pin.map(|pose| on_own_sheet(job, &row, Placement { copy, pose }).1.pose);
    }
    Ok(bindings)
}
