//! The unit of a drawing, and whether its pieces come out at a believable size.

use crate::model::{Control, ImportOptions, Length, Message, Style, Unit, Warning, WarningKind, message};

/// The longest piece of nearly any sewn product lies in this range. A stated unit is given more credit.
const LIKELY_MM: std::ops::RangeInclusive<f64> = 150.0..=4000.0;
const POSSIBLE_MM: std::ops::RangeInclusive<f64> = 20.0..=6000.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scale {
    pub mm_per_unit: f64,
    pub assumed: bool,
    warning: Option<Warning>,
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
        Some(Self { mm_per_unit, assumed: false, warning })
    }

    /// `guess` completes "so ... was assumed".
    pub fn assumed(mm_per_unit: f64, guess: &str) -> Self {
        let text = message![
            format!("it states no unit, so {guess} was assumed; choose another with "),
            Control::DrawnIn(None)
        ];
        Self { mm_per_unit, assumed: true, warning: Some(WarningKind::Assumed.warning(text)) }
    }

    /// Tells the style, which is in millimetres, what was assumed and what looks wrong.
    pub fn report(&self, style: &mut Style) {
        (style.unit_assumed, style.mm_per_unit) = (self.assumed, Some(self.mm_per_unit));
        let warnings: Vec<_> = self.warning.iter().cloned().chain(self.doubt(style)).collect();
        style.warnings.splice(0..0, warnings);
    }

    fn doubt(&self, style: &Style) -> Option<Warning> {
        let sizes = style.pieces.iter().map(|piece| piece.outline.bounds().size());
        let longest = sizes.map(|size| size.x.max(size.y)).reduce(f64::max)?;
        let believable = if self.assumed { LIKELY_MM } else { POSSIBLE_MM };
        if believable.contains(&longest) {
            return None;
        }
        let others = Unit::ALL.into_iter().map(|unit| (unit, longest / self.mm_per_unit * unit.in_mm()));
        let likelier = others.filter(|(_, length)| LIKELY_MM.contains(length));
        let hint = |(unit, length)| message!["; with ", Control::DrawnIn(Some(unit)), " it is ", Length::mm(length)];
        let hints: Message = likelier.map(hint).collect();
        let verdict = if longest < *LIKELY_MM.start() { "small" } else { "large" };
        let verdict = format!(", which is very {verdict} for a pattern");
        Some(WarningKind::Doubtful.warning(message!["its longest piece is ", Length::mm(longest), verdict, hints]))
    }
}
