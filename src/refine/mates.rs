//! The phases of copies that are matched only to one another. A layout holds them in its positions alone, so they are
//! read off it whenever it is taken up.

use std::sync::Arc;

use super::tuning::MOST_PHASE_WITNESSES;
use crate::kernel::{AxisConstraint, PhaseGroup, Position, Problem};

#[derive(Clone, Default)]
pub(super) struct MatePhases {
    /// With their copies' places in the section's layout.
    groups: Arc<[PhaseGroup]>,
    /// By place, its group along x and y.
    groups_of: Arc<[[Option<usize>; 2]]>,
    /// By group, the cells by which its lines lie past those of its variants.
    shifts: Vec<f64>,
}

impl MatePhases {
    /// Of a section that has all of the problem's copies, each at `place_of` it.
    pub fn of_whole(problem: &Problem, place_of: &[usize]) -> Self {
        let (mut groups, mut groups_of) = (problem.phase_groups.clone(), vec![[None; 2]; place_of.len()]);
        for (index, group) in groups.iter_mut().enumerate() {
            for copy in &mut group.copies {
                *copy = place_of[*copy];
                groups_of[*copy][group.axis] = Some(index);
            }
        }
        Self { shifts: vec![0.0; groups.len()], groups: groups.into(), groups_of: groups_of.into() }
    }

    /// Each group takes the phase of that copy from which the others stray least.
    pub fn read_off(&self, problem: &Problem, layout: &[Position]) -> Self {
        let shift_of = |group: &PhaseGroup| {
            let asked = || group.copies.iter().filter_map(|&copy| shift_asked_by(problem, group, layout[copy]));
            let straying = |shift: f64| -> f64 {
                asked()
                    .map(|(own, period)| ((own - shift + period / 2.0).rem_euclid(period) - period / 2.0).abs())
                    .sum()
            };
            let candidates = asked().take(MOST_PHASE_WITNESSES).map(|(shift, _)| (shift, straying(shift)));
            candidates.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |(shift, _)| shift)
        };
        Self { shifts: self.groups.iter().map(shift_of).collect(), ..self.clone() }
    }

    pub fn group_of(&self, copy: usize, axis: usize) -> Option<usize> {
        self.groups_of.get(copy)?[axis]
    }

    /// Along x and y, for the copy in this variant.
    pub fn constraints(&self, problem: &Problem, copy: usize, variant: u32) -> [AxisConstraint; 2] {
        let own = problem.variant(variant);
        [0, 1].map(|axis| match self.group_of(copy, axis) {
            Some(group) => own.constraints[axis].shifted(self.groups[group].sign(own.orientation) * self.shifts[group]),
            None => own.constraints[axis],
        })
    }

    /// As [`Problem::clamped`]. If the strip is too short for the copy at its phase, it stands over the end.
    #[inline(always)]
    pub fn clamped(&self, problem: &Problem, copy: usize, position: Position, length: i32) -> Position {
        if self.shifts.is_empty() {
            return problem.clamped(position, length);
        }
        let (own, [along, across]) =
            (problem.variant(position.variant), self.constraints(problem, copy, position.variant));
        let mut x = along.nearest(position.x, own.half_length, length - own.half_length);
        if x < own.half_length && self.group_of(copy, 0).is_some() {
            x = along.at_or_after(own.half_length).unwrap_or(x);
        }
        Position { x, y: across.nearest(position.y, own.half_width, problem.rows - own.half_width), ..position }
    }

    /// The group's copies, each where it lies once the phase has moved by so many cells.
    pub fn moved(&self, problem: &Problem, group: usize, layout: &[Position], by: i32) -> Vec<(usize, Position)> {
        let group = &self.groups[group];
        let moved = |&copy: &usize| {
            let mut position = layout[copy];
            let step = by * group.sign(problem.variant(position.variant).orientation) as i32;
            if group.axis == 0 {
                position.x += step;
            } else {
                position.y += step;
            }
            (copy, position)
        };
        group.copies.iter().map(moved).collect()
    }

    pub fn shift(&mut self, group: usize, by: i32) {
        self.shifts[group] += f64::from(by);
    }
}

/// The shift at which a copy of the group lies exactly on a line, and the period.
fn shift_asked_by(problem: &Problem, group: &PhaseGroup, position: Position) -> Option<(f64, f64)> {
    let own = problem.variant(position.variant);
    let AxisConstraint::Every { period, phase } = own.constraints[group.axis] else { return None };
    Some((group.sign(own.orientation) * (f64::from([position.x, position.y][group.axis]) - phase), period))
}
