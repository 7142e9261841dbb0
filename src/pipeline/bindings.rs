//! Settles, before the search, the rules that tie copies to one another: pins, directions and mates.

use std::collections::HashSet;

use super::anchors::{Anchor, Anchored, Member, anchor};
use crate::geometry::{Pose, angle_between};
use crate::kernel::PhaseGroup;
use crate::model::{
    Error, ErrorKind, Job, Marker, PieceCopy, Placement, Spreading, are_opposite, findings_among, message,
    placement_of_each,
};

/// A grain within this angle of a heading follows it.
const FOLLOWING_DEG: f64 = 44.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Bindings {
    pub of_copy: Vec<Binding>,
    /// The sets of copies that point one way, and that the refining search may turn round.
    pub reversible: Vec<Vec<usize>>,
    pub phase_groups: Vec<PhaseGroup>,
    /// By this much a match point misses already, where pins or a circle of joins leave it no choice.
    pub miss: f64,
}

/// What is settled for one copy.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Binding {
    pub pin: Option<Pose>,
    /// Which way its garment points, if it must follow that.
    pub forward: Option<bool>,
    pub anchor: Option<Anchor>,
}

/// What must point one way follows its pinned copies, else the marker to continue from. Otherwise garments begin by
/// pointing each way in turn.
pub(super) fn bind(job: &Job, copies: &[PieceCopy], start: Option<&Marker>) -> Result<Bindings, Error> {
    let length = job.pins.iter().map(|pin| job.taken_by(pin).max.x + job.fabric.end_allowance).fold(0.0, f64::max);
    if let Some(finding) = findings_among(job, &job.pins, length, &job.pinned_sheets, 1).pop() {
        let cause = message!["the pinned pieces break a rule: ", finding.breach.message()];
        return Err(job.error(ErrorKind::Impossible, cause, "Move or unpin them"));
    }
    if job.fabric.spreading == Spreading::Tubular {
        // A mated half stays on the fold that it begins on. So the halves take the two in turn, or else the garments
        // do, where matches across the width allow it.
        let halves = copies.iter().filter(|copy| job.is_on_fold(job.piece(copy.piece)));
        let garments = halves.clone().filter(|&&copy| job.bundle_of(copy).is_multiple_of(2));
        for on_far_fold in [halves.skip(1).step_by(2).copied().collect(), garments.copied().collect()] {
            if let Ok(bindings) = bind_on_folds(job, copies, start, &on_far_fold) {
                return Ok(bindings);
            }
        }
    }
    bind_on_folds(job, copies, start, &HashSet::new())
}

fn bind_on_folds(
    job: &Job,
    copies: &[PieceCopy],
    start: Option<&Marker>,
    on_far_fold: &HashSet<PieceCopy>,
) -> Result<Bindings, Error> {
    let pins = placement_of_each(copies, &job.pins);
    let usual_fold = |copy| if on_far_fold.contains(&copy) { job.fabric.width } else { 0.0 };
    let earlier = placement_of_each(copies, start.map_or(&[], |marker| &marker.placements));
    let member = |((&copy, pin), earlier): ((&PieceCopy, Option<Placement>), Option<Placement>)| Member {
        placed: pin.unwrap_or(Placement { copy, pose: Pose::default() }),
        is_pinned: pin.is_some(),
        earlier,
        fold: earlier.and_then(|earlier| job.fold_of(&earlier)).unwrap_or(usual_fold(copy)),
        turns_alone: false,
    };
    let mut members: Vec<Member> = copies.iter().zip(pins).zip(earlier).map(member).collect();

    let (mut forward, mut reversible) = (vec![None; copies.len()], Vec::new());
    let mut is_headed = vec![false; copies.len()];
    for block in job.turning_blocks(copies) {
        let (heading, is_reversible) = head(job, &mut members, &block);
        for &number in &block {
            is_headed[number] = true;
            forward[number] = job.one_way_garment_of(copies[number]).map(|_| !are_opposite(heading, 0.0));
        }
        reversible.extend(is_reversible.then_some(block));
    }
    for number in (0..copies.len()).filter(|&number| !is_headed[number] && job.repeats_of(copies[number]) != [None; 2])
    {
        members[number].turns_alone = head(job, &mut members, &[number]).1;
    }

    let Anchored { anchors, phase_groups, miss } = anchor(job, &members)?;
    let binding = |((member, forward), anchor): ((&Member, Option<bool>), Option<Anchor>)| Binding {
        pin: member.is_pinned.then_some(member.placed.pose),
        forward,
        anchor,
    };
    Ok(Bindings {
        of_copy: members.iter().zip(forward).zip(anchors).map(binding).collect(),
        reversible,
        phase_groups,
        miss,
    })
}

/// Turns the block's members to one heading. Returns that, and whether they may all take the opposite one too.
fn head(job: &Job, members: &mut [Member], block: &[usize]) -> (f64, bool) {
    let own = || block.iter().map(|&number| &members[number]);
    let grain_deg = |placed: &Placement| job.turn_from_grain(placed).rotation_deg;
    let pinned = own().find(|member| member.is_pinned).map(|member| grain_deg(&member.placed));
    let earlier = own().find_map(|member| member.earlier.as_ref()).map(|it| (grain_deg(it) / 90.0).round() * 90.0);
    let in_turn = f64::from(job.bundle_of(members[block[0]].placed.copy) % 2) * 180.0;
    let strays = |heading: f64| own().filter(|member| !follows(job, &toward(job, member, heading), heading)).count();
    let headings = pinned.into_iter().chain(earlier).chain([in_turn, 180.0 - in_turn, 90.0, 270.0]);
    let heading = headings.min_by_key(|&heading| strays(heading)).unwrap_or_default();

    let is_tied = |member: &Member| member.is_pinned || job.is_on_fold(job.piece(member.placed.copy.piece));
    let may_turn = |member: &Member| {
        let placed = toward(job, member, heading);
        job.allows_turn_of(&Placement { pose: placed.pose.then(Pose::turned(false, 180.0)), ..placed })
    };
    let is_reversible = own().all(|member| !is_tied(member) && may_turn(member));
    for &number in block {
        members[number].placed = toward(job, &members[number], heading);
    }
    (heading, is_reversible)
}

fn follows(job: &Job, placed: &Placement, heading: f64) -> bool {
    let is_too_wide = || job.has_repeat() && job.bounds_of(placed).size().y > job.fabric.usable(0.0).size().y;
    angle_between(job.turn_from_grain(placed).rotation_deg, heading) < FOLLOWING_DEG && !is_too_wide()
}

/// The member at its pin, or else in the allowed way that is nearest to the heading, neither tilted nor flipped.
fn toward(job: &Job, member: &Member, heading: f64) -> Placement {
    let (copy, piece) = (member.placed.copy, job.piece(member.placed.copy.piece));
    if member.is_pinned {
        return member.placed;
    }
    let mut poses = job.poses_on_fold(piece);
    if poses.is_empty() {
        let angles = job.turning_of(piece).rotations.angles().unwrap_or_else(|| vec![heading]);
        let nearest =
            angles.into_iter().min_by(|&a, &b| angle_between(a, heading).total_cmp(&angle_between(b, heading)));
        poses.push(piece.on_grain(copy.mirrored).then(Pose::turned(false, nearest.unwrap_or_default())));
    }
    let rank = |placed: &Placement| {
        let is_astray = angle_between(job.turn_from_grain(placed).rotation_deg, heading) >= FOLLOWING_DEG;
        (!job.allows_turn_of(placed), is_astray, job.fold_of(placed) != Some(member.fold))
    };
    poses.into_iter().map(|pose| Placement { copy, pose }).min_by_key(rank).unwrap_or(member.placed)
}
