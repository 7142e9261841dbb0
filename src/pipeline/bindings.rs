//! Settles, before the search, the rules that tie copies to one another: pins, garments' directions and mates' phases.

use std::collections::{BTreeMap, HashMap};

use crate::geometry::Pose;
use crate::kernel::Problem;
use crate::model::{
    Error, ErrorKind, Job, Marker, PieceCopy, Placement, Repeat, findings_among, message, placement_of_each,
};

/// What is settled for one copy.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Binding {
    pub pin: Option<Pose>,
    /// Which way its garment points, if it must follow that.
    pub forward: Option<bool>,
    /// The lines along x and y on which its match point must land.
    pub lines: [Option<Repeat>; 2],
}

/// A garment's direction and its mates' phase follow its pinned copies, else the marker to continue from.
/// Otherwise garments begin by pointing each way in turn, and mates land on the repeat, unless one of them lies on the fold.
pub(super) fn bind(job: &Job, copies: &[PieceCopy], start: Option<&Marker>) -> Result<Vec<Binding>, Error> {
    let pins = &job.pins;
    let mut bindings = vec![Binding::default(); copies.len()];
    for (binding, pin) in bindings.iter_mut().zip(placement_of_each(copies, pins)) {
        binding.pin = pin.map(|pin| pin.pose);
    }
    if let Some(finding) = findings_among(job, pins, 1000.0 * job.fabric.width, 1).pop() {
        let cause = message!["the pinned pieces break a rule: ", finding.breach.message()];
        return Err(job.error(ErrorKind::Impossible, cause, "Move or unpin them"));
    }

    let (mut forward, mut phases) = (HashMap::new(), HashMap::<_, [Option<Repeat>; 2]>::new());
    let mut note_phases = |placement: &Placement, axes: [bool; 2]| {
        let Some(known) = job.mates_of(placement.copy).map(|group| phases.entry(group).or_default()) else { return };
        for (axis, phase) in job.phases_of(placement).into_iter().enumerate().filter(|&(axis, _)| axes[axis]) {
            known[axis] = known[axis].or(phase);
        }
    };
    let earlier = || start.iter().flat_map(|marker| &marker.placements);
    pins.iter().for_each(|pin| note_phases(pin, [true, true]));
    for &copy in copies {
        job.poses_on_fold(job.piece(copy.piece))
            .into_iter()
            .for_each(|pose| note_phases(&Placement { copy, pose }, [false, true]));
    }
    earlier().for_each(|placed| note_phases(placed, [true, true]));
    for placed in pins.iter().chain(earlier()) {
        if let Some(bundle) = job.one_way_garment_of(placed.copy) {
            forward.entry(bundle).or_insert_with(|| job.turn_from_grain(placed).points_forward());
        }
    }

    for (&copy, binding) in copies.iter().zip(&mut bindings) {
        if let Some(bundle) = job.one_way_garment_of(copy) {
            binding.forward = Some(forward.get(&bundle).copied().unwrap_or(bundle.is_multiple_of(2)));
        }
        if let Some((_, repeats)) = job.matching_of(job.piece(copy.piece)) {
            let settled = job.mates_of(copy).and_then(|group| phases.get(&group)).unwrap_or(&[None; 2]);
            binding.lines = [0, 1].map(|axis| repeats[axis].map(|repeat| settled[axis].unwrap_or(repeat)));
        }
    }
    Ok(bindings)
}

/// The copies of each garment that points one way, if the refining search may turn it round: none of them is tied to
/// a place on the fabric.
pub(super) fn reversible_garments(job: &Job, copies: &[PieceCopy], problem: &Problem) -> Vec<Vec<usize>> {
    let mut garments: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (number, &copy) in copies.iter().enumerate() {
        if let Some(bundle) = job.one_way_garment_of(copy) {
            garments.entry(bundle).or_default().push(number);
        }
    }
    let is_loose = |&number: &usize| !problem.shapes[problem.shape_of_copy[number]].is_constrained();
    garments.into_values().filter(|numbers| numbers.iter().all(is_loose)).collect()
}
