//! Reduces all of a copy's match points to one *anchor*: a point, perhaps far off the piece, that lands on the repeat's
//! lines exactly when the others are met. Phases count along each copy's own grain, so an anchor outlasts a half turn.

use std::collections::VecDeque;

use super::sheet_phase::{Mate, largest_room, shift_to_fit};
use crate::geometry::{Bounds, Point, Pose, point};
use crate::kernel::PhaseGroup;
use crate::model::{Error, ErrorKind, Job, MatchPoint, MateGroup, Placement, Repeat, are_opposite, message, united};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Anchor {
    /// As drawn.
    pub point: Point,
    /// Along x and y.
    pub lines: [Option<Repeat>; 2],
    /// The only turns from the grain in which it stands for the copy's points. `None` if it is the only point.
    pub turns: Option<Vec<Pose>>,
}

/// A copy, turned as it begins the search.
pub(super) struct Member {
    /// Its translation counts if it is pinned, and along y if it lies on a fold.
    pub placed: Placement,
    pub is_pinned: bool,
    /// On the marker to continue from.
    pub earlier: Option<Placement>,
    /// The y of the fold that it takes, if it is a half and may choose.
    pub fold: f64,
    pub turns_alone: bool,
}

pub(super) struct Anchored {
    /// By copy.
    pub anchors: Vec<Option<Anchor>>,
    /// Those whose phase is left to the search.
    pub phase_groups: Vec<PhaseGroup>,
    /// The most by which a point must miss.
    pub miss: f64,
}

pub(super) fn anchor(job: &Job, members: &[Member]) -> Result<Anchored, Error> {
    let mut groups = job.mate_groups(members.iter().map(|member| member.placed.copy));
    groups.retain(|group| group.len() > 1);
    let on_lines = |member: &Member| job.match_points_of(member.placed.copy).find(|point| point.mates.is_none());
    let mut web = Web {
        job,
        members,
        on_lines: members.iter().map(on_lines).collect(),
        mated: vec![Vec::new(); members.len()],
        forward_deg: vec![0.0; members.len()],
        groups: &groups,
        room: if groups.is_empty() { None } else { largest_room(job) },
    };
    for (index, group) in groups.iter().enumerate() {
        for &(number, point) in group {
            web.mated[number].push((index, point));
        }
    }
    for family in united(groups.iter().map(|group| group.iter().map(|&(number, _)| number).collect())) {
        let forward_deg = web.grain_deg(family[0]) % 180.0;
        for number in family {
            web.forward_deg[number] = forward_deg;
        }
    }

    let mut free = Vec::new();
    let origins = [0, 1].map(|axis| web.origins(axis, &mut free));
    let miss = web.worst_miss(0, &origins[0])?.max(web.worst_miss(1, &origins[1])?);
    let anchors = (0..members.len()).map(|number| web.anchor_of(number, origins.each_ref().map(|all| all[number])));
    Ok(Anchored { anchors: anchors.collect(), phase_groups: free, miss })
}

/// A copy's *origin* is how far its drawing's origin lies past a line of the repeat, along its own grain.
struct Web<'a> {
    job: &'a Job,
    members: &'a [Member],
    groups: &'a [MateGroup<'a>],
    /// By copy: its point that lands on the lines, and those that have mates, each with its group.
    on_lines: Vec<Option<MatchPoint<'a>>>,
    mated: Vec<Vec<(usize, MatchPoint<'a>)>>,
    /// By copy, the way that counts as forward among it and its mates.
    forward_deg: Vec<f64>,
    /// What mates must fit, on sheets.
    room: Option<Bounds>,
}

impl Web<'_> {
    fn grain_deg(&self, number: usize) -> f64 {
        self.job.turn_from_grain(&self.members[number].placed).rotation_deg
    }

    fn sign(&self, number: usize) -> f64 {
        if are_opposite(self.grain_deg(number), self.forward_deg[number]) { -1.0 } else { 1.0 }
    }

    fn repeat(&self, axis: usize) -> Option<Repeat> {
        [self.job.fabric.repeat_along, self.job.fabric.repeat_across][axis]
    }

    /// From the copy's origin to the point.
    fn reach(&self, number: usize, at: Point, axis: usize) -> f64 {
        let laid = self.job.fabric.laid(self.members[number].placed.pose.orientation(), at);
        self.sign(number) * [laid.x, laid.y][axis]
    }

    /// The origin at which the point lies as this pose lays it.
    fn origin_by(&self, number: usize, pose: Pose, at: Point, axis: usize) -> f64 {
        let (laid, line) = (self.job.fabric.laid(pose, at), self.repeat(axis).map_or(0.0, |repeat| repeat.offset));
        self.sign(number) * ([laid.x, laid.y][axis] - line) - self.reach(number, at, axis)
    }

    fn mated_along(&self, number: usize, axis: usize) -> impl Iterator<Item = &(usize, MatchPoint<'_>)> {
        self.mated[number].iter().filter(move |(_, point)| point.repeats[axis].is_some())
    }

    /// Of the copies with mates. Pins, folds and points on the lines decide first. What they leave open starts as on the
    /// marker to continue from, or on the lines if that fits the sheets, and is added to `free`.
    fn origins(&self, axis: usize, free: &mut Vec<PhaseGroup>) -> Vec<Option<f64>> {
        let given = |number: usize| {
            let Member { placed, is_pinned, .. } = &self.members[number];
            let on_lines = self.on_lines[number].filter(|point| point.repeats[axis].is_some());
            let point = on_lines.or(self.mated_along(number, axis).next().map(|&(_, point)| point))?.point;
            let is_held = *is_pinned || (axis == 1 && self.job.fold_of(placed).is_some());
            let held = is_held.then(|| self.origin_by(number, placed.pose, point, axis));
            held.or(on_lines.map(|_| -self.reach(number, point, axis)))
        };
        let all = 0..self.members.len();
        let mut origins =
            Vec::from_iter(all.clone().map(|it| if self.mated[it].is_empty() { None } else { given(it) }));
        self.spread(axis, all.clone().filter(|&number| origins[number].is_some()).collect(), &mut origins);
        for number in all {
            let Some(&(_, first)) = self.mated_along(number, axis).next().filter(|_| origins[number].is_none()) else {
                continue;
            };
            let earlier = self.members[number].earlier.map(|it| self.origin_by(number, it.pose, first.point, axis));
            origins[number] = earlier.or(Some(-self.reach(number, first.point, axis)));
            let copies = self.spread(axis, [number].into(), &mut origins);
            if let Some((room, repeat)) = self.room.zip(self.repeat(axis)).filter(|_| earlier.is_none()) {
                let mates = Vec::from_iter(copies.iter().map(|&it| self.mate_at(it, origins[it], repeat)));
                let shift = shift_to_fit(&mates, room, axis, repeat, self.job.fabric.match_tolerance(self.job.unit));
                copies.iter().for_each(|&it| origins[it] = origins[it].map(|origin| origin + shift));
            }
            free.push(PhaseGroup { axis, copies, forward_deg: self.forward_deg[number] });
        }
        origins
    }

    /// The copy at this origin, which counts along the repeat's axis only.
    fn mate_at(&self, number: usize, origin: Option<f64>, repeat: Repeat) -> Mate {
        let (Placement { copy, pose }, sign) = (self.members[number].placed, self.sign(number));
        let place = repeat.offset + sign * origin.unwrap_or_default();
        Mate {
            bounds: self.job.taken_by(&Placement { copy, pose: pose.orientation().shifted(point(place, place)) }),
            sign,
        }
    }

    /// Passes the origins of these copies on to their mates, and so on. Returns all that it has been through.
    fn spread(&self, axis: usize, mut waiting: VecDeque<usize>, origins: &mut [Option<f64>]) -> Vec<usize> {
        let mut reached = Vec::new();
        while let Some(number) = waiting.pop_front() {
            reached.push(number);
            for (group, own) in self.mated_along(number, axis) {
                let phase = origins[number].unwrap_or_default() + self.reach(number, own.point, axis);
                for &(mate, point) in &self.groups[*group] {
                    if origins[mate].is_none() && point.repeats[axis].is_some() {
                        origins[mate] = Some(phase - self.reach(mate, point.point, axis));
                        waiting.push_back(mate);
                    }
                }
            }
        }
        reached
    }

    /// Fails if that is more than the tolerance.
    fn worst_miss(&self, axis: usize, origins: &[Option<f64>]) -> Result<f64, Error> {
        let (job, Some(repeat)) = (self.job, self.repeat(axis)) else { return Ok(0.0) };
        let phase = |&(number, point): &(usize, MatchPoint)| {
            point.repeats[axis]?;
            Some((number, origins[number]? + self.reach(number, point.point, axis)))
        };
        let on_lines = self.on_lines.iter().enumerate().filter_map(|(number, point)| phase(&(number, (*point)?)));
        let among_mates = self.groups.iter().flat_map(|group| {
            let first = group.iter().find_map(phase).map_or(0.0, |(_, phase)| phase);
            group.iter().filter_map(phase).map(move |(number, phase)| (number, phase - first))
        });
        let lines = Repeat { offset: 0.0, ..repeat };
        let misses = on_lines.chain(among_mates).map(|(number, phase)| (number, lines.way_from(phase).abs()));
        let Some((number, miss)) = misses.max_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(0.0) };
        if miss <= job.fabric.match_tolerance(job.unit) + job.tolerance() {
            return Ok(miss);
        }
        let way = [" along the length", " across the width"][axis];
        Err(job.piece(self.members[number].placed.copy.piece).error(
            ErrorKind::Impossible,
            message![
                "its matches cannot all be met: the others, the pins or the fold leave one out by ",
                job.length(miss),
                way
            ],
            "Move or remove that match, or let it bind only the other way",
        ))
    }

    fn anchor_of(&self, number: usize, origins: [Option<f64>; 2]) -> Option<Anchor> {
        let Member { placed, turns_alone, .. } = &self.members[number];
        if self.mated[number].is_empty() {
            return self.on_lines[number].map(|own| Anchor { point: own.point, lines: own.repeats, turns: None });
        }
        let ([x, y], stretch) = (origins.map(|it| -self.sign(number) * it.unwrap_or(0.0)), self.job.fabric.stretch());
        let orientation = placed.pose.orientation();
        let turn = self.job.piece(placed.copy.piece).on_grain(placed.copy.mirrored).inverse().then(orientation);
        let mut turns =
            Vec::from_iter([turn].into_iter().chain(turns_alone.then(|| turn.then(Pose::turned(false, 180.0)))));
        turns.sort_by(Pose::by_orientation);
        Some(Anchor {
            point: orientation.inverse().apply(point(x / stretch.x, y / stretch.y)),
            lines: [0, 1].map(|axis| origins[axis].and(self.repeat(axis))),
            turns: Some(turns),
        })
    }
}
