use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::trimmed;
use crate::geometry::angle_between;

/// How far an angle may lie from an allowed one and still count as it. Files round their angles.
const ANGLE_TOLERANCE_DEG: f64 = 1e-4;

/// The angles, counter-clockwise in degrees, by which a piece may be turned from lying on grain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Rotations {
    Listed(Vec<f64>),
    /// Every multiple of this angle below a full turn.
    Step(f64),
    Free,
}

impl Rotations {
    /// The finest step that may be asked for.
    pub const FINEST_STEP_DEG: f64 = 0.1;

    /// Along the grain, either way round: the usual rule for cloth with no nap.
    pub fn two_way() -> Self {
        Self::Listed(vec![0.0, 180.0])
    }

    /// Every allowed angle, or `None` for free rotation.
    pub fn angles(&self) -> Option<Vec<f64>> {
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Turning {
    pub rotations: Rotations,
    /// Axes about which the piece may be flipped before it is turned.
    pub reflection_axes_deg: Vec<f64>,
    /// How far it may lie to either side of an allowed angle.
    #[serde(default)]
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
