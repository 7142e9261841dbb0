//! Holds a stored marker against what is ordered now: some copies are placed, some wait in the tray, and some
//! placements are not needed.

use std::collections::{HashMap, VecDeque};

use super::{Job, Marker, PieceCopy, Placement};

impl Job {
    /// Those of the placements that are ordered. Of equal copies that are too many, the pinned ones stay.
    pub(super) fn ordered_among(&self, placements: &[Placement]) -> Vec<Placement> {
        let mut by_claim: Vec<usize> = (0..placements.len()).collect();
        by_claim.sort_by_cached_key(|&index| !self.is_pinned(&placements[index]));
        let mut unclaimed: HashMap<PieceCopy, u32> = HashMap::new();
        by_claim.retain(|&index| {
            let copy = placements[index].copy;
            let left = unclaimed.entry(copy).or_insert_with(|| self.times_ordered(copy));
            left.checked_sub(1).inspect(|&fewer| *left = fewer).is_some()
        });
        by_claim.sort_unstable();
        by_claim.into_iter().map(|index| placements[index]).collect()
    }

    /// The part of a lay's marker that is ordered, which ends at its last piece if any was left out.
    pub(crate) fn ordered_part_of(&self, stored: &Marker) -> Marker {
        let mut marker = stored.with_placements(self.ordered_among(&stored.placements));
        if marker.placements.len() < stored.placements.len() {
            marker.fit_length(self);
        }
        marker
    }
}

/// For each of the copies its placement, or `None` if it waits in the tray.
pub(crate) fn placement_of_each(copies: &[PieceCopy], placements: &[Placement]) -> Vec<Option<Placement>> {
    let mut by_copy: HashMap<PieceCopy, VecDeque<Placement>> = HashMap::new();
    for &placement in placements {
        by_copy.entry(placement.copy).or_default().push_back(placement);
    }
    copies.iter().map(|copy| by_copy.get_mut(copy)?.pop_front()).collect()
}
