//! Restricts a variant's position along one axis, for pins, the fold and the fabric's repeat.

use crate::geometry::{Pose, angle_between};

/// Copies that are matched only to one another along an axis, so that their repeat's lines may lie anywhere.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PhaseGroup {
    pub axis: usize,
    pub copies: Vec<usize>,
    pub forward_deg: f64,
}

impl PhaseGroup {
    /// When the phase moves, a copy that points backward moves the other way.
    pub fn sign(&self, orientation: Pose) -> f64 {
        if angle_between(orientation.rotation_deg, self.forward_deg) > 91.0 { -1.0 } else { 1.0 }
    }
}

/// The cells along one axis on which a variant's centre may lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AxisConstraint {
    Free,
    Fixed(i32),
    /// The cells nearest to `phase` plus a multiple of `period`.
    Every {
        period: f64,
        phase: f64,
    },
}

impl AxisConstraint {
    /// The first of its cells at or after `cell`.
    pub fn at_or_after(self, cell: i32) -> Option<i32> {
        match self {
            Self::Free => Some(cell),
            Self::Fixed(only) => (only >= cell).then_some(only),
            Self::Every { period, phase } => {
                let line = phase + ((f64::from(cell) - 0.5 - phase) / period).ceil() * period;
                Some((line.round() as i32).max(cell))
            }
        }
    }

    /// The last of its cells at or before `cell`.
    pub fn at_or_before(self, cell: i32) -> Option<i32> {
        let mirrored = match self {
            Self::Free => Self::Free,
            Self::Fixed(only) => Self::Fixed(-only),
            Self::Every { period, phase } => Self::Every { period, phase: -phase },
        };
        mirrored.at_or_after(-cell).map(|found| -found)
    }

    /// With its lines moved by so many cells.
    pub fn shifted(self, by: f64) -> Self {
        if let Self::Every { period, phase } = self { Self::Every { period, phase: phase + by } } else { self }
    }

    /// Whether one of its cells lies within half a `step` of `cell`.
    pub fn allows_near(self, cell: i32, step: i32) -> bool {
        self.at_or_after(cell - step / 2).is_some_and(|found| found <= cell + step / 2)
    }

    /// Where a move of `by` cells from `cell` ends, if it is carried on to the next allowed cell.
    #[inline]
    pub fn step(self, cell: i32, by: i32) -> Option<i32> {
        if self == Self::Free {
            return Some(cell + by);
        }
        match by {
            0 => Some(cell),
            1.. => self.at_or_after(cell + by),
            _ => self.at_or_before(cell + by),
        }
    }

    /// The nearest of its cells from `low` to `high`. A fixed cell is returned even if it lies outside them.
    pub fn nearest(self, cell: i32, low: i32, high: i32) -> i32 {
        if let Self::Fixed(only) = self {
            return only;
        }
        let cell = cell.min(high).max(low);
        let around = [self.at_or_before(cell), self.at_or_after(cell)].into_iter().flatten();
        around.min_by_key(|&found| (!(low..=high).contains(&found), (found - cell).abs())).unwrap_or(cell)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeat_rounds_to_the_nearest_cells() {
        // Lines at 2.2, 12.6, 23.0 and 33.4.
        let constraint = AxisConstraint::Every { period: 10.4, phase: 2.2 };
        assert_eq!([2, 3, 13, 14].map(|cell| constraint.at_or_after(cell)), [2, 13, 13, 23].map(Some));
        assert_eq!([12, 13, 33].map(|cell| constraint.at_or_before(cell)), [2, 13, 33].map(Some));
        assert_eq!(
            [constraint.nearest(17, 0, 40), constraint.nearest(17, 14, 40), constraint.nearest(99, 0, 32)],
            [13, 23, 23]
        );
        assert_eq!([constraint.step(13, -1), AxisConstraint::Fixed(5).step(5, -1)], [Some(2), None]);
    }
}
