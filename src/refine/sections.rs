//! Decomposes a large order into sections with a similar mix of pieces, which are nested apart and joined end to end.

use super::tuning::{LEAST_SECTION_COPIES, LEAST_SECTION_LENGTH};
use crate::kernel::{Position, Problem, Snapshot, in_columns};

pub(super) struct Sections {
    /// A layout to start from for each distinct section.
    starts: Vec<Vec<Position>>,
    /// Each section, in order along the strip: its index in `starts`, and its copies.
    parts: Vec<(usize, Vec<usize>)>,
}

impl Sections {
    pub fn whole(layout: Vec<Position>) -> Self {
        Self { parts: vec![(0, (0..layout.len()).collect())], starts: vec![layout] }
    }

    /// `None` if the order is too small to gain by it, or if a piece's position along the strip is constrained.
    pub fn split(problem: &Problem) -> Option<Self> {
        let count = section_count(problem);
        if count < 2 || !problem.can_shift() {
            return None;
        }
        let shape_of = |&copy: &usize| problem.shape_of_copy[copy];
        let area = |copy: &usize| problem.shapes[shape_of(copy)].area;
        let mut largest_first: Vec<usize> = (0..problem.copies()).collect();
        largest_first.sort_by(|a, b| area(b).total_cmp(&area(a)).then(shape_of(a).cmp(&shape_of(b))));

        let (mut kinds, mut parts) = (Vec::<Vec<usize>>::new(), Vec::new());
        for first in 0..count {
            let copies: Vec<usize> = largest_first[first..].iter().copied().step_by(count).collect();
            let shapes: Vec<usize> = copies.iter().map(shape_of).collect();
            let kind = kinds.iter().position(|known| *known == shapes).unwrap_or_else(|| {
                kinds.push(shapes);
                kinds.len() - 1
            });
            parts.push((kind, copies));
        }
        Some(Self { starts: kinds.iter().map(|shapes| in_columns(problem, shapes)).collect(), parts })
    }

    pub fn is_whole(&self) -> bool {
        self.parts.len() == 1
    }

    pub fn starts(&self) -> &[Vec<Position>] {
        &self.starts
    }

    /// The whole layout, from one for each distinct section.
    pub fn joined(&self, problem: &Problem, layouts: &[&[Position]]) -> Vec<Position> {
        let snapshots = layouts.iter().map(|layout| Snapshot::of_layout(layout, problem.length(layout))).collect();
        self.joined_snapshot(problem, snapshots).positions.into_iter().map(|(_, position)| position).collect()
    }

    pub fn joined_snapshot(&self, problem: &Problem, snapshots: Vec<Snapshot>) -> Snapshot {
        let (mut whole, mut start) = (Snapshot::default(), 0);
        for (kind, copies) in &self.parts {
            let Snapshot { positions, colliding, length, .. } = &snapshots[*kind];
            whole.positions.extend(
                positions
                    .iter()
                    .map(|&(copy, position)| (copies[copy], Position { x: position.x + start, ..position })),
            );
            whole.colliding.extend(colliding.iter().map(|&copy| copies[copy]));
            start += length.unwrap_or(0) + problem.spacing;
        }
        whole.positions.sort_unstable_by_key(|&(copy, _)| copy);
        Snapshot { length: Some(start - problem.spacing), ..whole }
    }
}

/// As many as leave each section enough copies, and enough length for its two straight ends to matter little.
/// It takes as few as half of that number if they then come out equal, since one search serves equal sections.
fn section_count(problem: &Problem) -> usize {
    let mut quantities = vec![0; problem.shapes.len()];
    for &shape in &problem.shape_of_copy {
        quantities[shape] += 1;
    }
    let longest = (0..problem.shapes.len()).map(|shape| problem.length_lower_bound(&[shape])).fold(1, i32::max);
    let by_length = problem.length_lower_bound(&problem.shape_of_copy) / (LEAST_SECTION_LENGTH * longest);
    let most = (problem.copies() / LEAST_SECTION_COPIES).min(by_length as usize);
    let divides_all = |count: &usize| quantities.iter().all(|quantity| quantity % count == 0);
    (most.div_ceil(2).max(2)..=most).rev().find(divides_all).unwrap_or(most)
}
