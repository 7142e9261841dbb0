//! The pattern: a style for each file that was read.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{
    Error, ErrorKind, Length, Marker, Material, Message, Order, OrderLine, Piece, PieceId, Question, Sheet, Source,
    StyleId, Unit, Warning, WarningKind, drop_repeats, message,
};

/// The pieces of one garment in all its sizes, and what is known of the file that they came from.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub id: StyleId,
    pub name: String,
    /// The file's name, unlike that of any other style in the project.
    pub file: String,
    /// `None` for pieces that came from memory, or from a project of format 1.
    pub source: Option<Source>,
    /// The file states no unit, and the user named none.
    pub unit_assumed: bool,
    pub stated: StatedFabric,
    pub pieces: Vec<Piece>,
    /// Pieces that were deleted, or that only an earlier reading gave. They keep their ids and rules, in case they return.
    pub retired: Vec<Piece>,
    pub lost: Vec<LostPiece>,
    /// About the file; those about a piece that was read are on the piece.
    pub warnings: Vec<Warning>,
    /// Those that its options do not answer. See [`Self::open_questions`].
    pub questions: Vec<Question>,
    /// As they were asked. An answer does not hold for the pieces that a later reading adds to its question.
    pub answered: Vec<Question>,
    /// What one unit of its drawing was taken to be.
    pub mm_per_unit: Option<f64>,
}

/// What a file says of the fabric.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct StatedFabric {
    pub width: Option<f64>,
    pub gap: f64,
    pub stock: Vec<Sheet>,
}

/// A piece that is in the file but could not be read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LostPiece {
    pub name: String,
    pub size: Option<String>,
    /// `None` if that was not read either.
    pub material: Option<String>,
    pub cause: Message,
    pub remedy: Message,
    /// The user has said that no lay needs it.
    pub is_done_without: bool,
}

/// What one file gave, before it is part of a project. Its pieces are numbered from 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Reading {
    pub style: Style,
    /// Of every length here. Only JSON and ESICUP files use another than mm.
    pub unit: Unit,
    /// What the file orders, or else one garment.
    pub order: Order,
    /// The file lays all its pieces together, whatever their materials.
    pub is_one_lay: bool,
    /// It has not been verified.
    pub marker: Option<Marker>,
}

impl LostPiece {
    pub fn new(name: &str, fault: &Error) -> Self {
        let (cause, remedy) = (fault.cause_message().clone(), fault.remedy_message().clone());
        Self { name: name.to_owned(), size: None, material: None, cause, remedy, is_done_without: false }
    }

    pub fn title(&self) -> String {
        self.size.as_ref().map_or_else(|| self.name.clone(), |size| format!("{} {size}", self.name))
    }

    pub fn error(&self) -> Error {
        ErrorKind::BadInput.error(&self.cause, &self.remedy).of_piece(self.title())
    }
}

impl Style {
    /// The materials that its pieces are cut from, each once, with those of the pieces that were lost.
    pub fn materials(&self) -> Vec<Material> {
        let of_pieces = self.pieces.iter().flat_map(|piece| &piece.cuts).map(|cut| cut.material.clone());
        let of_lost = self
            .lost
            .iter()
            .filter(|lost| !lost.is_done_without)
            .filter_map(|lost| lost.material.clone().map(Material::Named));
        let mut seen = HashSet::from([Material::All]);
        of_pieces.chain(of_lost).filter(|material| seen.insert(material.clone())).collect()
    }

    /// The warnings about the file, its lost pieces and its chosen pieces. One that several sizes share is given once.
    pub fn warnings_for(&self, is_chosen: impl Fn(&Piece) -> bool) -> Vec<Warning> {
        let mut all = self.file_warnings();
        for piece in self.pieces.iter().filter(|piece| is_chosen(piece)) {
            all.extend(piece.warnings.iter().map(|warning| warning.clone().in_file(&self.file).of_piece(&piece.name)));
        }
        drop_repeats(&mut all);
        all
    }

    /// The warnings about the file and its lost pieces.
    pub fn file_warnings(&self) -> Vec<Warning> {
        let own = self.warnings.iter().map(|warning| warning.clone().in_file(&self.file));
        own.chain(self.lost.iter().map(|lost| self.warning_of(lost))).collect()
    }

    /// A warning for each lost piece that a lay of this order and material needs, or may need.
    pub(super) fn lost_from(&self, order: &Order, material: &Material) -> Vec<Warning> {
        let needed = self
            .lost
            .iter()
            .filter(|lost| !lost.is_done_without && self.is_cut_from(lost, material) && self.is_ordered(lost, order));
        needed.map(|lost| self.warning_of(lost)).collect()
    }

    pub fn warning_of(&self, lost: &LostPiece) -> Warning {
        let text = message!["left out, as ", &lost.cause, ". ", &lost.remedy];
        let kind = if lost.is_done_without { WarningKind::Noted } else { WarningKind::PieceLost };
        kind.warning(text).in_file(&self.file).of_piece(lost.title())
    }

    /// Where neither the piece nor its other sizes tell its material, any of the style's may be it.
    fn is_cut_from(&self, lost: &LostPiece, material: &Material) -> bool {
        let namesakes = self.pieces.iter().chain(&self.retired).filter(|piece| piece.name == lost.name);
        let mut known: Vec<Material> =
            namesakes.flat_map(|piece| &piece.cuts).map(|cut| cut.material.clone()).collect();
        known.extend(lost.material.clone().map(Material::Named));
        let possible = if known.is_empty() { self.materials() } else { known };
        possible.iter().any(|wanted| material.serves_for(wanted))
    }

    /// A size is spared only if the piece was read in it: one that is lost before grading is lost in every size.
    fn is_ordered(&self, lost: &LostPiece, order: &Order) -> bool {
        let is_graded = self.pieces.iter().any(|piece| piece.size.is_some());
        let is_spared = |line: &OrderLine| {
            let was_read = self.pieces.iter().any(|piece| piece.name == lost.name && line.covers(piece));
            lost.size.is_some() && lost.size != line.size && (was_read || (is_graded && line.size.is_none()))
        };
        order.lines.iter().any(|line| line.style == self.id && line.garments > 0 && !is_spared(line))
    }

    /// A question is no longer about a piece that is deleted, or put right in what it asks. With none left it is settled.
    pub fn open_questions(&self) -> impl Iterator<Item = Cow<'_, Question>> {
        let is_all_deleted = self.pieces.is_empty() && !self.retired.is_empty();
        self.questions.iter().filter(move |_| !is_all_deleted).filter_map(|question| {
            let all = || self.pieces.iter().chain(self.retired.iter().filter(|piece| piece.corrections.is_deleted));
            let names = |is_settled: bool| -> HashSet<&String> {
                all().filter(|it| question.is_settled_for(it) == is_settled).map(|it| &it.as_read().name).collect()
            };
            let settled = names(true);
            if !question.pieces.iter().any(|name| settled.contains(name)) {
                return Some(Cow::Borrowed(question));
            }
            let (unsettled, mut rest) = (names(false), question.clone());
            rest.pieces.retain(|name| unsettled.contains(name) || !settled.contains(name));
            (!rest.pieces.is_empty()).then_some(Cow::Owned(rest))
        })
    }

    pub fn question_warnings(&self) -> impl Iterator<Item = Warning> {
        self.open_questions().map(|question| question.warning().in_file(&self.file))
    }

    /// Converts every length.
    pub(super) fn convert(&mut self, from: Unit, to: Unit) -> Result<(), Error> {
        self.scale(|length| from.convert(length, to))
    }

    fn scale(&mut self, scaled: impl Fn(f64) -> f64) -> Result<(), Error> {
        let factor = scaled(1.0);
        for at in self.questions.iter_mut().chain(&mut self.answered).flat_map(|question| &mut question.lines).flatten()
        {
            *at = *at * factor;
        }
        for piece in self.pieces.iter_mut().chain(&mut self.retired) {
            let fault = |fault| piece.error(ErrorKind::BadInput, fault, "Check the file's unit");
            *piece = piece.scaled(factor).map_err(fault)?;
        }
        self.stated.width = self.stated.width.map(&scaled);
        self.stated.gap = scaled(self.stated.gap);
        self.stated.stock = self.stated.stock.iter().map(|sheet| sheet.scaled(factor)).collect::<Result<_, _>>()?;
        Ok(())
    }

    /// Says that the file states another value for a rule than the one that is used.
    pub(super) fn disagreement(
        &self,
        rule: &str,
        stated: Length,
        used: Length,
        material: &Material,
    ) -> Option<Warning> {
        let differs = (stated.value - used.value).abs() > 1e-9 * stated.value.max(used.value);
        let for_material = material.name().map_or(String::new(), |name| format!(" for material {name}"));
        let text = message![
            format!("its {rule} is "),
            stated,
            ", but ",
            used,
            format!(" is used{for_material} unless you set another")
        ];
        differs.then(|| WarningKind::Doubtful.warning(text).in_file(&self.file))
    }
}

impl Reading {
    /// Numbers the pieces, and orders one garment of them, in the sample size or else the first.
    pub fn order_one_garment(&mut self, sample_size: Option<&str>) {
        for (number, piece) in (0..).zip(&mut self.style.pieces) {
            piece.id = PieceId(number);
        }
        self.order = Order::one_garment(&self.style.pieces, sample_size);
    }

    /// Numbers the pieces, and orders each size once, as a file that is a whole job means it.
    pub fn order_every_size(&mut self) {
        self.order_one_garment(None);
        for line in &mut self.order.lines {
            line.garments = 1;
        }
    }

    /// Numbers these further pieces, and gives the order a line for each size that corrections have brought.
    pub fn add_pieces(&mut self, further: Vec<Piece>) {
        let first = self.style.pieces.len() as u32;
        self.style.pieces.extend((first..).zip(further).map(|(number, piece)| Piece { id: PieceId(number), ..piece }));
        for piece in &self.style.pieces {
            if !self.order.lines.iter().any(|line| line.covers(piece)) {
                self.order.lines.push(OrderLine { style: piece.style, size: piece.size.clone(), garments: 1 });
            }
        }
    }

    /// Names the file on all that came from it.
    pub fn name_file(&mut self, file: &str) {
        file.clone_into(&mut self.style.file);
        for piece in &mut self.style.pieces {
            file.clone_into(&mut piece.file);
        }
    }

    /// Gives the style its id, and each piece the one that `id_of` makes of its number in the file.
    pub(super) fn renumber(&mut self, style: StyleId, id_of: impl Fn(PieceId) -> PieceId) {
        self.style.id = style;
        for piece in &mut self.style.pieces {
            (piece.style, piece.id) = (style, id_of(piece.id));
        }
        for line in &mut self.order.lines {
            line.style = style;
        }
        for placement in self.marker.iter_mut().flat_map(|marker| &mut marker.placements) {
            placement.copy.piece = id_of(placement.copy.piece);
        }
    }

    /// Takes its numbers as so many millimetres each, and puts it in millimetres.
    pub fn rescale(&mut self, mm_per_unit: f64) -> Result<(), Error> {
        self.style.scale(|length| length * mm_per_unit)?;
        self.marker = self.marker.take().map(|marker| marker.scaled(mm_per_unit));
        (self.unit, self.style.unit_assumed) = (Unit::Mm, false);
        Ok(())
    }

    pub fn convert_to(&mut self, unit: Unit) -> Result<(), Error> {
        if self.unit != unit {
            self.style.convert(self.unit, unit)?;
            self.marker = self.marker.take().map(|marker| marker.scaled(self.unit.convert(1.0, unit)));
            self.unit = unit;
        }
        Ok(())
    }
}
