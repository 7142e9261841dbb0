//! The latest run's values, and how its shapes and copies are named and drawn.

use std::sync::Arc;

use egui::{Color32, Painter, Rect};

use crate::geometry::Pose;
use crate::gui::draw::{Fills, Look, PiecePainter, Sprites};
use crate::gui::run::Values;
use crate::gui::wording::{Units, style_prefix};
use crate::gui::workspace::Workspace;
use crate::model::Placement;
use crate::pipeline::Compiled;

pub(super) struct Shapes {
    pub compiled: Arc<Compiled>,
    pub values: Values,
    pub units: Units,
    /// The index of the partition on view.
    pub partition: Option<usize>,
    fills: Fills,
    prefix_length: usize,
    sprites: Sprites,
}

impl Shapes {
    /// `None` unless the run is of the job as it stands.
    pub fn of(workspace: &Workspace) -> Option<Self> {
        let values = workspace.runs.is_of(workspace.job()).then(|| workspace.runs.record.values.clone())?;
        let compiled = Arc::clone(values.compiled.as_ref()?);
        Some(Self {
            units: workspace.units_of(&compiled.job),
            partition: values.shown_partition(workspace.settings().opus.chosen_partition),
            fills: Fills::by_piece(&compiled.job),
            prefix_length: style_prefix(&compiled.job).len(),
            sprites: workspace.sprites.clone(),
            compiled,
            values,
        })
    }

    pub fn count(&self) -> usize {
        self.compiled.copy_of_shape.len()
    }

    pub fn of_copy(&self, copy: usize) -> Option<usize> {
        self.compiled.problem.shape_of_copy.get(copy).copied()
    }

    /// Two copies that have these shapes, and differ if they can.
    pub fn copies_of_pair(&self, [first, second]: [usize; 2]) -> Vec<usize> {
        let [first, other] = [first, second].map(|shape| self.compiled.copy_of_shape[shape]);
        let mut copies = 0..self.compiled.copies.len();
        vec![first, copies.find(|&copy| copy != first && self.of_copy(copy) == Some(second)).unwrap_or(other)]
    }

    /// The shapes of the first two selected copies, made up with the first shapes.
    pub fn selected_pair(&self, workspace: &Workspace) -> [usize; 2] {
        let mut selected = workspace.selection.iter().filter_map(|&copy| self.of_copy(copy));
        let first = selected.next().unwrap_or(0);
        [first, selected.next().unwrap_or((first + 1) % self.count())]
    }

    pub fn title(&self, shape: usize) -> String {
        let copy = self.compiled.copies[self.compiled.copy_of_shape[shape]];
        self.compiled.job.piece(copy.piece).title().split_off(self.prefix_length)
            + if copy.mirrored { ", mirrored" } else { "" }
    }

    pub fn painter<'a>(&'a self, painter: &'a Painter) -> PiecePainter<'a> {
        PiecePainter { painter, sprites: &self.sprites, job: &self.compiled.job }
    }

    pub fn fill(&self, copy: usize) -> Color32 {
        self.fills.of_piece(self.compiled.copies[copy].piece)
    }

    /// The shape moved by `pose`, in its piece's colour.
    pub fn posed(&self, shape: usize, pose: Pose) -> (Placement, Look) {
        let copy = self.compiled.copy_of_shape[shape];
        (self.compiled.posed(copy, pose), self.fill(copy).into())
    }

    pub fn paint_thumbnail(&self, painter: &Painter, rect: Rect, shape: usize) {
        let (placement, look) = self.posed(shape, Pose::default());
        self.painter(painter).paint_thumbnail(rect, placement, look);
    }
}
