//! A notch as it is cut.

use std::f64::consts::PI;

use crate::geometry::{Point, Pose, dot, nearest_on_segment, norm, point, ring_edges};
use crate::model::{Notch, NotchKind, Piece};

const DEFAULT_DEPTH_MM: f64 = 5.0;
const DEFAULT_WIDTH_MM: f64 = 4.0;
/// The chords of a U's round end.
const CHORDS: u8 = 8;

/// In millimetres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DrawnNotch {
    pub kind: NotchKind,
    /// Its middle line, from the edge inward.
    pub slit: [Point; 2],
    /// Zero for a slit.
    pub width: f64,
}

impl DrawnNotch {
    /// The notch of a piece whose unit is `mm` millimetres, moved by `pose`.
    pub(super) fn new(piece: &Piece, notch: &Notch, pose: Pose, mm: f64) -> Self {
        let width = notch.width.map_or(DEFAULT_WIDTH_MM, |width| width * mm);
        Self {
            kind: if pose.reflected { notch.kind.mirrored() } else { notch.kind },
            slit: slit(piece, notch, DEFAULT_DEPTH_MM / mm).map(|at| pose.apply(at) * mm),
            width: if notch.kind == NotchKind::Slit { 0.0 } else { width },
        }
    }

    /// The knife's path, which starts on the edge.
    pub fn line(&self) -> Vec<Point> {
        let [edge, tip] = self.slit;
        let depth = norm(tip - edge);
        let inward = (tip - edge) / depth.max(f64::MIN_POSITIVE);
        let left = point(-inward.y, inward.x) * (self.width / 2.0);
        match self.kind {
            NotchKind::Slit => vec![edge, tip],
            NotchKind::V => vec![edge + left, tip, edge - left],
            NotchKind::T => vec![edge, tip, tip + left, tip - left],
            NotchKind::Castle => vec![edge + left, tip + left, tip - left, edge - left],
            NotchKind::CheckLeft => vec![edge, tip, edge + left * 2.0],
            NotchKind::CheckRight => vec![edge, tip, edge - left * 2.0],
            NotchKind::U => {
                let rise = inward * (self.width / 2.0).min(depth / 2.0);
                let round = (0..=CHORDS).map(|step| {
                    let (sin, cos) = (PI * f64::from(step) / f64::from(CHORDS)).sin_cos();
                    tip + left * cos + rise * (sin - 1.0)
                });
                [edge + left].into_iter().chain(round).chain([edge - left]).collect()
            }
        }
    }
}

/// A notch as a line into the piece, whichever way round the file gave its direction.
fn slit(piece: &Piece, notch: &Notch, default_depth: f64) -> [Point; 2] {
    let edges = ring_edges(piece.outline.points());
    let distances = edges.map(|(from, to)| (norm(nearest_on_segment(notch.at, from, to) - notch.at), to - from));
    let least = distances.clone().map(|(distance, _)| distance).fold(f64::INFINITY, f64::min);
    // At a corner both edges are nearest, and the slit bisects it.
    let nearest = distances.filter(|(distance, _)| *distance <= least + 1e-3 * default_depth);
    let inward = nearest.fold(Point::zero(), |sum, (_, along)| sum + point(-along.y, along.x) / norm(along));
    let inward = inward / norm(inward).max(f64::MIN_POSITIVE);
    let given = notch.direction_deg.map(|angle| Pose::turned(false, angle).apply(point(1.0, 0.0)));
    // A direction along the edge would cut nothing.
    let direction = given.filter(|given| dot(*given, inward).abs() > 0.2).unwrap_or(inward);
    [notch.at, notch.at + direction * notch.depth.unwrap_or(default_depth).copysign(dot(direction, inward))]
}
