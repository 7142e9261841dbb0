//! What a search is to do, and which orientations it may use for that.

use super::tuning::{LEAST_EXPLORED_TILT_DEG, MOST_FREEDOMS, SECONDS_A_PAIR_OF_VARIANTS};
use crate::geometry::{Pose, same_orientation};
use crate::kernel::{Problem, Shape};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PhaseKind {
    /// Looks for a better arrangement.
    Exploration,
    /// Tightens the best arrangement.
    Compression,
}

#[derive(Clone, Copy)]
pub(super) struct Phase {
    pub kind: PhaseKind,
    pub freedom: Freedom,
}

impl Phase {
    pub fn exploring(freedom: Freedom) -> Self {
        Self { kind: PhaseKind::Exploration, freedom }
    }
}

/// Which of its allowed orientations a shape takes. With few, pieces fall into order more easily.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub(super) enum Freedom {
    HalfTurns,
    /// Flipped too.
    QuarterTurns,
    /// A shape that rotates freely may also lie aligned with the strip.
    Aligned,
    /// All but small tilts.
    Steps,
    All,
}

impl Freedom {
    /// Those worth exploring, the strictest first. Each allows more than the one before, and there are time and memory
    /// for its no-fit tables.
    pub fn ladder(problem: &Problem, thread_seconds: f64) -> Vec<Self> {
        let variants = |freedom: Self| freedom.variants_of_shapes(problem).concat();
        let mut ladder = vec![Self::HalfTurns, Self::QuarterTurns, Self::Aligned, Self::Steps];
        ladder.dedup_by_key(|freedom| variants(*freedom).len());
        let is_affordable = |variants: &[u32]| {
            (variants.len() as f64).powi(2) * SECONDS_A_PAIR_OF_VARIANTS <= thread_seconds
                && problem.has_room_for_tables(variants)
        };
        ladder.retain(|&freedom| freedom <= Self::QuarterTurns || is_affordable(&variants(freedom)));
        // Each further rung takes time from the others, and beside so much freedom the strictest seldom wins.
        if ladder.len() > MOST_FREEDOMS {
            ladder.remove(0);
        }
        ladder
    }

    /// For each shape, the variants that it takes. A shape that has none under this freedom takes those of the next.
    pub fn variants_of_shapes(self, problem: &Problem) -> Vec<Vec<u32>> {
        let of_shape = |(index, shape): (usize, &Shape)| {
            let admitted = |freedom: Self| -> Vec<u32> {
                let is_admitted = |&variant: &u32| freedom.admits(shape, problem.variant(variant).orientation);
                problem.variants_of(index).filter(is_admitted).collect()
            };
            let wider = [Self::HalfTurns, Self::QuarterTurns, Self::Aligned, Self::Steps, Self::All].into_iter();
            wider.filter(|&freedom| freedom >= self).map(admitted).find(|found| !found.is_empty()).unwrap_or_default()
        };
        problem.shapes.iter().enumerate().map(of_shape).collect()
    }

    /// Whether a copy of the shape may move on to the next angle.
    pub fn tilts(self, shape: &Shape) -> bool {
        match self {
            Self::HalfTurns | Self::QuarterTurns | Self::Aligned => false,
            Self::Steps => !shape.can_tilt() || shape.rotates_freely || shape.tilt_deg >= LEAST_EXPLORED_TILT_DEG,
            Self::All => true,
        }
    }

    fn admits(self, shape: &Shape, orientation: Pose) -> bool {
        let is_among = |ways: &[Pose]| ways.iter().any(|&way| same_orientation(way, orientation));
        match self {
            Self::HalfTurns => !orientation.reflected && orientation.rotation_deg % 180.0 == 0.0,
            Self::QuarterTurns => orientation.rotation_deg % 90.0 == 0.0,
            Self::Aligned => Self::QuarterTurns.admits(shape, orientation) || is_among(&shape.aligned),
            Self::Steps => self.tilts(shape) || is_among(&shape.uprights),
            Self::All => true,
        }
    }
}
