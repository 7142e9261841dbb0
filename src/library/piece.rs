use crate::geometry::Point;
use crate::import::holed_piece;
use crate::model::{
    self, Cut, Error, ErrorKind, JoinEnd, Matching, Material, PieceRules, Quantity, Segment, printable,
};

/// A piece for [`Job::from_pieces`](crate::Job::from_pieces), in millimetres and with y up.
///
/// ```
/// use incertum::Piece;
///
/// let front = Piece::new("Front", &[[0.0, 0.0], [300.0, 0.0], [260.0, 700.0], [0.0, 650.0]])
///     .with_size("M")
///     .with_grain([100.0, 100.0], [100.0, 500.0])
///     .with_cut("Shell", 1, 1)
///     .with_cut("Lining", 1, 1);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Piece {
    name: String,
    outline: Vec<Point>,
    holes: Vec<Vec<Point>>,
    size: Option<String>,
    /// Of no material. It counts only if the piece has no cuts.
    quantity: Quantity,
    cuts: Vec<Cut>,
    grain: Option<Segment>,
    fold: Option<Segment>,
    rules: PieceRules,
}

impl Piece {
    /// One copy, whose x axis lies along the fabric, either way round. The outline may wind either way.
    pub fn new(name: &str, outline: &[[f64; 2]]) -> Self {
        Self {
            name: printable(name),
            outline: points(outline),
            holes: Vec::new(),
            size: None,
            quantity: Quantity::plain(1),
            cuts: Vec::new(),
            grain: None,
            fold: None,
            rules: PieceRules::default(),
        }
    }

    /// The copies in one garment, for a piece that names no material.
    pub fn with_quantity(self, as_drawn: u32, mirrored: u32) -> Self {
        Self { quantity: Quantity { as_drawn, mirrored }, ..self }
    }

    /// The copies in one garment that are cut from this material. Call it once for each material.
    pub fn with_cut(mut self, material: &str, as_drawn: u32, mirrored: u32) -> Self {
        let material = Material::Named(printable(material));
        self.cuts.retain(|cut| cut.material != material);
        self.cuts.push(Cut { material, quantity: Quantity { as_drawn, mirrored } });
        self
    }

    /// The size of garment that it belongs to.
    pub fn with_size(self, size: &str) -> Self {
        Self { size: Some(printable(size)), ..self }
    }

    /// An opening in which other pieces may be nested.
    pub fn with_hole(mut self, outline: &[[f64; 2]]) -> Self {
        self.holes.push(points(outline));
        self
    }

    /// The line that lies along the fabric, pointing with the nap.
    pub fn with_grain(self, from: [f64; 2], to: [f64; 2]) -> Self {
        Self { grain: Some(Segment { from: from.into(), to: to.into() }), ..self }
    }

    /// The line about which the whole piece is symmetric. On a folded fabric its half is laid against the fold.
    pub fn with_fold_line(self, from: [f64; 2], to: [f64; 2]) -> Self {
        Self { fold: Some(Segment { from: from.into(), to: to.into() }), ..self }
    }

    /// The point that must land on the fabric's repeats.
    pub fn with_match_point(mut self, at: [f64; 2]) -> Self {
        self.rules.matching = Some(Matching { point: at.into(), along: true, across: true, mates: None });
        self
    }

    /// A point of the piece as drawn, or of its `mirrored` copies, that must meet the stripes as the garment's other
    /// points with this `number` do. It may be called several times.
    pub fn with_join(mut self, number: u16, at: [f64; 2], mirrored: bool) -> Self {
        self.rules.joins.push(JoinEnd { join: number.into(), point: at.into(), mirrored, along: true, across: true });
        self
    }

    /// Cloth kept around the piece, on top of the gap.
    pub fn with_buffer_mm(mut self, buffer: f64) -> Self {
        self.rules.buffer = buffer;
        self
    }

    pub(super) fn built(&self) -> Result<model::Piece, Error> {
        let shaped = holed_piece(&self.name, self.outline.clone(), self.holes.clone());
        let mut piece = shaped.map_err(|error| error.of_piece(&self.name))?.cut_from(None, self.quantity);
        if !self.cuts.is_empty() {
            piece.cuts.clone_from(&self.cuts);
        }
        (piece.size, piece.rules) = (self.size.clone(), self.rules.clone());
        (piece.marks.grain, piece.marks.fold) = (self.grain, self.fold);
        let has_length = |line: &Segment| (1e-6..1e10).contains(&crate::geometry::norm(line.to - line.from));
        if !self.grain.iter().chain(&self.fold).all(has_length) {
            return Err(piece.error(
                ErrorKind::BadInput,
                "its grain or fold line is no line",
                "Give it two different ends",
            ));
        }
        Ok(piece)
    }
}

fn points(corners: &[[f64; 2]]) -> Vec<Point> {
    corners.iter().copied().map(Point::from).collect()
}
