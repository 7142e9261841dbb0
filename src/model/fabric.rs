use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Error, MM_IN_A_YARD, TurnRules, Unit, within};
use crate::geometry::{Bounds, Outline, Point, Pose, point};

/// The fabric's width where no file states one.
pub(crate) const DEFAULT_WIDTH_MM: f64 = 1500.0;
const DEFAULT_MATCH_TOLERANCE_MM: f64 = 1.0;

/// The cloth, and the rules that hold for every piece on it. Places are in the marker's coordinates.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Fabric {
    /// From selvedge to selvedge, also when it is laid folded.
    pub width: f64,
    /// The width is the default, which neither a file nor the user has confirmed.
    pub width_assumed: bool,
    /// The least distance between two pieces. It does not apply at the fabric's edges.
    pub gap: f64,
    /// Kept clear along each edge, but not along a fold.
    pub selvedge: f64,
    /// Kept clear at each end, and counted in the marker's length.
    pub end_allowance: f64,
    pub turns: TurnRules,
    /// The shares of its length (x) and width (y) that the cloth will lose. Pieces are cut larger to make up for it.
    pub shrinkage: Point,
    /// Stripes that follow one another along the length, and across the width. A plaid has both.
    pub repeat_along: Option<Repeat>,
    pub repeat_across: Option<Repeat>,
    /// How far a match point may miss; `None` for a millimetre.
    pub match_tolerance: Option<f64>,
    /// Zones that no piece may enter.
    pub flaws: Vec<Outline>,
    /// Doubled lengthwise, with the fold at y = 0. Each cut then gives a piece and its mirror image.
    pub folded: bool,
    /// The length of the table, or of the cloth in hand.
    pub greatest_length: Option<f64>,
    pub price: Option<Price>,
}

/// Lines at `offset` plus every multiple of `period`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Repeat {
    pub period: f64,
    pub offset: f64,
}

/// In any currency.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Price {
    PerMetre(f64),
    PerYard(f64),
}

impl Fabric {
    /// Plain cloth of the default width.
    pub fn assumed(unit: Unit) -> Self {
        Self { width: Unit::Mm.convert(DEFAULT_WIDTH_MM, unit), width_assumed: true, ..Self::default() }
    }

    /// The width as it lies on the table.
    pub fn marker_width(&self) -> f64 {
        if self.folded { self.width / 2.0 } else { self.width }
    }

    /// Where pieces may lie on a marker of this length.
    pub fn usable(&self, length: f64) -> Bounds {
        Bounds {
            min: point(self.end_allowance, if self.folded { 0.0 } else { self.selvedge }),
            max: point(length - self.end_allowance, self.marker_width() - self.selvedge),
        }
    }

    /// The factors along x and y by which pieces are cut larger than drawn.
    pub fn stretch(&self) -> Point {
        point(1.0 / (1.0 - self.shrinkage.x), 1.0 / (1.0 - self.shrinkage.y))
    }

    /// Where a point of a piece as drawn is cut: turned, stretched along the fabric's axes, then translated.
    pub fn laid(&self, pose: Pose, drawn: Point) -> Point {
        let (turned, stretch) = (pose.orientation().apply(drawn), self.stretch());
        point(turned.x * stretch.x, turned.y * stretch.y) + pose.translation
    }

    pub fn match_tolerance(&self, unit: Unit) -> f64 {
        self.match_tolerance.unwrap_or(Unit::Mm.convert(DEFAULT_MATCH_TOLERANCE_MM, unit))
    }

    /// With every length multiplied by `factor`, as when the job changes its unit.
    pub fn scaled(&self, factor: f64) -> Result<Self, Error> {
        let repeat = |repeat: Repeat| Repeat { period: repeat.period * factor, offset: repeat.offset * factor };
        let flaws = self.flaws.iter().map(|flaw| flaw.scaled(factor)).collect::<Result<_, _>>();
        Ok(Self {
            width: self.width * factor,
            gap: self.gap * factor,
            selvedge: self.selvedge * factor,
            end_allowance: self.end_allowance * factor,
            repeat_along: self.repeat_along.map(repeat),
            repeat_across: self.repeat_across.map(repeat),
            match_tolerance: self.match_tolerance.map(|tolerance| tolerance * factor),
            flaws: flaws
                .map_err(|fault| Error::new(format!("a flaw cannot be converted: {fault}"), "Draw it again"))?,
            greatest_length: self.greatest_length.map(|length| length * factor),
            ..self.clone()
        })
    }

    /// Refuses a value that makes no sense on its own.
    pub fn check(&self) -> Result<(), Error> {
        if !(1e-6..=1e9).contains(&self.width) {
            return Err(Error::new(
                format!("the fabric's width is {}", self.width),
                "Give a width above zero and below 1e9",
            ));
        }
        let (width, far) = (self.width, 400.0 * self.width);
        within("gap", self.gap, 0.0..=width)?;
        within("selvedge", self.selvedge, 0.0..=width)?;
        within("end allowance", self.end_allowance, 0.0..=far)?;
        within("shrinkage in length, in percent,", 100.0 * self.shrinkage.x, -50.0..=50.0)?;
        within("shrinkage in width, in percent,", 100.0 * self.shrinkage.y, -50.0..=50.0)?;
        for repeat in self.repeat_along.iter().chain(&self.repeat_across) {
            within("repeat", repeat.period, width / 10_000.0..=10.0 * width)?;
            within("repeat's offset", repeat.offset, -far..=far)?;
        }
        self.match_tolerance
            .map_or(Ok(()), |tolerance| within("match tolerance", tolerance, width / 16_000.0..=width))?;
        for Bounds { min, max } in self.flaws.iter().map(Outline::bounds) {
            [min.x, min.y, max.x, max.y]
                .into_iter()
                .try_for_each(|place| within("place of a flaw", place, -far..=far))?;
        }
        within("greatest length", self.greatest_length.unwrap_or(0.0), 0.0..=1e12)?;
        within("price", self.price.map_or(0.0, |price| price.of(1000.0)), 0.0..=1e12)?;
        if self.usable(0.0).size().y < width / 1000.0 {
            return Err(Error::new("the selvedge leaves none of the fabric's width", "Lower the selvedge"));
        }
        self.turns.check()
    }
}

impl Repeat {
    /// The shortest move, forward or back, that takes `place` onto a line.
    pub fn way_from(self, place: f64) -> f64 {
        (self.offset - place + self.period / 2.0).rem_euclid(self.period) - self.period / 2.0
    }
}

impl Price {
    /// The cost of so many millimetres.
    pub fn of(self, length_mm: f64) -> f64 {
        match self {
            Self::PerMetre(amount) => amount * length_mm / 1000.0,
            Self::PerYard(amount) => amount * length_mm / MM_IN_A_YARD,
        }
    }
}

impl FromStr for Price {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (amount, length) = text.split_once('/').unwrap_or((text, ""));
        let amount = amount.trim().replace(',', ".").parse().ok().filter(|amount| (0.0..1e9).contains(amount));
        match (amount, length.trim().to_lowercase().as_str()) {
            (Some(amount), "m" | "metre" | "meter") => Ok(Self::PerMetre(amount)),
            (Some(amount), "yd" | "yard") => Ok(Self::PerYard(amount)),
            _ => Err("write a price like 12.50/m or 11/yd".to_owned()),
        }
    }
}
