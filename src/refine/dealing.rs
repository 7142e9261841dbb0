//! Deals an order out into sections with a similar mix of pieces, to be laid afresh.

use super::fillers::sort_fillers_last;
use super::sections::{Borders, Part, Section, Sections};
use super::symmetry::{Occupants, folded};
use super::tuning::{LEAST_SECTION_COPIES, LEAST_SECTION_LENGTH, MOST_DRAFTED_FIXED_SHARE};
use crate::kernel::{AxisConstraint, Problem, in_bare_columns};

/// Two sections or more, in these variants. `None` if the order is too small to gain by it, or has a repeat along
/// the strip, or much that is fixed.
pub(super) fn deal(problem: &Problem, variants_of_shape: &[Vec<u32>]) -> Option<Sections> {
    if problem.variants.iter().any(|variant| matches!(variant.constraints[0], AxisConstraint::Every { .. })) {
        return None;
    }
    let pin = |copy: usize| Some((copy, problem.pinned_position(problem.shape_of_copy[copy])?));
    let loose = (0..problem.copies()).filter(|&copy| pin(copy).is_none());
    let loose_area: f64 = loose.clone().map(|copy| problem.shapes[problem.shape_of_copy[copy]].area).sum();
    let fixed_area: f64 = problem.fixed_positions().map(|fixed| problem.shape_of(fixed.variant).area).sum();
    let shapes: Vec<usize> = loose.clone().map(|copy| problem.shape_of_copy[copy]).collect();
    if section_count(problem, &shapes) < 2 || fixed_area > MOST_DRAFTED_FIXED_SHARE * loose_area {
        return None;
    }
    let groups = loose.map(|copy| vec![Occupants::AtPosition(copy)]).collect();
    let pinned = (0..problem.copies()).filter_map(pin).collect();
    Some(Sections { pinned, ..dealt(problem, groups, variants_of_shape, false) })
}

/// One symmetric section or more, if the order can lie so.
pub(super) fn deal_symmetric(problem: &Problem, variants_of_shape: &[Vec<u32>]) -> Option<Sections> {
    Some(dealt(problem, folded(problem)?, variants_of_shape, true))
}

/// Each group goes to one section.
fn dealt(
    problem: &Problem,
    mut groups: Vec<Vec<Occupants>>,
    variants_of_shape: &[Vec<u32>],
    is_symmetric: bool,
) -> Sections {
    let shape_of = |occupants: &Occupants| problem.shape_of_copy[occupants.copy()];
    let area = |group: &[Occupants]| problem.shapes[shape_of(&group[0])].area;
    groups.sort_by(|a, b| area(b).total_cmp(&area(a)).then(shape_of(&a[0]).cmp(&shape_of(&b[0]))));
    let count = section_count(problem, &groups.iter().map(|group| shape_of(&group[0])).collect::<Vec<_>>()).max(1);

    let (mut kinds, mut distinct, mut parts) = (Vec::new(), Vec::new(), Vec::new());
    for first in 0..count {
        let mut copies: Vec<Occupants> = groups[first..].iter().step_by(count).flatten().copied().collect();
        let fillers = sort_fillers_last(problem, &mut copies);
        let mix: (Vec<_>, Vec<_>) = copies.iter().map(|occupants| (shape_of(occupants), occupants.sides())).unzip();
        let kind = kinds.iter().position(|known| *known == mix).unwrap_or_else(|| {
            let layout = in_bare_columns(problem, &mix.0, variants_of_shape);
            let mut section = Section::new(problem, layout, fillers, Borders::default());
            if is_symmetric {
                let all = copies.iter().flat_map(|occupants| occupants.by_side()).flatten();
                let shapes: Vec<usize> = all.map(|copy| problem.shape_of_copy[copy]).collect();
                section.length_lower_bound = (problem.length_lower_bound(&shapes) + 1) / 2;
                section.sides = mix.1.clone();
            }
            distinct.push(section);
            kinds.push(mix);
            kinds.len() - 1
        });
        parts.push(Part { kind, copies, astride: Vec::new() });
    }
    Sections { distinct, parts, pinned: Vec::new(), is_draft: !problem.can_shift() }
}

/// As many as leave each section enough copies, and enough length for its two straight ends to matter little.
/// It takes as few as half of that number if they then come out equal, since one search serves equal sections.
fn section_count(problem: &Problem, shape_of_copy: &[usize]) -> usize {
    let mut quantities = vec![0; problem.shapes.len()];
    for &shape in shape_of_copy {
        quantities[shape] += 1;
    }
    let ordered = (0..quantities.len()).filter(|&shape| quantities[shape] > 0);
    let longest = ordered.map(|shape| problem.length_lower_bound(&[shape])).fold(1, i32::max);
    let by_length = problem.length_lower_bound(shape_of_copy) / (LEAST_SECTION_LENGTH * longest);
    let most = (shape_of_copy.len() / LEAST_SECTION_COPIES).min(by_length as usize);
    let divides_all = |count: &usize| quantities.iter().all(|quantity| quantity % count == 0);
    (most.div_ceil(2).max(2)..=most).rev().find(divides_all).unwrap_or(most)
}
