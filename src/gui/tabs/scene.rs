//! What lies on the fabric just now: a marker, pieces in the hand, a moment of a run, or nothing yet.

use std::collections::HashSet;

use crate::geometry::{Bounds, Point, point};
use crate::gui::draw::{Cloth, fabric_bounds, in_rows};
use crate::gui::grip::Grip;
use crate::gui::workspace::Workspace;
use crate::model::{Job, Placement, SheetId};
use crate::pipeline::{Frame, Stage};
use crate::project::CheckedMarker;

const MOST_PIECES_WAITING_SHOWN: usize = 600;
/// Pieces wait in rows this many times as long as they are high, which with the fabric below fills a window.
const ASPECT_OF_WAITING: f32 = 3.6;
/// A marker that is not whole yet is given the room that it would take at this efficiency.
const LIKELY_EFFICIENCY: f64 = 0.8;

#[derive(Default)]
pub(super) struct Scene {
    /// The stage that is being watched or replayed.
    pub stage: Option<Stage>,
    /// Each with its copy's number.
    pub placements: Vec<(usize, Placement)>,
    pub active: Option<usize>,
    pub colliding: HashSet<usize>,
    /// The marker's; `None` off the fabric, and zero while it is bare.
    pub length: Option<f64>,
    /// Each with the number of a copy in it.
    pub boxes: Vec<(usize, Bounds)>,
    /// Those with which the row begins, if the fabric has sheets. `None` lays it on a strip even then.
    pub sheets: Option<Vec<SheetId>>,
    /// What the view takes in besides the marker.
    pub reach: Option<Bounds>,
}

impl Scene {
    pub fn of(workspace: &Workspace) -> Self {
        let (frames, show) = (workspace.frames(), &workspace.show);
        if let Some(position) = workspace.playback.position(frames.len()) {
            let frame = &frames[position as usize];
            return Self { colliding: frame.colliding.iter().copied().collect(), ..Self::of_frame(frame) };
        }
        if let Some(frame) = show.frame(&workspace.runs.record.recording).filter(|_| workspace.is_watching()) {
            return Self { active: None, ..Self::of_frame(frame) };
        }
        let resting = match workspace.marker().filter(|_| !(workspace.is_watching() && show.is_opening())) {
            Some(checked) => Self::of_marker(checked),
            None => Self::waiting(workspace),
        };
        match &workspace.grip {
            Some(grip) => resting.with(grip),
            None => resting,
        }
    }

    /// Whether the pieces only wait beside the fabric.
    pub fn is_bare(&self) -> bool {
        self.length == Some(0.0)
    }

    /// With so many spare sheets. `None` off the fabric.
    pub fn cloth(&self, job: &Job, spares: usize) -> Option<Cloth> {
        Some(Cloth::new(job, self.length?, self.sheets.as_deref(), spares))
    }

    /// The topmost, with its number.
    pub fn piece_at(&self, at: Point, workspace: &Workspace) -> Option<(usize, Placement)> {
        self.placements.iter().rfind(|(_, placed)| workspace.sprites.covers(workspace.job(), placed, at)).copied()
    }

    fn of_frame(frame: &Frame) -> Self {
        let Frame { stage, placements, active, length, boxes, reach, sheets, colliding: _ } = frame.clone();
        Self { stage: Some(stage), placements, active, colliding: HashSet::new(), length, sheets, boxes, reach }
    }

    fn of_marker(checked: &CheckedMarker) -> Self {
        let (job, marker) = (checked.job(), checked.marker());
        let placements = checked.numbers().iter().copied().zip(marker.placements.iter().copied()).collect();
        let at_fault = checked.findings().iter().flat_map(|finding| &finding.placements);
        let colliding = at_fault.map(|&index| checked.numbers()[index]).collect();
        let in_tray: f64 = checked.tray().iter().map(|copy| job.cut_area(job.piece(copy.piece))).sum();
        let width = job.fabric.marker_width();
        let reach = (in_tray > 0.0 && !job.fabric.is_in_sheets())
            .then(|| fabric_bounds(marker.length + in_tray / width / LIKELY_EFFICIENCY, width));
        Self {
            placements,
            colliding,
            length: Some(marker.length),
            sheets: Some(marker.sheets.clone()),
            reach,
            ..Self::default()
        }
    }

    /// The ordered pieces in rows above the bare fabric.
    fn waiting(workspace: &Workspace) -> Self {
        let (job, sprites) = (workspace.job(), &workspace.sprites);
        let Ok(copies) = workspace.copies() else { return Self::default() };
        let copies = &copies[..copies.len().min(MOST_PIECES_WAITING_SHOWN)];
        let mut placements = in_rows(sprites, job, copies, ASPECT_OF_WAITING);
        let rows = placements.iter().map(|placed| sprites.bounds(job, placed)).fold(Bounds::EMPTY, Bounds::union);
        let above_fabric = point(0.0, 1.08 * job.fabric.marker_width()) - rows.min;
        placements.iter_mut().for_each(|placed| placed.pose = placed.pose.shifted(above_fabric));
        let (placements, reach) = (placements.into_iter().enumerate().collect(), Some(rows.shifted(above_fabric)));
        Self { placements, length: Some(0.0), sheets: Some(Vec::new()), reach, ..Self::default() }
    }

    /// With the held pieces where the hand has them, and above all others.
    fn with(mut self, Grip { drag, numbers, .. }: &Grip) -> Self {
        let marker = drag.marker();
        let held: HashSet<usize> = drag.selection().iter().map(|&index| numbers[index]).collect();
        if !self.is_bare() {
            (self.placements, self.length) = (Vec::new(), Some(marker.length));
        }
        self.placements.retain(|(number, _)| !held.contains(number));
        self.placements.extend(numbers.iter().copied().zip(marker.placements.iter().copied()));
        self.placements.sort_by_key(|(number, _)| held.contains(number));
        self.colliding = if drag.is_clear() { HashSet::new() } else { held };
        self
    }
}
