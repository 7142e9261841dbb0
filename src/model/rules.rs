//! What binds a piece in a job, out of its own rules, its fabric's and its file's.

use std::collections::BTreeMap;

use super::{Direction, FOLD_SLACK_DEG, Job, Piece, PieceCopy, Placement, Turning};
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

    /// The sets of these copies that must point one way: garments that are to, and mates on an uneven repeat.
    pub(crate) fn turning_blocks(&self, copies: &[PieceCopy]) -> Vec<Vec<usize>> {
        let mut garments: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        for (number, &copy) in copies.iter().enumerate() {
            if let Some(bundle) = self.one_way_garment_of(copy) {
                garments.entry(bundle).or_default().push(number);
            }
        }
        let groups = self.mate_groups(copies.iter().copied()).into_iter();
        let mates = groups.filter(|group| group.len() > 1 && !self.fabric.is_repeat_even);
        let mates = mates.map(|group| group.into_iter().map(|(number, _)| number).collect());
        united(garments.into_values().chain(mates))
    }

    /// The ways in which this piece may lie in this job.
    pub(crate) fn turning_of(&self, piece: &Piece) -> Turning {
        let (rules, direction) = (piece.rules.turns.over(self.fabric.turns), self.direction_of(piece));
        let from_file = &piece.turning.reflection_axes_deg;
        let is_matched = self.has_repeat() && piece.rules.matching.is_some();
        let is_either_way_up = self.fabric.spreading.gives_both_hands() && !is_matched;
        let reflection_axes_deg = match rules.flip {
            // A join is between two hands, and turning one over would make it the other.
            _ if self.is_joined(piece) => Vec::new(),
            Some(false) => Vec::new(),
            None if from_file.is_empty() && is_either_way_up => vec![0.0],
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
}

/// Merges the sets that share a member. Each comes out sorted.
pub(crate) fn united(sets: impl IntoIterator<Item = Vec<usize>>) -> Vec<Vec<usize>> {
    let (mut merged, mut set_of) = (Vec::<Vec<usize>>::new(), BTreeMap::<usize, usize>::new());
    for mut set in sets {
        let touched: Vec<usize> = set.iter().filter_map(|member| set_of.get(member).copied()).collect();
        for earlier in touched {
            set.append(&mut merged[earlier]);
        }
        set.sort_unstable();
        set.dedup();
        set_of.extend(set.iter().map(|&member| (member, merged.len())));
        merged.push(set);
    }
    merged.retain(|set| !set.is_empty());
    merged
}
