use super::{
    Control, Error, ErrorKind, Fabric, LayId, Length, Limits, Marker, Message, Order, OrderLine, Piece, PieceCopy,
    PieceId, Placement, SheetId, Unit, Warning, distinct, length_within, message, within,
};

/// The most copies that one marker may hold.
pub(crate) const MOST_COPIES: u64 = 20_000;
/// Rounding that is forgiven, as a share of the fabric's width: 0.00015 mm on 1500 mm.
const TOLERANCE: f64 = 1e-7;

/// All that one lay's marker is made from, and nothing of any other lay. It is derived from the project, never stored.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Job {
    /// Of the styles on it.
    pub(crate) name: String,
    /// The lay's id, unless the material alone names it: it is its fabric's first, and holds the whole order.
    pub(crate) lay_number: Option<LayId>,
    /// The unit of every length in the job and its markers.
    pub(crate) unit: Unit,
    pub(crate) unit_assumed: bool,
    /// Those of the ordered sizes that are cut from this fabric, each with only those cuts, sorted by id.
    pub(crate) pieces: Vec<Piece>,
    /// The garments on the marker, with those that take nothing from this fabric, since bundles count them too.
    pub(crate) order: Order,
    pub(crate) plies: u32,
    pub(crate) fabric: Fabric,
    /// Copies that must stay where they are.
    pub(crate) pins: Vec<Placement>,
    /// The row's sheets up to the last that has a pin, which must stay where they are too.
    pub(crate) pinned_sheets: Vec<SheetId>,
    /// Where not all fits, garments are laid in the order's ratio, and not the smallest first.
    pub(crate) keeps_ratio: bool,
    /// A warning for each piece that this lay needs but that could not be read.
    pub(crate) lost: Vec<Warning>,
    /// A warning for each open question about its files.
    pub(crate) questions: Vec<Warning>,
    /// The ids of all the items in its JSON files, on any lay. A result gives none of them to another shape.
    pub(crate) json_ids: Vec<u64>,
}

impl Job {
    pub(crate) fn find_piece(&self, id: PieceId) -> Option<&Piece> {
        self.pieces.binary_search_by_key(&id, |piece| piece.id).ok().map(|index| &self.pieces[index])
    }

    /// For the id of one of the job's own copies.
    pub(crate) fn piece(&self, id: PieceId) -> &Piece {
        self.find_piece(id).expect("a piece of this job")
    }

    pub(crate) fn length(&self, value: f64) -> Length {
        Length::new(value, self.unit)
    }

    /// The rounding that is forgiven in any length.
    pub(crate) fn tolerance(&self) -> f64 {
        self.fabric.width * TOLERANCE
    }

    /// The pins lie along a row that begins with these sheets.
    pub(crate) fn with_pins(self, pins: Vec<Placement>, sheets: &[SheetId]) -> Self {
        let last = pins.iter().map(|pin| self.taken_by(pin).centre().x).reduce(f64::max);
        let row = last.map_or_else(Vec::new, |last| self.fabric.sheets_to(sheets, last, 0));
        Self { pins, pinned_sheets: row.iter().map(|sheet| sheet.id).collect(), ..self }
    }

    pub(crate) fn is_pinned(&self, placement: &Placement) -> bool {
        self.pins.iter().any(|pin| pin.lies_as(placement, self.tolerance()))
    }

    /// The copy's garment, counted from 0 over all sizes. It has this number on the markers of all its materials.
    pub(crate) fn bundle_of(&self, copy: PieceCopy) -> u32 {
        let piece = self.piece(copy.piece);
        let earlier = self.order.lines.iter().take_while(|line| !line.covers(piece));
        earlier.fold(copy.garment, |number, line| number.saturating_add(line.garments))
    }

    /// How many copies of this piece the lay has.
    pub(crate) fn copies_of(&self, piece: &Piece) -> u64 {
        u64::from(self.garments_of(piece)).saturating_mul(self.quantity_of(piece).total())
    }

    /// How many copies the lay has in all, even if that is more than it can hold.
    pub(crate) fn copy_count(&self) -> u64 {
        self.pieces.iter().fold(0, |sum, piece| sum.saturating_add(self.copies_of(piece)))
    }

    /// How many times this copy is among [`Self::copies`].
    pub(super) fn times_ordered(&self, copy: PieceCopy) -> u32 {
        let piece = self.find_piece(copy.piece).filter(|piece| copy.garment < self.garments_of(piece));
        let quantity = piece.map(|piece| self.quantity_of(piece)).unwrap_or_default();
        if copy.mirrored { quantity.mirrored } else { quantity.as_drawn }
    }

    fn garments_of(&self, piece: &Piece) -> u32 {
        self.order.lines.iter().find(|line| line.covers(piece)).map_or(0, |line| line.garments)
    }

    /// Every copy to place, garment by garment, or why the job cannot be nested as it stands.
    pub(crate) fn copies(&self) -> Result<Vec<PieceCopy>, Error> {
        self.check()?;
        Ok(self.order.lines.iter().flat_map(|line| self.copies_in(line)).collect())
    }

    fn copies_in(&self, line: &OrderLine) -> Vec<PieceCopy> {
        let mut first_garment = Vec::new();
        for piece in self.pieces.iter().filter(|piece| line.covers(piece) && line.garments > 0) {
            let quantity = self.quantity_of(piece);
            for (mirrored, count) in [(false, quantity.as_drawn), (true, quantity.mirrored)] {
                first_garment.extend((0..count).map(|_| PieceCopy { piece: piece.id, mirrored, garment: 0 }));
            }
        }
        // Only a line with pieces is bounded by the number of copies.
        let garments = if first_garment.is_empty() { 0 } else { line.garments };
        (0..garments).flat_map(|garment| first_garment.iter().map(move |&copy| PieceCopy { garment, ..copy })).collect()
    }

    /// Whether a search for one is a search for the other. Names, warnings, prices, splices and the cut plan make no difference.
    pub(crate) fn is_same_search(&self, other: &Self) -> bool {
        let cloth = |job: &Self| Fabric {
            name: None,
            width_assumed: false,
            price: None,
            splice_spacing: None,
            limits: Limits::NONE,
            ..job.fabric.clone()
        };
        // Spelt out, so that a new field of the job cannot be forgotten here.
        let Self {
            unit,
            pieces,
            order,
            pins,
            pinned_sheets,
            keeps_ratio,
            fabric: _,
            name: _,
            lay_number: _,
            unit_assumed: _,
            plies: _,
            lost: _,
            questions: _,
            json_ids: _,
        } = self;
        std::ptr::eq(self, other)
            || ((unit, order, pins) == (&other.unit, &other.order, &other.pins)
                && (pinned_sheets, keeps_ratio) == (&other.pinned_sheets, &other.keeps_ratio)
                && cloth(self) == cloth(other)
                && *pieces == other.pieces)
    }

    /// An error that names the files of the job's pieces.
    pub(crate) fn error(&self, kind: ErrorKind, cause: impl Into<Message>, remedy: impl Into<Message>) -> Error {
        self.blamed_for(kind.error(cause, remedy))
    }

    fn blamed_for(&self, error: Error) -> Error {
        error.in_file(distinct(self.pieces.iter().map(|piece| piece.file.as_str())).join(", "))
    }

    /// Refuses a lay that needs a piece which could not be read.
    pub(crate) fn check_nothing_lost(&self) -> Result<(), Error> {
        let Some(lost) = self.lost.first() else { return Ok(()) };
        let remedy = message!["Mend the file, or nest the rest with ", Control::AllowMissing];
        Err(ErrorKind::MissingPiece.error(message!["the marker would lack a piece (", lost.message(), ")"], remedy))
    }

    /// Refuses a lay while a question about its files is open.
    pub(crate) fn check_nothing_asked(&self) -> Result<(), Error> {
        let Some(question) = self.questions.first() else { return Ok(()) };
        Err(ErrorKind::BadInput.error(message!["a question is open (", question.message(), ")"], "Answer it"))
    }

    fn check(&self) -> Result<(), Error> {
        self.fabric.check(self.unit).map_err(|error| self.blamed_for(error))?;
        for piece in &self.pieces {
            let points =
                piece.rules.matching.iter().map(|it| it.point).chain(piece.rules.joins.iter().map(|it| it.point));
            let reach: f64 = points.map(|at| at.x.abs() + at.y.abs()).sum();
            (piece.rules.turns.check())
                .and(length_within("buffer", piece.rules.buffer, 0.0..=self.fabric.width, self.unit))
                .and(within("match point", reach, 0.0..=2e10))
                .map_err(|error| piece.blamed_for(error))?;
        }
        match self.copy_count() {
            0 => {
                let remedy = "Order at least one garment, or raise a piece's quantity";
                Err(self.error(ErrorKind::Impossible, "nothing is ordered", remedy))
            }
            1..=MOST_COPIES => Ok(()),
            count => {
                let cause = format!("the order has {count} copies, and a marker holds at most {MOST_COPIES}");
                Err(self.error(ErrorKind::TooLarge, cause, "Split the order over several markers"))
            }
        }
    }
}

impl Marker {
    /// The pieces' area over the cloth that they take, from 0 to 1.
    pub fn efficiency(&self, job: &Job) -> f64 {
        if self.placements.is_empty() { 0.0 } else { self.piece_area(job) / self.cloth_area(job) }
    }

    pub(crate) fn piece_area(&self, job: &Job) -> f64 {
        let pieces = self.placements.iter().filter_map(|placement| job.find_piece(placement.copy.piece));
        pieces.map(|piece| job.cut_area(piece)).sum()
    }
}
