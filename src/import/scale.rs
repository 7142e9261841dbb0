//! The unit of a drawing, and whether its pieces come out at a believable size.

use super::lines;
use crate::geometry::Point;
use crate::model::{
    Choice, Control, ImportOptions, Length, Message, Piece, Question, QuestionKind, Style, Unit, Warning, WarningKind,
    message,
};

/// The longest piece of nearly any sewn product lies in this range. A stated unit is given more credit.
const LIKELY_MM: std::ops::RangeInclusive<f64> = 150.0..=4000.0;
const POSSIBLE_MM: std::ops::RangeInclusive<f64> = 30.0..=6000.0;
/// Up to this many units, a piece that was taken to be in millimetres is as likely to be in centimetres.
const LONGEST_IN_CM: f64 = 180.0;
/// The share by which a test square may be off.
const SQUARE_TOLERANCE: f64 = 0.01;
const UNITS: [(f64, &str); 6] =
    [(1.0, "mm"), (10.0, "cm"), (25.4, "inches"), (25.4 / 72.0, "points"), (1000.0, "metres"), (0.1, "tenths of a mm")];
const LONGEST_BODY_MM: f64 = 1500.0;
/// The length that a part of a garment seldom exceeds, and its names. A "front pocket" is a pocket.
const PARTS: [(f64, &str); 4] = [
    (500.0, "pocket cuff tasche manschette poche poignet bolsillo puño bolso punho tasca polsino карман манжета"),
    (900.0, "collar yoke kragen passe col cuello canesú gola colletto воротник кокетка"),
    (1000.0, "sleeve ärmel manche manga manica рукав"),
    (
        LONGEST_BODY_MM,
        "front back vorderteil rückenteil devant dos delantero espalda frente costas davanti dietro полочка спинка",
    ),
];

/// What a drawing says of its own scale.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum ScaleCheck {
    /// A square or a line whose length is stated.
    Measure { figure: &'static str, stated_mm: f64, drawn_mm: f64, line: Vec<Point> },
    /// The 2 of "Scale 1:2".
    Reduction(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scale {
    pub mm_per_unit: f64,
    pub assumed: bool,
    /// By the user, so only grave doubts are asked.
    chosen: bool,
    warning: Option<Warning>,
    /// Other units that are as likely as the assumed one, in millimetres and in words.
    rivals: Vec<(f64, String)>,
    check: Option<ScaleCheck>,
}

impl Scale {
    /// The user's unit, else the stated one; `None` if there is neither.
    pub fn known(stated_mm: Option<f64>, options: &ImportOptions) -> Option<Self> {
        let mm_per_unit = options.chosen_mm_per_unit().or(stated_mm)?;
        let overridden = stated_mm.filter(|stated| (stated / mm_per_unit - 1.0).abs() > 1e-4);
        let warning = overridden.map(|stated| {
            let chosen = match options.unit.filter(|_| options.mm_per_unit.is_none()) {
                Some(unit) => Control::DrawnIn(Some(unit)).into(),
                None => Message::from(format!("a unit of {}", Unit::Mm.show(mm_per_unit))),
            };
            WarningKind::Noted.warning(message![
                "it states a unit of ",
                Unit::Mm.show(stated),
                ", but was read with ",
                chosen
            ])
        });
        let chosen = options.chosen_mm_per_unit().is_some();
        Some(Self { mm_per_unit, assumed: false, chosen, warning, rivals: Vec::new(), check: None })
    }

    /// `guess` completes "so ... was assumed".
    pub fn assumed(mm_per_unit: f64, guess: &str) -> Self {
        let text = message![
            format!("it states no unit, so {guess} was assumed; choose another with "),
            Control::DrawnIn(None)
        ];
        let warning = Some(WarningKind::Noted.warning(text));
        Self { mm_per_unit, assumed: true, chosen: false, warning, rivals: Vec::new(), check: None }
    }

    pub fn rivalled_by(self, rivals: Vec<(f64, String)>) -> Self {
        Self { rivals, ..self }
    }

    pub fn checked_by(self, check: Option<ScaleCheck>) -> Self {
        Self { check, ..self }
    }

    /// Tells the style, which is in millimetres, what was assumed, and asks about what looks wrong.
    pub fn report(&self, style: &mut Style) {
        (style.unit_assumed, style.mm_per_unit) = (self.assumed, Some(self.mm_per_unit));
        style.warnings.splice(0..0, self.warning.clone());
        let Some(piece) = style.pieces.iter().max_by(|a, b| length(a).total_cmp(&length(b))) else { return };
        let question = match &self.check {
            Some(ScaleCheck::Measure { figure, stated_mm, drawn_mm, line }) => {
                self.about_measure(figure, *stated_mm, *drawn_mm).map(|question| question.showing(line.clone()))
            }
            _ => self.about_reduction(length(piece)).or_else(|| self.about_size(piece, &style.pieces)),
        };
        match question {
            // One that the first answer would settle by choosing this very unit is settled already.
            Some(question) if self.chosen && question.words().next().is_none() => {
                style.warnings.push(WarningKind::Noted.warning(question.text));
            }
            Some(question) => style.questions.insert(0, question),
            None => {}
        }
    }

    fn about_measure(&self, figure: &str, stated_mm: f64, drawn_mm: f64) -> Option<Question> {
        let text = message![
            format!("its {figure} should measure "),
            Length::mm(stated_mm),
            ", but measures ",
            Length::mm(drawn_mm)
        ];
        let mended = Choice::MmPerUnit(self.mm_per_unit * stated_mm / drawn_mm);
        let question = self.asking(text, true).answered_by(mended, format!("Scale it by the {figure}"));
        ((drawn_mm / stated_mm - 1.0).abs() > SQUARE_TOLERANCE).then_some(question)
    }

    /// A drawing at full size may state the ratio that it is printed at, so the enlarged size must be a likely one.
    fn about_reduction(&self, longest: f64) -> Option<Question> {
        let Some(ScaleCheck::Reduction(times)) = self.check else { return None };
        let text =
            message![format!("it says that its scale is 1:{times}, and its longest piece is "), Length::mm(longest)];
        let enlarge = message!["Enlarge it, so that piece is ", Length::mm((longest * times).round())];
        let question = self.asking(text, false).answered_by(Choice::MmPerUnit(self.mm_per_unit * times), enlarge);
        (!self.chosen && times > 1.0 && LIKELY_MM.contains(&(longest * times))).then_some(question)
    }

    fn about_size(&self, piece: &Piece, all: &[Piece]) -> Option<Question> {
        let longest = length(piece);
        let verdict = match () {
            () if longest < *LIKELY_MM.start() => ", which is very small for a pattern",
            () if longest > if self.assumed { *LIKELY_MM.end() } else { *POSSIBLE_MM.end() } => {
                ", which is very large for a pattern"
            }
            () if self.has_outsize_parts(all) => ", and its pieces are very large for a garment",
            () if !self.rivals.is_empty() || self.assumed && self.mm_per_unit == 1.0 && longest <= LONGEST_IN_CM => {
                ", by a unit that is only a guess"
            }
            () => return None,
        };
        let units = UNITS.into_iter().map(|(mm, unit)| (mm, format!("It is drawn in {unit}")));
        let text = message!["its longest piece is ", Length::mm(longest), verdict];
        let mut question = self.asking(text, !POSSIBLE_MM.contains(&longest));
        let mut offered = vec![self.mm_per_unit];
        for (mm, text) in self.rivals.iter().cloned().chain(units) {
            let then = longest / self.mm_per_unit * mm;
            if LIKELY_MM.contains(&then) && offered.iter().all(|known| (known / mm - 1.0).abs() > 1e-6) {
                offered.push(mm);
                question = question.answered_by(
                    Choice::MmPerUnit(mm),
                    message![text, ", so that piece is ", Length::mm(then.round())],
                );
            }
        }
        Some(question.showing(lines::closed(piece.outline.points().to_vec())))
    }

    /// A grave doubt is asked in a chosen unit too, so only a word can dismiss it.
    fn asking(&self, text: Message, is_grave: bool) -> Question {
        let choice = if is_grave { Choice::Word("right".into()) } else { Choice::MmPerUnit(self.mm_per_unit) };
        Question::new(QuestionKind::Scale, text).answered_by(choice, "The size is right")
    }

    /// Size alone cannot tell a garment in the wrong unit from a sail, but its pieces' names can. A gown has a long
    /// front and back, so those alone do not overrule a stated unit.
    fn has_outsize_parts(&self, pieces: &[Piece]) -> bool {
        let limit = |piece: &Piece| {
            let name = piece.name.to_lowercase();
            let is_named = |word: &str| name.split(|c: char| !c.is_alphabetic()).any(|own| own == word);
            PARTS.iter().find(|(_, words)| words.split(' ').any(is_named)).map(|(limit, _)| (*limit, length(piece)))
        };
        let parts: Vec<(f64, f64)> = pieces.iter().filter_map(limit).collect();
        let outsize: Vec<f64> =
            parts.iter().filter(|(limit, length)| length > limit).map(|(limit, _)| *limit).collect();
        outsize.len() >= 2
            && 3 * outsize.len() > 2 * parts.len()
            && (self.assumed || outsize.iter().any(|&limit| limit < LONGEST_BODY_MM))
    }
}

fn length(piece: &Piece) -> f64 {
    piece.outline.bounds().size().x.max(piece.outline.bounds().size().y)
}
