use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{
    Error, Fabric, MaterialChoice, Notice, Order, Piece, PieceCopy, Placement, Rotations, Unit, distinct, within,
};

/// The most copies that one marker may hold.
pub(crate) const MOST_COPIES: u64 = 20_000;

/// All that a marker is made from: the pieces, the order and the fabric.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Job {
    pub(crate) name: String,
    /// The unit of every length in the job and its markers. Only JSON jobs use another than mm.
    pub(crate) unit: Unit,
    /// No file stated its unit, and the user named none.
    pub(crate) unit_assumed: bool,
    pub(crate) pieces: Vec<Piece>,
    pub(crate) order: Order,
    /// The fabric of the chosen material.
    pub(crate) fabric: Fabric,
    /// The fabrics of materials that were chosen before.
    #[serde(default)]
    pub(crate) other_fabrics: BTreeMap<String, Fabric>,
    /// Copies that must stay where they are, of any material.
    #[serde(default)]
    pub(crate) pins: Vec<Placement>,
    /// Overrides the fabric's direction and the files' rotations, but not a piece's own direction.
    pub(crate) rotations: Option<Rotations>,
    /// Warnings about the files; those about a piece that was read are on the piece.
    pub(crate) notices: Vec<Notice>,
}

impl Job {
    /// One garment in the first size, on fabric of the default width.
    pub(crate) fn new(name: impl Into<String>, unit: Unit, pieces: Vec<Piece>) -> Self {
        Self {
            name: name.into(),
            unit,
            unit_assumed: false,
            order: Order::one_garment(&pieces, None),
            pieces,
            fabric: Fabric::assumed(unit),
            other_fabrics: BTreeMap::new(),
            pins: Vec::new(),
            rotations: None,
            notices: Vec::new(),
        }
    }

    /// Sets the fabric's width, in the job's unit.
    pub fn set_width(&mut self, width: f64) {
        self.fabric.width = width;
        self.fabric.width_assumed = false;
    }

    /// Sets the least distance between pieces, in the job's unit.
    pub fn set_gap(&mut self, gap: f64) {
        self.fabric.gap = gap;
    }

    /// Orders so many garments of each named size, and none of the others.
    pub fn set_sizes(&mut self, garments_by_size: &[(String, u32)]) -> Result<(), Error> {
        self.order.set_sizes(garments_by_size)
    }

    /// The pins on this marker's material.
    pub(crate) fn active_pins(&self) -> impl Iterator<Item = &Placement> {
        self.pins
            .iter()
            .filter(|pin| self.pieces.get(pin.copy.piece).is_none_or(|piece| self.order.material.takes(piece)))
    }

    /// How many copies of this piece the order asks for.
    pub(crate) fn copies_of(&self, piece: &Piece) -> u64 {
        let lines = self.order.lines.iter().filter(|line| line.covers(piece) && self.order.material.takes(piece));
        lines.map(|line| u64::from(line.garments)).sum::<u64>().saturating_mul(self.quantity_of(piece).total())
    }

    /// Every copy to place, or why the job cannot be nested as it stands.
    pub(crate) fn copies(&self) -> Result<Vec<PieceCopy>, Error> {
        self.check()?;
        let mut copies = Vec::new();
        let mut first_bundle = 0u32;
        for line in &self.order.lines {
            let garment: Vec<_> = (self.pieces.iter().enumerate())
                .filter(|(_, piece)| line.covers(piece) && self.copies_of(piece) > 0)
                .map(|(index, piece)| (index, self.quantity_of(piece)))
                .collect();
            // A garment has the same number on the markers of all its materials.
            for bundle in (first_bundle..=u32::MAX).take(if garment.is_empty() { 0 } else { line.garments as usize }) {
                for &(piece, quantity) in &garment {
                    for (mirrored, count) in [(false, quantity.as_drawn), (true, quantity.mirrored)] {
                        copies.extend((0..count).map(|_| PieceCopy { piece, mirrored, bundle }));
                    }
                }
            }
            first_bundle = first_bundle.saturating_add(line.garments);
        }
        Ok(copies)
    }

    /// The names of the files that the pieces came from.
    pub(crate) fn files(&self) -> Vec<&str> {
        distinct(self.pieces.iter().map(|piece| piece.file.as_str()))
    }

    /// An error that names the job's files.
    pub(crate) fn error(&self, cause: impl std::fmt::Display, remedy: impl std::fmt::Display) -> Error {
        Error::new(cause, remedy).in_file(self.files().join(", "))
    }

    fn check(&self) -> Result<(), Error> {
        self.fabric.check().map_err(|error| self.error(error.cause(), error.remedy()))?;
        for piece in &self.pieces {
            let point =
                piece.rules.matching.as_ref().map_or(0.0, |matching| matching.point.x.abs() + matching.point.y.abs());
            (piece.rules.turns.check())
                .and(within("buffer", piece.rules.buffer, 0.0..=self.fabric.width))
                .and(within("match point", point, 0.0..=2e10))
                .map_err(|error| piece.error(error.cause(), error.remedy()))?;
        }
        let count = self.pieces.iter().fold(0, |sum: u64, piece| sum.saturating_add(self.copies_of(piece)));
        if count == 0 {
            return Err(self.error("nothing is ordered", "Order at least one garment, or raise a piece's quantity"));
        }
        if count > MOST_COPIES {
            let cause = format!("the order has {count} copies, and a marker holds at most {MOST_COPIES}");
            return Err(self.error(cause, "Split the order over several markers"));
        }
        let materials = self.ordered_materials();
        if self.order.material == MaterialChoice::Unchosen && materials.len() > 1 {
            return Err(self.error(
                format!("the order has pieces of several materials: {}", materials.join(", ")),
                "Choose one (--material NAME), make a marker for each (--material each), or one for all (--material all)",
            ));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Quantity;
    use crate::model::testing::rectangle;

    fn graded() -> Job {
        let piece = |name, size: &str, material: &str, mirrored| Piece {
            size: Some(size.into()),
            material: Some(material.into()),
            quantity: Quantity { as_drawn: 1, mirrored },
            ..rectangle(name, 10.0, 10.0)
        };
        let pieces = ["S", "M"].map(|size| [piece("sleeve", size, "Shell", 1), piece("facing", size, "Lining", 0)]);
        Job::new("graded", Unit::Mm, pieces.concat())
    }

    #[test]
    fn garments_multiply_the_pieces_of_their_size_and_material() {
        let mut job = graded();
        job.set_sizes(&[("m".into(), 2)]).unwrap();
        job.set_material("shell").unwrap();
        let copies: Vec<_> = job.copies().unwrap().iter().map(|c| (c.piece, c.mirrored, c.bundle)).collect();
        assert_eq!(copies, [(2, false, 0), (2, true, 0), (2, false, 1), (2, true, 1)]);
    }

    #[test]
    fn each_material_keeps_its_own_fabric() {
        let mut job = graded();
        for (material, width) in [("Shell", 1500.0), ("Lining", 1100.0)] {
            job.set_material(material).unwrap();
            job.set_width(width);
        }
        let jobs: Vec<_> =
            job.by_material().iter().map(|job| (job.fabric.width, job.copies().unwrap().len())).collect();
        assert_eq!(jobs, [(1500.0, 2), (1100.0, 1)]);
    }

    #[test]
    fn refusals_list_the_choices() {
        let mut job = graded();
        assert!(job.copies().unwrap_err().cause().contains("Shell, Lining"));
        assert!(job.set_sizes(&[("XL".into(), 1)]).unwrap_err().remedy().contains("S, M"));
        assert!(job.set_material("Silk").unwrap_err().remedy().contains("Shell, Lining"));
        job.set_material("all").unwrap();
        assert_eq!(job.copies().unwrap().len(), 3);
    }

    #[test]
    fn an_empty_or_vast_order_is_refused() {
        let mut job = graded();
        job.set_sizes(&[("S".into(), 0)]).unwrap();
        assert_eq!(job.copies().unwrap_err().cause(), "nothing is ordered");
        job.set_sizes(&[("S".into(), u32::MAX)]).unwrap();
        assert!(job.copies().unwrap_err().cause().contains("at most 20000"));
    }
}
