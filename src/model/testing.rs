//! Small jobs for the tests of every room.

use proptest::prelude::*;

use super::{Edit, FabricRule, Job, Marker, Piece, Placement, Project, Reading};
pub use crate::geometry::testing::seeded;
use crate::geometry::testing::{concave_outline, outline};
use crate::geometry::{Pose, point};

pub fn piece(name: &str, points: &[(f64, f64)]) -> Piece {
    Piece::new(name, outline(points))
}

pub fn rectangle(name: &str, length: f64, width: f64) -> Piece {
    piece(name, &[(0.0, 0.0), (length, 0.0), (length, width), (0.0, width)])
}

/// As a file of this name would give them, with one garment ordered.
pub fn reading_of(file: &str, pieces: Vec<Piece>) -> Reading {
    let mut reading = Reading::default();
    (reading.style.name, reading.style.pieces) = ("test".to_owned(), pieces);
    reading.name_file(file);
    reading.order_one_garment(None);
    reading
}

/// The job of the pieces' first material.
pub fn job_of(pieces: Vec<Piece>, width: f64) -> Job {
    let mut project = Project::of(vec![reading_of("", pieces)]).unwrap();
    project.apply(Edit::SetFabricRule(project.lays[0].fabric, FabricRule::Width(width))).unwrap();
    project.job(&project.lays[0])
}

pub fn concave_piece() -> impl Strategy<Value = Piece> {
    concave_outline().prop_map(|outline| Piece::new("concave", outline))
}

/// A rectangle whose fold line is the x axis.
pub fn on_fold(name: &str, length: f64, half_width: f64) -> Piece {
    let mut whole = piece(name, &[(0.0, -half_width), (length, -half_width), (length, half_width), (0.0, half_width)]);
    whole.marks.fold = Some(super::Segment { from: (0.0, 0.0).into(), to: (length, 0.0).into() });
    whole
}

/// Lays the job's copies, unturned, at these places on a 100 long marker.
pub fn laid_at(job: &Job, places: &[(f64, f64)]) -> Marker {
    let place = |(copy, &(x, y))| Placement { copy, pose: Pose::default().shifted(point(x, y)) };
    Marker::new(job.copies().unwrap().into_iter().zip(places).map(place).collect(), 100.0)
}
