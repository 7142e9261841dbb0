//! What one stage made, to be set beside the others.

use std::sync::Arc;

use crate::geometry::{Bounds, point};
use crate::model::Job;
use crate::pipeline::Frame;

pub(in crate::gui) struct Picture {
    pub job: Arc<Job>,
    pub frame: Frame,
    /// The pieces' share of their boxes, or of the fabric if they lie on it.
    pub efficiency: f64,
    /// An earlier run made it, and the latest has not got as far.
    pub is_outdated: bool,
}

impl Picture {
    pub(super) fn new(job: &Arc<Job>, frame: Frame) -> Self {
        let mut picture = Self { job: Arc::clone(job), frame, efficiency: 0.0, is_outdated: false };
        let (frame, area_of) = (&picture.frame, |piece| job.cut_area(job.piece(piece)));
        let pieces: f64 = frame.placements.iter().map(|(_, placed)| area_of(placed.copy.piece)).sum();
        let boxes = || frame.boxes.iter().map(|(_, bounds)| bounds.area()).sum();
        let on_strip = || if frame.length.is_some() { picture.bounds().area() } else { boxes() };
        picture.efficiency = pieces / frame.marker_on_sheets().map_or_else(on_strip, |marker| marker.cloth_area(job));
        picture
    }

    /// The fabric that it takes, with any boxes that stand over its edge.
    pub fn bounds(&self) -> Bounds {
        let width = self.job.fabric.marker_width();
        let fabric = self.frame.length.map(|length| Bounds::of([point(0.0, 0.0), point(length, width)]));
        self.frame.boxes.iter().map(|(_, bounds)| *bounds).chain(fabric).fold(Bounds::EMPTY, Bounds::union)
    }
}
