//! The garment rules that a piece can have or override.

use serde::{Deserialize, Serialize};

use super::{Error, FOLD_SLACK_DEG, Job, Piece, PieceCopy, Placement, Repeat, Rotations, Turning, within};
use crate::geometry::{Point, Pose};

/// Which ways along and across the fabric a piece's grain may point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub(crate) enum Direction {
    /// All pieces the same way, for a nap or a one-way print
    OneWay,
    /// Either way along the fabric
    TwoWay,
    /// The pieces of each garment one way; garments may oppose each other
    PerGarment,
    /// Along or across the fabric
    FourWay,
    /// At any angle
    Free,
}

/// `None` leaves the matter to the fabric's rule, and there to the pattern file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct TurnRules {
    pub direction: Option<Direction>,
    /// Whether a piece may be turned over about its grain, which changes its hand.
    pub flip: Option<bool>,
    /// How far the grain may lie off an allowed direction, to either side.
    pub tilt_deg: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct PieceRules {
    pub turns: TurnRules,
    /// Cloth kept around the piece: on top of the gap, and also from the selvedge, the ends and flaws.
    pub buffer: f64,
    pub matching: Option<Matching>,
    /// Whether a folded lay cuts it as a half against the fold. `None`: if it has a fold line along its grain.
    pub on_fold: Option<bool>,
}

/// A point of the piece that must meet the fabric's stripes. It binds only where the fabric has a repeat.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Matching {
    /// In the piece's coordinates as drawn.
    pub point: Point,
    /// Whether it binds to the repeat along the length, and to the one across the width.
    pub along: bool,
    pub across: bool,
    /// With a name, the point need not land on the repeat, only at the same phase as those of the
    /// garment's other copies with this name.
    pub mates: Option<String>,
}

impl Direction {
    fn rotations(self) -> Rotations {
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

impl Job {
    /// The direction that binds the piece, unless the job's rotations or the file's do.
    pub(crate) fn direction_of(&self, piece: &Piece) -> Option<Direction> {
        piece.rules.turns.direction.or(self.fabric.turns.direction.filter(|_| self.rotations.is_none()))
    }

    /// The ways in which this piece may lie in this job.
    pub(crate) fn turning_of(&self, piece: &Piece) -> Turning {
        let (rules, direction) = (piece.rules.turns.over(self.fabric.turns), self.direction_of(piece));
        let from_file = &piece.turning.reflection_axes_deg;
        let reflection_axes_deg = match rules.flip {
            Some(false) => Vec::new(),
            None if direction.is_none() || from_file.is_empty() => from_file.clone(),
            // Only a flip about the grain keeps the direction.
            _ => vec![0.0],
        };
        let rotations = direction.map(Direction::rotations).or_else(|| self.rotations.clone());
        Turning {
            rotations: rotations.unwrap_or_else(|| piece.turning.rotations.clone()),
            reflection_axes_deg,
            tilt_deg: rules.tilt_deg.unwrap_or(0.0),
        }
    }

    /// How the whole piece is turned from lying on grain; its [`Turning`] must allow this.
    pub(crate) fn turn_from_grain(&self, &Placement { copy, pose }: &Placement) -> Pose {
        let piece = &self.pieces[copy.piece];
        // A half that is turned over is the other half of a piece that is not.
        let is_other_half = self.is_on_fold(piece) && pose.reflected != copy.mirrored;
        piece.on_grain(copy.mirrored).inverse().then(pose).then(Pose::turned(is_other_half, 0.0)).orientation()
    }

    pub(crate) fn allows_turn_of(&self, placement: &Placement) -> bool {
        let piece = &self.pieces[placement.copy.piece];
        let (mut turning, turn) = (self.turning_of(piece), self.turn_from_grain(placement));
        turning.tilt_deg += if self.is_on_fold(piece) { FOLD_SLACK_DEG } else { 0.0 };
        turning.allows(turn.reflected, turn.rotation_deg)
    }

    /// The garment and the name under which the copy is matched with others, if it is.
    pub(crate) fn mates_of(&self, copy: PieceCopy) -> Option<(u32, &str)> {
        Some((copy.bundle, self.matching_of(&self.pieces[copy.piece])?.0.mates.as_deref()?))
    }

    /// Along x and y: the repeat that binds the copy, moved so that one of its lines passes through the match point.
    pub(crate) fn phases_of(&self, placement: &Placement) -> [Option<Repeat>; 2] {
        let Some((matching, [along, across])) = self.matching_of(&self.pieces[placement.copy.piece]) else {
            return [None; 2];
        };
        let at = self.fabric.laid(placement.pose, matching.point);
        [(along, at.x), (across, at.y)].map(|(repeat, offset)| Some(Repeat { offset, ..repeat? }))
    }

    /// The piece's matching, with the repeats along x and y that it binds to, if there is any.
    pub(crate) fn matching_of<'a>(&self, piece: &'a Piece) -> Option<(&'a Matching, [Option<Repeat>; 2])> {
        let matching = piece.rules.matching.as_ref()?;
        let (along, across) = (self.fabric.repeat_along, self.fabric.repeat_across);
        let repeats = [along.filter(|_| matching.along), across.filter(|_| matching.across)];
        repeats.iter().any(Option::is_some).then_some((matching, repeats))
    }
}
