//! What lies on the fabric just now: a marker, or a recorded frame on its way to the next.

use std::collections::{HashMap, HashSet};

use egui::{Painter, StrokeKind, Ui};

use crate::geometry::{Bounds, Point, point};
use crate::gui::draw::{PiecePainter, View};
use crate::gui::theme::palette;
use crate::gui::workspace::Workspace;
use crate::model::Placement;
use crate::pipeline::{Frame, Stage};
use crate::project::CheckedMarker;

#[derive(Default)]
pub(super) struct Scene {
    /// The stage that is being replayed.
    pub stage: Option<Stage>,
    /// Each with its copy's number.
    pub placements: Vec<(usize, Placement)>,
    pub active: Option<usize>,
    pub colliding: HashSet<usize>,
    /// `None` off the fabric.
    pub length: Option<f64>,
    pub boxes: Vec<Bounds>,
    /// All the room that an orbit takes, so that the view can hold still.
    pub reach: Option<Bounds>,
}

impl Scene {
    pub fn of_marker(checked: &CheckedMarker) -> Self {
        let marker = checked.marker();
        let placements = checked.numbers().iter().copied().zip(marker.placements.iter().copied()).collect();
        let at_fault = checked.findings().iter().flat_map(|finding| &finding.placements);
        let colliding = at_fault.map(|&index| checked.numbers()[index]).collect();
        Self { placements, colliding, length: Some(marker.length), ..Self::default() }
    }

    pub fn replayed(workspace: &Workspace) -> Option<Self> {
        let frames = workspace.frames();
        let position = workspace.playback.position(frames.len())?;
        let (index, eased) = (position as usize, position.fract() * (2.0 - position.fract()));
        let (frame, stage) = (&frames[index], frames[index].stage);
        let next = frames.get(index + 1).filter(|next| next.stage == stage && eased > 0.0);
        Some(match (stage, next) {
            (Stage::GreedyPacking, _) => Self { reach: Some(reach_of_orbit(frames, index)), ..Self::of_frame(frame) },
            (Stage::Refining, _) | (_, None) => Self::of_frame(frame),
            (_, Some(next)) => Self::between(frame, next, eased),
        })
    }

    pub fn bounds(&self, pieces: PiecePainter) -> Bounds {
        self.reach.unwrap_or_else(|| pieces.bounds(self.placements.iter().map(|(_, placement)| placement)))
    }

    fn of_frame(frame: &Frame) -> Self {
        Self {
            stage: Some(frame.stage),
            placements: frame.placements.clone(),
            active: frame.active,
            colliding: frame.colliding.iter().copied().collect(),
            length: frame.length,
            boxes: frame.boxes.clone(),
            reach: None,
        }
    }

    /// Pieces glide to their next places, and new ones with their boxes come in from the fabric's open end.
    fn between(earlier: &Frame, later: &Frame, share: f64) -> Self {
        let mut scene = Self::of_frame(later);
        let before: HashMap<usize, Placement> = earlier.placements.iter().copied().collect();
        let entering = point(later.length.unwrap_or(0.0) * 0.6 * (1.0 - share), 0.0);
        for (copy, Placement { pose, .. }) in &mut scene.placements {
            let way_back = match before.get(copy).map(|placement| placement.pose) {
                None => entering,
                Some(from) if (from.reflected, from.rotation_deg) == (pose.reflected, pose.rotation_deg) => {
                    (from.translation - pose.translation) * (1.0 - share)
                }
                Some(_) => Point::zero(),
            };
            *pose = pose.shifted(way_back);
        }
        scene.boxes.iter_mut().skip(earlier.boxes.len()).for_each(|bounds| *bounds = bounds.shifted(entering));
        scene
    }
}

/// The boxes of all the neighbouring frames that pack the same cluster.
fn reach_of_orbit(frames: &[Frame], index: usize) -> Bounds {
    let first_copy = |frame: &Frame| (frame.stage, frame.placements.first().map(|(copy, _)| *copy));
    let is_alike = |frame: &&Frame| first_copy(frame) == first_copy(&frames[index]);
    let around = frames[..index].iter().rev().take_while(is_alike).chain(frames[index..].iter().take_while(is_alike));
    around.flat_map(|frame| &frame.boxes).copied().fold(Bounds::EMPTY, Bounds::union)
}

pub(super) fn paint_boxes(ui: &Ui, painter: &Painter, view: View, scene: &Scene) {
    for &bounds in &scene.boxes {
        painter.rect_stroke(view.rect(bounds), 0, (1.2, palette(ui).strong), StrokeKind::Middle);
    }
}
