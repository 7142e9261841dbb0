//! The points of a job's pieces that must meet the stripes, on the repeat's lines or in phase with their mates.

use std::collections::BTreeMap;

use super::{Job, Piece, PieceCopy, Placement, Repeat};
use crate::geometry::{Point, angle_between};

/// A point that binds, whether the piece's own match point or an end of a join.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MatchPoint<'a> {
    /// As drawn.
    pub point: Point,
    /// Along x and y. At least one binds.
    pub repeats: [Option<Repeat>; 2],
    /// With none, it lands on the repeat's lines.
    pub mates: Option<Mates<'a>>,
}

/// What the points of one garment that must be in phase have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mates<'a> {
    Word(&'a str),
    Join(u32),
}

/// Points that must be in phase, each with the number of its copy.
pub(crate) type MateGroup<'a> = Vec<(usize, MatchPoint<'a>)>;

/// Grains that differ by more than this point opposite ways, and by less than a half turn less this, the same way.
const OPPOSITE_DEG: f64 = 91.0;

pub(crate) fn are_opposite(first_deg: f64, second_deg: f64) -> bool {
    angle_between(first_deg, second_deg) > OPPOSITE_DEG
}

impl Job {
    pub(crate) fn has_repeat(&self) -> bool {
        self.fabric.repeat_along.or(self.fabric.repeat_across).is_some()
    }

    pub(super) fn is_joined(&self, piece: &Piece) -> bool {
        self.has_repeat() && !piece.rules.joins.is_empty()
    }

    /// On a doubled lay one copy is both hands, and so has the points of both.
    pub(crate) fn match_points_of(&self, copy: PieceCopy) -> impl Iterator<Item = MatchPoint<'_>> {
        let (rules, fabric) = (&self.piece(copy.piece).rules, &self.fabric);
        let repeats = |along, across| [fabric.repeat_along.filter(|_| along), fabric.repeat_across.filter(|_| across)];
        let own = rules.matching.iter().map(move |matching| MatchPoint {
            point: matching.point,
            repeats: repeats(matching.along, matching.across),
            mates: matching.mates.as_deref().map(Mates::Word),
        });
        let ends = rules.joins.iter().filter(move |end| end.mirrored == copy.mirrored || fabric.spreading.is_doubled());
        let ends = ends.map(move |end| MatchPoint {
            point: end.point,
            repeats: repeats(end.along, end.across),
            mates: Some(Mates::Join(end.join)),
        });
        own.chain(ends).filter(|point| point.repeats != [None; 2])
    }

    /// Along x and y, the repeat that binds any point of the copy.
    pub(crate) fn repeats_of(&self, copy: PieceCopy) -> [Option<Repeat>; 2] {
        [0, 1].map(|axis| self.match_points_of(copy).find_map(|point| point.repeats[axis]))
    }

    /// Among these copies. A group of one point is matched to nothing.
    pub(crate) fn mate_groups(&self, copies: impl IntoIterator<Item = PieceCopy>) -> Vec<MateGroup<'_>> {
        let mut groups: BTreeMap<(u32, Mates), MateGroup> = BTreeMap::new();
        for (number, copy) in copies.into_iter().enumerate() {
            for point in self.match_points_of(copy) {
                if let Some(mates) = point.mates {
                    groups.entry((self.bundle_of(copy), mates)).or_default().push((number, point));
                }
            }
        }
        groups.into_values().collect()
    }

    /// Whether any of these copies is bound to the stripes. A tolerance of half the repeat allows every phase.
    pub(crate) fn is_any_matched(&self, copies: impl IntoIterator<Item = PieceCopy> + Clone) -> bool {
        let tolerance = self.fabric.match_tolerance(self.unit);
        let binds = |point: &MatchPoint| point.repeats.iter().flatten().any(|repeat| repeat.period > 2.0 * tolerance);
        let is_on_lines = |copy| self.match_points_of(copy).any(|point| point.mates.is_none() && binds(&point));
        copies.clone().into_iter().any(is_on_lines)
            || self.mate_groups(copies).iter().any(|group| group.len() > 1 && binds(&group[0].1))
    }

    pub(crate) fn point_the_same_way(&self, one: &Placement, other: &Placement) -> bool {
        let [one, other] = [one, other].map(|placed| self.turn_from_grain(placed).rotation_deg);
        are_opposite(one, other + 180.0)
    }

    /// Along x and y, the shortest move that takes the point onto the repeat's lines.
    pub(crate) fn way_to_lines(&self, placed: &Placement, point: &MatchPoint) -> [Option<f64>; 2] {
        let at: [f64; 2] = self.fabric.laid(placed.pose, point.point).into();
        [0, 1].map(|axis| Some(point.repeats[axis]?.way_from(at[axis])))
    }

    /// Along x and y, the shortest move that brings the first point into phase with the second. A piece that lies the
    /// other way round sees an even repeat mirrored about its lines.
    pub(crate) fn way_to_mate(
        &self,
        own: (&Placement, &MatchPoint),
        mate: (&Placement, &MatchPoint),
    ) -> [Option<f64>; 2] {
        let [own_way, mates_way] = [own, mate].map(|(placed, point)| self.way_to_lines(placed, point));
        let [own_deg, mates_deg] = [own, mate].map(|(placed, _)| self.turn_from_grain(placed).rotation_deg);
        let sign = if self.fabric.is_repeat_even && are_opposite(own_deg, mates_deg) { -1.0 } else { 1.0 };
        [0, 1].map(|axis| {
            let phases = Repeat { offset: own_way[axis]? - sign * mates_way[axis]?, ..own.1.repeats[axis]? };
            Some(phases.way_from(0.0))
        })
    }
}
