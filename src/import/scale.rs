//! The unit of a drawing, and whether its pieces come out at a believable size.

use super::lines;
use crate::geometry::Point;
use crate::model::{
    Choice, Control, ImportOptions, Length, Message, Piece, Question, QuestionKind, Style, Unit, Warning, WarningKind,
    message,
};

/// The longest piece of nearly any sewn product lies in this range. A stated unit is given more credit.
const LIKELY_MM: std::ops::RangeInclusive<f64> = 150.0..=4000.0;
const LONGEST_STATED_MM: f64 = 6000.0;
/// Up to this many units, a piece that was taken to be in millimetres is as likely to be in centimetres.
const LONGEST_IN_CM: f64 = 180.0;
/// The share by which a test square may be off.
const SQUARE_TOLERANCE: f64 = 0.01;

/// A square whose side the drawing states.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct TestSquare {
    pub stated_mm: f64,
    pub drawn_mm: f64,
    pub line: Vec<Point>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scale {
    pub mm_per_unit: f64,
    pub assumed: bool,
    /// By the user, so nothing is asked.
    chosen: bool,
    warning: Option<Warning>,
    /// Other units that are as likely as the assumed one, in millimetres and in words.
    rivals: Vec<(f64, String)>,
    test_square: Option<TestSquare>,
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
        Some(Self { mm_per_unit, assumed: false, chosen, warning, rivals: Vec::new(), test_square: None })
    }

    /// `guess` completes "so ... was assumed".
    pub fn assumed(mm_per_unit: f64, guess: &str) -> Self {
        let text = message![
            format!("it states no unit, so {guess} was assumed; choose another with "),
            Control::DrawnIn(None)
        ];
        let warning = Some(WarningKind::Noted.warning(text));
        Self { mm_per_unit, assumed: true, chosen: false, warning, rivals: Vec::new(), test_square: None }
    }

    pub fn rivalled_by(self, rivals: Vec<(f64, String)>) -> Self {
        Self { rivals, ..self }
    }

    pub fn checked_by(self, test_square: Option<TestSquare>) -> Self {
        Self { test_square, ..self }
    }

    /// Tells the style, which is in millimetres, what was assumed, and asks about what looks wrong.
    pub fn report(&self, style: &mut Style) {
        (style.unit_assumed, style.mm_per_unit) = (self.assumed, Some(self.mm_per_unit));
        style.warnings.splice(0..0, self.warning.clone());
        match self.question(style) {
            Some(question) if self.chosen => style.warnings.push(WarningKind::Noted.warning(question.text)),
            Some(question) => style.questions.insert(0, question),
            None => {}
        }
    }

    fn question(&self, style: &Style) -> Option<Question> {
        let asking = |text: Message| {
            Question::new(QuestionKind::Scale, text)
                .answered_by(Choice::MmPerUnit(self.mm_per_unit), "The size is right")
        };
        if let Some(TestSquare { stated_mm, drawn_mm, line }) = &self.test_square {
            let text = message![
                "its test square should measure ",
                Length::mm(*stated_mm),
                ", but measures ",
                Length::mm(*drawn_mm)
            ];
            let mended = Choice::MmPerUnit(self.mm_per_unit * stated_mm / drawn_mm);
            let question = asking(text).answered_by(mended, "Scale it by the test square").showing(line.clone());
            return ((drawn_mm / stated_mm - 1.0).abs() > SQUARE_TOLERANCE).then_some(question);
        }

        let length = |piece: &Piece| piece.outline.bounds().size().x.max(piece.outline.bounds().size().y);
        let piece = style.pieces.iter().max_by(|a, b| length(a).total_cmp(&length(b)))?;
        let longest = length(piece);
        let verdict = match () {
            () if longest < *LIKELY_MM.start() => ", which is very small for a pattern",
            () if longest > if self.assumed { *LIKELY_MM.end() } else { LONGEST_STATED_MM } => {
                ", which is very large for a pattern"
            }
            () if !self.rivals.is_empty() || self.assumed && self.mm_per_unit == 1.0 && longest <= LONGEST_IN_CM => {
                ", by a unit that is only a guess"
            }
            () => return None,
        };
        let units = Unit::ALL.into_iter().map(|unit| (unit.in_mm(), format!("It is drawn in {unit}")));
        let further = [(25.4 / 72.0, "points"), (1000.0, "metres"), (0.1, "tenths of a mm")];
        let further = further.into_iter().map(|(mm, unit)| (mm, format!("It is drawn in {unit}")));
        let mut question = asking(message!["its longest piece is ", Length::mm(longest), verdict]);
        let mut offered = vec![self.mm_per_unit];
        for (mm, text) in self.rivals.iter().cloned().chain(units).chain(further) {
            let then = longest / self.mm_per_unit * mm;
            if LIKELY_MM.contains(&then) && offered.iter().all(|known| (known / mm - 1.0).abs() > 1e-6) {
                offered.push(mm);
                question = question.answered_by(
                    Choice::MmPerUnit(mm),
                    format!("{text}, so that piece is {}", Unit::Mm.show(then.round())),
                );
            }
        }
        Some(question.showing(lines::closed(piece.outline.points().to_vec())))
    }
}
