//! The ways in which a piece may be turned.

use std::fmt;
use std::str::FromStr;

use super::{Error, ErrorKind, trimmed, within};
use crate::geometry::angle_between;

/// How far an angle may lie from an allowed one and still count as it. Files round their angles.
const ANGLE_TOLERANCE_DEG: f64 = 1e-4;

/// Which ways along and across the fabric a piece's grain may point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// All pieces the same way, for a nap or a one-way print.
    OneWay,
    /// Either way along the fabric.
    TwoWay,
    /// The pieces of each garment one way; garments may oppose each other.
    PerGarment,
    /// Along or across the fabric.
    FourWay,
    /// At any angle.
    Free,
}

/// `None` leaves the matter to the fabric's rule, and there to the pattern file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct TurnRules {
    pub direction: Option<Direction>,
    /// Whether a piece may be turned over about its grain, which changes its hand.
    pub flip: Option<bool>,
    /// How far the grain may lie off an allowed direction, to either side.
    pub tilt_deg: Option<f64>,
}

impl Direction {
    pub(crate) const ALL: [Self; 5] = [Self::OneWay, Self::TwoWay, Self::PerGarment, Self::FourWay, Self::Free];

    /// As flags and reports write it.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::OneWay => "one-way",
            Self::TwoWay => "two-way",
            Self::PerGarment => "per-garment",
            Self::FourWay => "four-way",
            Self::Free => "free",
        }
    }

    pub(super) fn rotations(self) -> Rotations {
        match self {
            Self::OneWay => Rotations::Listed(vec![0.0]),
            Self::TwoWay | Self::PerGarment => Rotations::two_way(),
            Self::FourWay => Rotations::Step(90.0),
            Self::Free => Rotations::Free,
        }
    }
}

impl TurnRules {
    pub const MOST_TILT_DEG: f64 = 30.0;

    /// These rules where they are set, else `general`.
    pub fn over(self, general: Self) -> Self {
        Self {
            direction: self.direction.or(general.direction),
            flip: self.flip.or(general.flip),
            tilt_deg: self.tilt_deg.or(general.tilt_deg),
        }
    }

    pub fn check(self) -> Result<(), Error> {
        within("tilt", self.tilt_deg.unwrap_or(0.0), 0.0..=Self::MOST_TILT_DEG)
    }
}

/// The angles, counter-clockwise in degrees, by which a piece may be turned from lying on grain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rotations {
    /// Just these.
    Listed(Vec<f64>),
    /// Every multiple of this angle below a full turn.
    Step(f64),
    /// Any angle.
    Free,
}

impl Rotations {
    /// The finest step that may be asked for.
    pub(crate) const FINEST_STEP_DEG: f64 = 0.1;

    /// Along the grain, either way round: the usual rule for cloth with no nap.
    pub(crate) fn two_way() -> Self {
        Self::Listed(vec![0.0, 180.0])
    }

    /// Every allowed angle, or `None` for free rotation.
    pub(crate) fn angles(&self) -> Option<Vec<f64>> {
        match self {
            Self::Listed(angles) if angles.is_empty() => Some(vec![0.0]),
            Self::Listed(angles) => Some(angles.clone()),
            Self::Step(step) => {
                let count = (360.0 / step).round().clamp(1.0, 360.0 / Self::FINEST_STEP_DEG);
                Some((0..count as usize).map(|k| k as f64 * step).collect())
            }
            Self::Free => None,
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let are_angles = match self {
            Self::Listed(angles) => angles.iter().all(|angle| angle.is_finite()),
            Self::Step(step) => (Self::FINEST_STEP_DEG..=360.0).contains(step),
            Self::Free => true,
        };
        if are_angles {
            return Ok(());
        }
        let remedy = format!("Give numbers, or a step from {} to 360 degrees", Self::FINEST_STEP_DEG);
        Err(ErrorKind::BadValue.error("the rotations are no angles", remedy))
    }

    fn allows(&self, angle_deg: f64, tilt_deg: f64) -> bool {
        let is_near = |&allowed: &f64| angle_between(allowed, angle_deg) <= tilt_deg + ANGLE_TOLERANCE_DEG;
        self.angles().is_none_or(|angles| angles.iter().any(is_near))
    }
}

impl FromStr for Rotations {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let angle = |word: &str| {
            (word.trim().parse::<f64>().ok().filter(|angle| angle.is_finite()))
                .ok_or_else(|| format!("{word:?} is not an angle; write 0,180 or step:45 or free"))
        };
        let text = text.trim().to_lowercase();
        if text == "free" {
            Ok(Self::Free)
        } else if let Some(step) = text.strip_prefix("step:") {
            let step = angle(step)?;
            ((Self::FINEST_STEP_DEG..=360.0).contains(&step).then_some(Self::Step(step)))
                .ok_or_else(|| format!("the step must be from {} to 360 degrees", Self::FINEST_STEP_DEG))
        } else {
            text.split(',').map(angle).collect::<Result<_, _>>().map(Self::Listed)
        }
    }
}

impl fmt::Display for Rotations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Listed(angles) => {
                f.write_str(&angles.iter().map(|&angle| trimmed(angle, 6)).collect::<Vec<_>>().join(","))
            }
            Self::Step(step) => write!(f, "step:{}", trimmed(*step, 6)),
            Self::Free => f.write_str("free"),
        }
    }
}

/// The ways in which a piece may lie.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Turning {
    pub rotations: Rotations,
    /// Axes about which the piece may be flipped before it is turned.
    pub reflection_axes_deg: Vec<f64>,
    /// How far it may lie to either side of an allowed angle.
    pub tilt_deg: f64,
}

impl From<Rotations> for Turning {
    fn from(rotations: Rotations) -> Self {
        Self { rotations, reflection_axes_deg: Vec::new(), tilt_deg: 0.0 }
    }
}

impl Turning {
    /// Whether the piece as cut may have its y negated (if `flipped`) and then be turned by `angle_deg`.
    pub fn allows(&self, flipped: bool, angle_deg: f64) -> bool {
        if flipped {
            self.reflection_axes_deg.iter().any(|axis| self.rotations.allows(angle_deg - 2.0 * axis, self.tilt_deg))
        } else {
            self.rotations.allows(angle_deg, self.tilt_deg)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parses_the_three_forms() {
        assert_eq!("0, 180".parse(), Ok(Rotations::two_way()));
        assert_eq!("step:90".parse::<Rotations>().unwrap().angles().unwrap(), [0., 90., 180., 270.]);
        assert_eq!("FREE".parse(), Ok(Rotations::Free));
        for bad in ["", "step:0", "step:-5", "nan", "0;180"] {
            assert!(bad.parse::<Rotations>().is_err(), "{bad}");
        }
    }

    #[test]
    fn a_flip_about_an_axis_adds_twice_its_angle() {
        let turning =
            Turning { rotations: Rotations::Listed(vec![0.0]), reflection_axes_deg: vec![90.0], tilt_deg: 0.0 };
        assert!(turning.allows(false, 360.0) && turning.allows(true, 180.0));
        assert!(!turning.allows(true, 0.0) && !turning.allows(false, 180.0));
    }
}
