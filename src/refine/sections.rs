//! Decomposes a long marker into sections, which are searched apart and joined end to end.

use rand::RngExt;

use super::Random;
use super::fillers::sort_fillers_last;
use super::tuning::{
    CUT_JITTER, LEAST_CUT_LENGTH, LEAST_SECTION_COPIES, LEAST_SECTION_LENGTH, MOST_DRAFTED_FIXED_SHARE,
};
use crate::kernel::{AxisConstraint, GridRect, Position, Problem, Snapshot, in_bare_columns};

/// Some of the copies, on a strip of their own.
pub(super) struct Section {
    /// To start from.
    pub layout: Vec<Position>,
    /// In cells.
    pub length: i32,
    pub length_lower_bound: i32,
    pub borders: Borders,
    /// How many of the layout's last copies are fillers.
    pub fillers: usize,
    /// The garments that may be turned round, by their copies' places in the layout.
    pub garments: Vec<Vec<usize>>,
}

/// What lies on a section's strip, or reaches onto it, and is not the section's to move.
#[derive(Clone, Default)]
pub(super) struct Borders {
    pub fixed: Vec<Position>,
    /// These move with the strip's end, from which their x counts.
    pub moving: Vec<Position>,
}

pub(super) struct Sections {
    /// One search serves sections that are equal.
    pub distinct: Vec<Section>,
    /// In order along the strip.
    parts: Vec<Part>,
    /// Copies in no section, which stay where they are.
    pinned: Vec<(usize, Position)>,
    /// Whether the sections know nothing of the pins and flaws, so that they collide with those once joined.
    pub is_draft: bool,
}

struct Part {
    /// Its index among the distinct sections.
    kind: usize,
    copies: Vec<usize>,
    /// The copies of its moving border, which lie across its joint with the next.
    astride: Vec<usize>,
}

impl Borders {
    pub fn on_strip_of(&self, length: i32) -> impl Iterator<Item = Position> {
        self.fixed.iter().copied().chain(self.moving.iter().map(move |&position| shifted(position, length)))
    }
}

impl Section {
    fn new(problem: &Problem, layout: Vec<Position>, fillers: usize, borders: Borders) -> Self {
        let shapes: Vec<usize> = layout.iter().map(|position| problem.variant(position.variant).shape).collect();
        Self {
            length: problem.length(&layout),
            length_lower_bound: problem.length_lower_bound(&shapes),
            layout,
            borders,
            fillers,
            garments: Vec::new(),
        }
    }
}

impl Sections {
    pub fn whole(problem: &Problem, layout: &[Position]) -> Self {
        let mut copies: Vec<usize> = (0..layout.len()).collect();
        let fillers = sort_fillers_last(problem, &mut copies);
        let mut place_of = vec![0; copies.len()];
        for (place, &copy) in copies.iter().enumerate() {
            place_of[copy] = place;
        }
        let places = |garment: &Vec<usize>| garment.iter().map(|&copy| place_of[copy]).collect();
        let borders = Borders { fixed: problem.obstacles.clone(), moving: Vec::new() };
        let section = Section::new(problem, copies.iter().map(|&copy| layout[copy]).collect(), fillers, borders);
        let distinct = vec![Section { garments: problem.garments.iter().map(places).collect(), ..section }];
        let parts = vec![Part { kind: 0, copies, astride: Vec::new() }];
        Self { distinct, parts, pinned: Vec::new(), is_draft: false }
    }

    /// Deals the copies out into sections with a similar mix of pieces, in these variants. `None` if the order is too
    /// small to gain by it, or has a repeat along the strip, or much that is fixed.
    pub fn dealt(problem: &Problem, variants_of_shape: &[Vec<u32>]) -> Option<Self> {
        if problem.variants.iter().any(|variant| matches!(variant.constraints[0], AxisConstraint::Every { .. })) {
            return None;
        }
        let shape_of = |&copy: &usize| problem.shape_of_copy[copy];
        let pin = |copy: usize| Some((copy, problem.pinned_position(shape_of(&copy))?));
        let mut loose: Vec<usize> = (0..problem.copies()).filter(|&copy| pin(copy).is_none()).collect();
        let count = section_count(problem, &loose.iter().map(shape_of).collect::<Vec<_>>());
        let area = |copy: &usize| problem.shapes[shape_of(copy)].area;
        let fixed_area: f64 = problem.fixed_positions().map(|fixed| problem.shape_of(fixed.variant).area).sum();
        if count < 2 || fixed_area > MOST_DRAFTED_FIXED_SHARE * loose.iter().map(area).sum::<f64>() {
            return None;
        }
        loose.sort_by(|a, b| area(b).total_cmp(&area(a)).then(shape_of(a).cmp(&shape_of(b))));

        let (mut kinds, mut distinct, mut parts) = (Vec::<Vec<usize>>::new(), Vec::new(), Vec::new());
        for first in 0..count {
            let mut copies: Vec<usize> = loose[first..].iter().copied().step_by(count).collect();
            let fillers = sort_fillers_last(problem, &mut copies);
            let shapes: Vec<usize> = copies.iter().map(shape_of).collect();
            let kind = kinds.iter().position(|known| *known == shapes).unwrap_or_else(|| {
                let layout = in_bare_columns(problem, &shapes, variants_of_shape);
                distinct.push(Section::new(problem, layout, fillers, Borders::default()));
                kinds.push(shapes);
                kinds.len() - 1
            });
            parts.push(Part { kind, copies, astride: Vec::new() });
        }
        let pinned = (0..problem.copies()).filter_map(pin).collect();
        Some(Self { distinct, parts, pinned, is_draft: !problem.can_shift() })
    }

    /// Whether the order is large enough to be cut into sections, and nothing ties it to its place along the strip.
    pub fn can_cut(problem: &Problem) -> bool {
        problem.copies() >= 2 * LEAST_SECTION_COPIES && problem.can_shift()
    }

    /// Cuts a feasible layout across at random places. The copies that lie across a cut stay as they are, and border
    /// the sections on both sides. `None` if it is too short.
    pub fn cut(problem: &Problem, layout: &[Position], random: &mut Random) -> Option<Self> {
        let (length, longest) = (problem.length(layout), problem.longest_copy(layout) + problem.spacing);
        let count = (layout.len() / LEAST_SECTION_COPIES).min((length / (LEAST_CUT_LENGTH * longest)) as usize);
        if count < 2 || !Self::can_cut(problem) {
            return None;
        }
        let (mut distinct, mut parts) = (Vec::new(), Vec::new());
        let (mut start, mut fixed) = (0, Vec::new());
        for kind in 0..count {
            let is_last = kind + 1 == count;
            let sections_before = (kind + 1) as f64 + random.random_range(-CUT_JITTER..=CUT_JITTER);
            let end = if is_last { length } else { (f64::from(length) * sections_before / count as f64) as i32 };
            let next_start = end + problem.spacing;
            let copies_where = |test: &dyn Fn(GridRect) -> bool| -> Vec<usize> {
                (0..layout.len()).filter(|&copy| test(GridRect::around(problem, layout[copy], 0))).collect()
            };
            let mut copies = copies_where(&|rect| rect.left >= start && rect.right <= end);
            let fillers = sort_fillers_last(problem, &mut copies);
            let astride = copies_where(&|rect| rect.right > end && rect.left < next_start);
            // On a strip shorter than this, the copies of its two borders could meet.
            let least_length = 2 * longest;
            if copies.is_empty() || end - start < least_length {
                return None;
            }
            let from = |origin: i32, copies: &[usize]| -> Vec<Position> {
                copies.iter().map(|&copy| shifted(layout[copy], -origin)).collect()
            };
            let fixed = std::mem::replace(&mut fixed, from(next_start, &astride));
            let section =
                Section::new(problem, from(start, &copies), fillers, Borders { fixed, moving: from(end, &astride) });
            let length_lower_bound = section.length_lower_bound.max(least_length);
            distinct.push(Section { length: end - start, length_lower_bound, ..section });
            parts.push(Part { kind, copies, astride });
            start = next_start;
        }
        Some(Self { distinct, parts, pinned: Vec::new(), is_draft: false })
    }

    pub fn is_whole(&self) -> bool {
        self.parts.len() == 1
    }

    /// The whole, with its copies in their order, from a snapshot of each distinct section.
    pub fn joined(&self, problem: &Problem, snapshots: &[Snapshot]) -> Snapshot {
        let (mut whole, mut start) = (Snapshot { positions: self.pinned.clone(), ..Snapshot::default() }, 0);
        for Part { kind, copies, astride } in &self.parts {
            let Snapshot { positions, colliding, length, .. } = &snapshots[*kind];
            let end = start + length.unwrap_or(0);
            whole.positions.extend(positions.iter().map(|&(copy, position)| (copies[copy], shifted(position, start))));
            let border = self.distinct[*kind].borders.moving.iter().map(|&position| shifted(position, end));
            whole.positions.extend(astride.iter().copied().zip(border));
            whole.colliding.extend(colliding.iter().map(|&copy| copies[copy]));
            start = end + problem.spacing;
        }
        whole.positions.sort_unstable_by_key(|&(copy, _)| copy);
        Snapshot { length: Some(start - problem.spacing), ..whole }
    }
}

fn shifted(position: Position, along: i32) -> Position {
    Position { x: position.x + along, ..position }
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
