//! A marker that looks the same after a half turn about its centre is known from one half. That half has half the
//! copies to search, and they interlock with their own *images* at the *seam*, so nothing is lost to a straight end.

use super::tuning::MOST_SINGLE_SHARE;
use crate::kernel::{Position, Problem};

/// The copies that one position of a section stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Occupants {
    /// Two of one shape: the first lies at the position, and the second at its image.
    Pair(usize, usize),
    AtPosition(usize),
    AtImage(usize),
}

/// A bit for the position and one for its image, set where a copy lies. Two *singles* on different sides cannot
/// collide, so copies of similar shapes can each take the place of the other's image.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Sides(u8);

impl Sides {
    pub const BOTH: Self = Self(0b11);

    pub fn meet(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// As the image has them.
    pub fn exchanged(self) -> Self {
        Self((self.0 & 1) << 1 | self.0 >> 1)
    }
}

impl Occupants {
    /// One of them, for its shape.
    pub fn copy(self) -> usize {
        let (Self::Pair(copy, _) | Self::AtPosition(copy) | Self::AtImage(copy)) = self;
        copy
    }

    /// The copy at the position, and that at its image.
    pub fn by_side(self) -> [Option<usize>; 2] {
        match self {
            Self::Pair(first, second) => [Some(first), Some(second)],
            Self::AtPosition(copy) => [Some(copy), None],
            Self::AtImage(copy) => [None, Some(copy)],
        }
    }

    pub fn sides(self) -> Sides {
        let [at_position, at_image] = self.by_side().map(|copy| u8::from(copy.is_some()));
        Sides(at_position | at_image << 1)
    }
}

/// The position a half turn about the point that lies at `seam` along the strip, and midway across it.
pub(super) fn image(problem: &Problem, position: Position, seam: i32) -> Position {
    let variant = problem.variant(position.variant).opposite.unwrap_or(position.variant);
    Position { variant, x: 2 * seam - position.x, y: problem.rows - position.y }
}

/// The copies in groups that can share a place: a pair, or two similar singles, or the last single.
/// `None` if a rule would not survive the half turn, or too much is single.
pub(super) fn folded(problem: &Problem) -> Option<Vec<Vec<Occupants>>> {
    if !problem.variants.iter().all(|variant| variant.opposite.is_some() && !variant.is_constrained) {
        return None;
    }
    let shape_of = |copy: usize| problem.shape_of_copy[copy];
    let mut copies: Vec<usize> = (0..problem.copies()).collect();
    copies.sort_by_key(|&copy| shape_of(copy));
    let (mut groups, mut singles) = (Vec::new(), Vec::new());
    for equal in copies.chunk_by(|&a, &b| shape_of(a) == shape_of(b)) {
        let (pairs, rest) = equal.as_chunks::<2>();
        groups.extend(pairs.iter().map(|&[first, second]| vec![Occupants::Pair(first, second)]));
        singles.extend(rest);
    }
    let area_of = |copies: &[usize]| copies.iter().map(|&copy| area(problem, copy)).sum::<f64>();
    if area_of(&singles) > MOST_SINGLE_SHARE * area_of(&copies) {
        return None;
    }
    groups.extend(similar_singles(problem, singles));
    Some(groups)
}

/// Each largest single with the most similar of the rest, on the sides that keep the two halves' areas level.
fn similar_singles(problem: &Problem, mut singles: Vec<usize>) -> Vec<Vec<Occupants>> {
    let variants = |copy: usize| problem.variants_of(problem.shape_of_copy[copy]).map(|index| problem.variant(index));
    singles.sort_by(|&a, &b| area(problem, a).total_cmp(&area(problem, b)));
    let (mut groups, mut surplus_at_positions) = (Vec::new(), 0.0);
    while let Some(larger) = singles.pop() {
        let model = problem.variant(problem.variants_of(problem.shape_of_copy[larger]).start);
        let misfit = |&index: &usize| {
            variants(singles[index]).map(|variant| variant.dissimilarity(model)).fold(f32::INFINITY, f32::min)
        };
        let nearest = (0..singles.len()).min_by(|a, b| misfit(a).total_cmp(&misfit(b)));
        let smaller = nearest.map(|index| singles.remove(index));
        let difference = area(problem, larger) - smaller.map_or(0.0, |copy| area(problem, copy));
        let group = if surplus_at_positions <= 0.0 {
            surplus_at_positions += difference;
            [Some(Occupants::AtPosition(larger)), smaller.map(Occupants::AtImage)]
        } else {
            surplus_at_positions -= difference;
            [Some(Occupants::AtImage(larger)), smaller.map(Occupants::AtPosition)]
        };
        groups.push(group.into_iter().flatten().collect());
    }
    groups
}

fn area(problem: &Problem, copy: usize) -> f64 {
    problem.shapes[problem.shape_of_copy[copy]].area
}
