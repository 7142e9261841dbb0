use serde::{Deserialize, Serialize};

use super::order::{distinct, same_word};
use super::{Error, MaterialChoice, Notice, Order, Piece, PieceCopy, Rotations, Turning, Unit};

/// The fabric's width where no file states one.
pub(crate) const DEFAULT_WIDTH_MM: f64 = 1500.0;
/// The most copies that one marker may hold.
pub(crate) const MOST_COPIES: u64 = 20_000;

/// All that a marker is made from: the pieces, the order and the fabric.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub(crate) name: String,
    /// The unit of every length in the job and its markers. Only JSON jobs use another than mm.
    pub(crate) unit: Unit,
    /// No file stated its unit, and the user named none.
    pub(crate) unit_assumed: bool,
    pub(crate) pieces: Vec<Piece>,
    pub(crate) order: Order,
    pub(crate) fabric: Fabric,
    /// Overrides every piece's own rotations.
    pub(crate) rotations: Option<Rotations>,
    /// Warnings about the files; those about a piece that was read are on the piece.
    pub(crate) notices: Vec<Notice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fabric {
    pub width: f64,
    /// The width is the default, which neither a file nor the user has confirmed.
    pub width_assumed: bool,
    /// The least distance between two pieces. It does not apply at the fabric's edges.
    pub gap: f64,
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
            fabric: Fabric { width: Unit::Mm.convert(DEFAULT_WIDTH_MM, unit), width_assumed: true, gap: 0.0 },
            rotations: None,
            notices: Vec::new(),
        }
    }

    /// The unit of every length in the job and its markers.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// The fabric's width, in the job's unit.
    pub fn width(&self) -> f64 {
        self.fabric.width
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

    /// Makes the marker for one material, or with `"all"` for every piece.
    pub fn set_material(&mut self, wanted: &str) -> Result<(), Error> {
        let known = self.materials();
        let exact = known.iter().find(|material| **material == wanted);
        self.order.material = match exact.or(known.iter().find(|material| same_word(material, wanted))) {
            Some(&material) => MaterialChoice::Only(material.to_owned()),
            None if same_word(wanted, "all") => MaterialChoice::All,
            None => {
                let remedy = match known.as_slice() {
                    [] => "These pieces name no material, so choose none".to_owned(),
                    materials => format!("Choose among {}, or all", materials.join(", ")),
                };
                return Err(self.error(format!("there is no material {wanted:?}"), remedy));
            }
        };
        Ok(())
    }

    /// Everything that was assumed, repaired or left out when the files were read.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings_for(|_| true)
    }

    /// The files' warnings, and those of the chosen pieces; one that several pieces share is given once.
    pub(crate) fn warnings_for(&self, chosen: impl Fn(&Piece) -> bool) -> Vec<String> {
        let mut lines: Vec<String> = self.notices.iter().map(Notice::to_string).collect();
        let of_pieces: Vec<String> = (self.pieces.iter().filter(|piece| chosen(piece)))
            .flat_map(|piece| {
                piece.warnings.iter().map(|text| {
                    let file = (!piece.file.is_empty()).then(|| piece.file.clone());
                    Notice { file, piece: Some(piece.name.clone()), ..Notice::new(text) }.to_string()
                })
            })
            .collect();
        lines.extend(distinct(of_pieces.iter().map(String::as_str)).into_iter().map(str::to_owned));
        lines
    }

    /// The materials that the pieces name, each once.
    pub(crate) fn materials(&self) -> Vec<&str> {
        distinct(self.pieces.iter().filter_map(|piece| piece.material.as_deref()))
    }

    /// The ways in which this piece may lie in this job.
    pub(crate) fn turning_of(&self, piece: &Piece) -> Turning {
        let rotations = self.rotations.as_ref().unwrap_or(&piece.turning.rotations).clone();
        Turning { rotations, reflection_axes_deg: piece.turning.reflection_axes_deg.clone() }
    }

    /// How many copies of this piece the order asks for.
    pub(crate) fn copies_of(&self, piece: &Piece) -> u64 {
        let lines = self.order.lines.iter().filter(|line| line.covers(piece) && self.order.material.takes(piece));
        lines.map(|line| u64::from(line.garments)).sum::<u64>().saturating_mul(piece.quantity.total())
    }

    /// Every copy to place, or why the job cannot be nested as it stands.
    pub(crate) fn copies(&self) -> Result<Vec<PieceCopy>, Error> {
        self.check()?;
        let mut copies = Vec::new();
        let mut bundle = 0;
        for line in &self.order.lines {
            let garment: Vec<(usize, &Piece)> = (self.pieces.iter().enumerate())
                .filter(|(_, piece)| line.covers(piece) && self.copies_of(piece) > 0)
                .collect();
            for _ in 0..if garment.is_empty() { 0 } else { line.garments } {
                for &(piece, Piece { quantity, .. }) in &garment {
                    for (mirrored, count) in [(false, quantity.as_drawn), (true, quantity.mirrored)] {
                        copies.extend((0..count).map(|_| PieceCopy { piece, mirrored, bundle }));
                    }
                }
                bundle += 1;
            }
        }
        Ok(copies)
    }

    /// An error that names the job's files.
    pub(crate) fn error(&self, cause: impl std::fmt::Display, remedy: impl std::fmt::Display) -> Error {
        let files = distinct(self.pieces.iter().map(|piece| piece.file.as_str()));
        Error::new(cause, remedy).in_file(files.join(", "))
    }

    fn check(&self) -> Result<(), Error> {
        let Fabric { width, gap, .. } = self.fabric;
        if !(1e-6..=1e9).contains(&width) {
            return Err(self.error(format!("the fabric's width is {width}"), "Give a width above zero and below 1e9"));
        }
        if !(0.0..=width).contains(&gap) {
            return Err(self.error(format!("the gap is {gap}"), "Give a gap between zero and the fabric's width"));
        }
        let count = self.pieces.iter().fold(0, |sum: u64, piece| sum.saturating_add(self.copies_of(piece)));
        if count == 0 {
            return Err(self.error("nothing is ordered", "Order at least one garment, or raise a piece's quantity"));
        }
        if count > MOST_COPIES {
            let cause = format!("the order has {count} copies, and a marker holds at most {MOST_COPIES}");
            return Err(self.error(cause, "Split the order over several markers"));
        }
        let ordered = self.pieces.iter().filter(|piece| self.copies_of(piece) > 0);
        let materials = distinct(ordered.filter_map(|piece| piece.material.as_deref()));
        if self.order.material == MaterialChoice::Unchosen && materials.len() > 1 {
            return Err(self.error(
                format!("the order has pieces of several materials: {}", materials.join(", ")),
                "Choose one (--material NAME), or put them on one marker (--material all)",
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
