//! The cloth that pieces must lie on, as the verifier sees it: a roll's marker, or one sheet.

use super::LaidShape;
use crate::geometry::{Bounds, Point};
use crate::model::{Fabric, LaidSheet};

pub(super) struct Cloth {
    pub usable: Bounds,
    /// What lies around an outline that is no rectangle, and the margin that is kept from it.
    surround: Option<(LaidShape, f64)>,
    /// With the holes.
    flaws: Vec<LaidShape>,
}

impl Cloth {
    pub fn of_roll(fabric: &Fabric, length: f64) -> Self {
        let flaws = fabric.flaws.iter().map(|flaw| LaidShape::of_rings(vec![flaw.points().to_vec()])).collect();
        Self { usable: fabric.usable(length), surround: None, flaws }
    }

    pub fn of_sheet(fabric: &Fabric, sheet: &LaidSheet) -> Self {
        let zone = |ring: &Vec<Point>| LaidShape::of_rings(vec![ring.clone()]);
        // No buffer and margin together reach across a frame this thick.
        let surround = || (LaidShape::of_rings(sheet.surround(3.0 * fabric.width)), sheet.margin);
        Self {
            usable: sheet.usable,
            surround: (!sheet.is_rectangle).then(surround),
            flaws: sheet.holes.iter().chain(&sheet.flaws).map(zone).collect(),
        }
    }

    /// Whether a shape within the usable box, with its buffer, keeps inside the true outline too.
    pub fn surrounds(&self, shape: &LaidShape, buffer: f64, tolerance: f64) -> bool {
        self.surround.as_ref().is_none_or(|(outside, margin)| !enters(shape, outside, buffer + margin, tolerance))
    }

    pub fn has_flaw_under(&self, shape: &LaidShape, buffer: f64, tolerance: f64) -> bool {
        let mut near = self.flaws.iter().filter(|flaw| flaw.bounds.meets(shape.bounds.grown(buffer)));
        near.any(|flaw| enters(shape, flaw, buffer, tolerance))
    }
}

fn enters(shape: &LaidShape, zone: &LaidShape, clearance: f64, tolerance: f64) -> bool {
    zone.overlap_with(shape, tolerance).is_some() || zone.distance_below(shape, clearance - tolerance).is_some()
}
