use std::str::FromStr;

use super::{Unit, trimmed};

const MM_IN_AN_INCH: f64 = 25.4;
/// A point, and a pixel as CSS has it.
const PARTS_OF_AN_INCH: [(&str, f64); 2] = [("pt", 72.0), ("px", 96.0)];

/// How long one unit of a drawing is, as the user writes it: `cm`, `pt`, `px`, `90dpi`, or a number of millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DrawingUnit {
    pub mm: f64,
}

impl DrawingUnit {
    pub const RANGE_MM: std::ops::RangeInclusive<f64> = 1e-6..=1e6;
}

impl FromStr for DrawingUnit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        let number = |text: &str| text.trim().replace(',', ".").parse::<f64>().ok();
        let named = PARTS_OF_AN_INCH.iter().find(|(name, _)| *name == text).map(|(_, parts)| *parts);
        let resolution = text.strip_suffix("dpi").or(text.strip_prefix("px@")).and_then(number);
        let of_inch = named.or(resolution).map(|parts| MM_IN_AN_INCH / parts);
        let mm = text.parse::<Unit>().ok().map(Unit::in_mm).or(of_inch).or(number(&text));
        mm.filter(|mm| Self::RANGE_MM.contains(mm)).map(|mm| Self { mm }).ok_or_else(|| {
            "write mm, cm, in, pt, px, a resolution like 90dpi, or the millimetres in one unit, like 0.025".to_owned()
        })
    }
}

impl std::fmt::Display for DrawingUnit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (parts, is_near) = (MM_IN_AN_INCH / self.mm, |a: f64, b: f64| (a / b - 1.0).abs() < 1e-9);
        if let Some(unit) = Unit::ALL.into_iter().find(|unit| is_near(unit.in_mm(), self.mm)) {
            write!(f, "{unit}")
        } else if let Some((name, _)) = PARTS_OF_AN_INCH.iter().find(|(_, known)| is_near(*known, parts)) {
            write!(f, "{name}")
        } else if parts < 1000.0 && is_near(parts.round(), parts) {
            write!(f, "{}dpi", parts.round())
        } else {
            write!(f, "{}", trimmed(self.mm, 9))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::DrawingUnit;

    #[test]
    fn every_way_of_writing_one_is_read_and_written_back() {
        for (text, mm) in
            [("cm", 10.0), ("pt", 25.4 / 72.0), ("px", 25.4 / 96.0), ("90dpi", 25.4 / 90.0), ("0.025", 0.025)]
        {
            assert_eq!((text.parse(), DrawingUnit { mm }.to_string().as_str()), (Ok(DrawingUnit { mm }), text));
        }
        for text in ["0", "-1", "0dpi", "NaN", "furlong", ""] {
            assert!(text.parse::<DrawingUnit>().is_err(), "{text}");
        }
    }
}
