//! Decomposes a long marker into sections, which are searched apart and joined end to end.

use rand::RngExt;

use super::Random;
use super::fillers::sort_fillers_last;
use super::mates::MatePhases;
use super::rooms::Rooms;
use super::symmetry::{Occupants, Sides, image};
use super::tuning::{CUT_JITTER, LEAST_CUT_LENGTH, LEAST_SECTION_COPIES};
use crate::kernel::{GridRect, Position, Problem, Snapshot};

/// Some of the copies, on a strip of their own.
#[derive(Clone)]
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
    /// Only a whole layout has any, since mates may lie far apart.
    pub phases: MatePhases,
    /// Empty unless its start is a seam, beyond which lie the images of its copies.
    pub sides: Vec<Sides>,
    pub rooms: Rooms,
}

/// What lies on a section's strip, or reaches onto it, and is not the section's to move.
#[derive(Clone, Default)]
pub(super) struct Borders {
    pub fixed: Vec<Position>,
    /// These move with the strip's end, from which their x counts.
    pub moving: Vec<Position>,
}

#[derive(Clone)]
pub(super) struct Sections {
    /// One search serves sections that are equal.
    pub distinct: Vec<Section>,
    /// In order along the strip.
    pub parts: Vec<Part>,
    /// Copies in no section, which stay where they are.
    pub pinned: Vec<(usize, Position)>,
    /// Whether the sections know nothing of the pins and flaws, so that they collide with those once joined.
    pub is_draft: bool,
}

#[derive(Clone)]
pub(super) struct Part {
    /// Its index among the distinct sections.
    pub kind: usize,
    pub copies: Vec<Occupants>,
    /// The copies of its moving border, which lie across its joint with the next.
    pub astride: Vec<usize>,
}

impl Borders {
    pub fn on_strip_of(&self, length: i32) -> impl Iterator<Item = Position> {
        self.fixed.iter().copied().chain(self.moving.iter().map(move |&position| shifted(position, length)))
    }
}

impl Section {
    pub fn new(problem: &Problem, layout: Vec<Position>, fillers: usize, borders: Borders) -> Self {
        let shapes: Vec<usize> = layout.iter().map(|position| problem.variant(position.variant).shape).collect();
        Self {
            length: problem.length(&layout),
            length_lower_bound: problem.length_lower_bound(&shapes),
            layout,
            borders,
            fillers,
            garments: Vec::new(),
            phases: MatePhases::default(),
            sides: Vec::new(),
            rooms: Rooms::default(),
        }
    }

    pub fn is_symmetric(&self) -> bool {
        !self.sides.is_empty()
    }

    /// The cells that a layout of it uses, on a strip of `length` cells.
    pub fn used_length(&self, problem: &Problem, layout: &[Position], length: i32) -> i32 {
        if !self.borders.moving.is_empty() {
            return length;
        }
        // A single may lie mostly beyond the seam.
        let end = |&position: &Position| problem.end_of(Position { x: position.x.abs(), ..position });
        layout.iter().map(end).max().unwrap_or(0)
    }
}

impl Sections {
    pub fn whole(problem: &Problem, layout: &[Position]) -> Self {
        let mut copies: Vec<_> = (0..layout.len()).map(Occupants::AtPosition).collect();
        let fillers = sort_fillers_last(problem, &mut copies);
        let mut place_of = vec![0; copies.len()];
        for (place, occupants) in copies.iter().enumerate() {
            place_of[occupants.copy()] = place;
        }
        let places = |garment: &Vec<usize>| garment.iter().map(|&copy| place_of[copy]).collect();
        let borders = Borders { fixed: problem.obstacles.clone(), moving: Vec::new() };
        let section = Section::new(problem, copies.iter().map(|at| layout[at.copy()]).collect(), fillers, borders);
        let (garments, phases) =
            (problem.garments.iter().map(places).collect(), MatePhases::of_whole(problem, &place_of));
        let distinct = vec![Section { garments, phases, ..section }];
        let parts = vec![Part { kind: 0, copies, astride: Vec::new() }];
        Self { distinct, parts, pinned: Vec::new(), is_draft: false }
    }

    /// Whether the order is large enough to be cut into sections, and nothing ties it to its place along the strip.
    pub fn can_cut(problem: &Problem) -> bool {
        problem.copies() >= 2 * LEAST_SECTION_COPIES && problem.can_shift() && problem.phase_groups.is_empty()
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
            let within = copies_where(&|rect| rect.left >= start && rect.right <= end);
            let mut copies: Vec<_> = within.into_iter().map(Occupants::AtPosition).collect();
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
            let own = copies.iter().map(|at| shifted(layout[at.copy()], -start)).collect();
            let section = Section::new(problem, own, fillers, Borders { fixed, moving: from(end, &astride) });
            let length_lower_bound = section.length_lower_bound.max(least_length);
            distinct.push(Section { length: end - start, length_lower_bound, ..section });
            parts.push(Part { kind, copies, astride });
            start = next_start;
        }
        Some(Self { distinct, parts, pinned: Vec::new(), is_draft: false })
    }

    pub fn is_whole(&self) -> bool {
        self.parts.len() == 1 && !self.are_symmetric()
    }

    pub fn are_symmetric(&self) -> bool {
        self.distinct[0].is_symmetric()
    }

    /// The whole, with its copies in their order, from a snapshot of each distinct section.
    pub fn joined(&self, problem: &Problem, snapshots: &[Snapshot]) -> Snapshot {
        let (mut whole, mut start) = (Snapshot { positions: self.pinned.clone(), ..Snapshot::default() }, 0);
        for Part { kind, copies, astride } in &self.parts {
            let Snapshot { positions, colliding, length, .. } = &snapshots[*kind];
            let (section, length) = (&self.distinct[*kind], length.unwrap_or(0));
            let origin = if section.is_symmetric() { start + length } else { start };
            for &(place, position) in positions {
                let both = [position, image(problem, position, 0)].map(|position| shifted(position, origin));
                let occupied = copies[place].by_side().into_iter().zip(both);
                whole.positions.extend(occupied.filter_map(|(copy, position)| Some((copy?, position))));
            }
            let end = origin + length;
            let border = section.borders.moving.iter().map(|&position| shifted(position, end));
            whole.positions.extend(astride.iter().copied().zip(border));
            whole.colliding.extend(colliding.iter().flat_map(|&place| copies[place].by_side()).flatten());
            start = end + problem.spacing;
        }
        whole.positions.sort_unstable_by_key(|&(copy, _)| copy);
        Snapshot { length: Some(start - problem.spacing), ..whole }
    }
}

fn shifted(position: Position, along: i32) -> Position {
    Position { x: position.x + along, ..position }
}
