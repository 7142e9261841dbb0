//! What binds a piece in a job, out of its own rules, its fabric's and its file's.

use super::{Direction, FOLD_SLACK_DEG, Job, Matching, Piece, PieceCopy, Placement, Repeat, Turning};
use crate::geometry::Pose;

impl Job {
    /// The direction that binds the piece, unless the fabric's rotations or the file's do.
    pub(crate) fn direction_of(&self, piece: &Piece) -> Option<Direction> {
        piece.rules.turns.direction.or(self.fabric.turns.direction.filter(|_| self.fabric.rotations.is_none()))
    }

    /// The copy's garment, if all of that must point one way.
    pub(crate) fn one_way_garment_of(&self, copy: PieceCopy) -> Option<u32> {
        (self.direction_of(self.piece(copy.piece)) == Some(Direction::PerGarment)).then(|| self.bundle_of(copy))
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
        let rotations = direction.map(Direction::rotations).or_else(|| self.fabric.rotations.clone());
        Turning {
            rotations: rotations.unwrap_or_else(|| piece.turning.rotations.clone()),
            reflection_axes_deg,
            tilt_deg: rules.tilt_deg.unwrap_or(0.0),
        }
    }

    /// How the whole piece is turned from lying on grain; its [`Turning`] must allow this.
    pub(crate) fn turn_from_grain(&self, &Placement { copy, pose }: &Placement) -> Pose {
        let piece = self.piece(copy.piece);
        // A half that is turned over is the other half of a piece that is not.
        let is_other_half = self.is_on_fold(piece) && pose.reflected != copy.mirrored;
        piece.on_grain(copy.mirrored).inverse().then(pose).then(Pose::turned(is_other_half, 0.0)).orientation()
    }

    pub(crate) fn allows_turn_of(&self, placement: &Placement) -> bool {
        let piece = self.piece(placement.copy.piece);
        let (mut turning, turn) = (self.turning_of(piece), self.turn_from_grain(placement));
        turning.tilt_deg += if self.is_on_fold(piece) { FOLD_SLACK_DEG } else { 0.0 };
        turning.allows(turn.reflected, turn.rotation_deg)
    }

    /// The garment and the name under which the copy is matched with others, if it is.
    pub(crate) fn mates_of(&self, copy: PieceCopy) -> Option<(u32, &str)> {
        let name = self.matching_of(self.piece(copy.piece))?.0.mates.as_deref()?;
        Some((self.bundle_of(copy), name))
    }

    /// Along x and y: the repeat that binds the copy, moved so that one of its lines passes through the match point.
    pub(crate) fn phases_of(&self, placement: &Placement) -> [Option<Repeat>; 2] {
        let Some((matching, [along, across])) = self.matching_of(self.piece(placement.copy.piece)) else {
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
