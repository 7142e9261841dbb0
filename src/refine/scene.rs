//! The copies that are being separated, among all else that they can hit: obstacles, borders and images.

use super::mates::MatePhases;
use super::sections::Section;
use super::symmetry::{Sides, image};
use crate::kernel::{GridRect, IndexedLayout, Position, Problem};

/// A symmetric section counts x from its seam. Here the strip begins before the seam, so that copies can lie across it.
pub(super) struct Scene<'a> {
    problem: &'a Problem,
    /// The copies, then an image of each or of none, then the obstacles.
    index: IndexedLayout<'a>,
    images: usize,
    /// For each of those.
    sides: Vec<Sides>,
    /// Zero if there are no images.
    pub seam: i32,
    pub strip_length: i32,
    pub phases: MatePhases,
}

impl<'a> Scene<'a> {
    /// Lays a layout of the section on `length` cells. A copy that sticks out is pushed inside, in its shortest
    /// variant if need be.
    pub fn new(problem: &'a Problem, section: &Section, mut layout: Vec<Position>, length: i32) -> Self {
        let images = if section.is_symmetric() { layout.len() } else { 0 };
        let seam = if section.is_symmetric() { (problem.longest_copy(&layout) / 2).min(length) } else { 0 };
        let strip_length = seam + length;
        let needed_length = |&variant: &u32| problem.variant(variant).least_strip_length;
        let phases = section.phases.read_off(problem, &layout);
        for (copy, position) in layout.iter_mut().enumerate() {
            if needed_length(&position.variant) > strip_length {
                let variants = problem.variants_of(problem.variant(position.variant).shape);
                position.variant = variants.min_by_key(needed_length).unwrap_or(position.variant);
            }
            *position = phases.clamped(problem, copy, Position { x: position.x + seam, ..*position }, strip_length);
        }
        let imaged: Vec<Position> = layout[..images].iter().map(|&position| image(problem, position, seam)).collect();
        let others = imaged.into_iter().chain(section.borders.on_strip_of(length));
        let index = IndexedLayout::among(problem, layout, others);
        let mut sides = section.sides[..images].to_vec();
        sides.extend(section.sides[..images].iter().map(|sides| sides.exchanged()));
        sides.resize(index.positions().len(), Sides::BOTH);
        Self { problem, index, images, sides, seam, strip_length, phases }
    }

    #[inline(always)]
    pub fn copies(&self) -> &[Position] {
        self.index.without_obstacles()
    }

    /// The copies' positions as the section counts them. A pair is given by its copy on this side of the seam.
    pub fn layout(&self) -> impl Iterator<Item = Position> {
        self.copies().iter().zip(&self.sides).map(|(&position, &sides)| {
            let is_beyond = position.x < self.seam && sides == Sides::BOTH;
            let position = if is_beyond { image(self.problem, position, self.seam) } else { position };
            Position { x: position.x - self.seam, ..position }
        })
    }

    pub fn place(&mut self, copy: usize, position: Position) {
        self.index.place(copy, position);
        if self.images > 0 {
            self.index.place(self.images + copy, image(self.problem, position, self.seam));
        }
    }

    pub fn have_same_sides(&self, copy: usize, other: usize) -> bool {
        self.sides[copy] == self.sides[other]
    }

    /// Visits all that the copy could hit inside `rect`, each with the number under which it is tracked.
    #[inline(always)]
    pub fn for_each_near(&self, copy: usize, rect: GridRect, mut visit: impl FnMut(usize, Position)) {
        self.index.for_each_near(rect, |entry| {
            if let Some(other) = self.tracked_as(copy, entry) {
                visit(other, self.index.positions()[entry]);
            }
        });
    }

    /// For debug assertions: all that the copy could hit anywhere, found without the index of boxes.
    pub fn others(&self, copy: usize) -> impl Iterator<Item = (usize, Position)> {
        let entries = self.index.positions().iter().enumerate();
        entries.filter_map(move |(entry, &position)| Some((self.tracked_as(copy, entry)?, position)))
    }

    /// For debug assertions.
    pub fn index_matches_positions(&self) -> bool {
        self.index.index_matches_positions()
    }

    /// Another copy's image is tracked as that copy, since moving either moves both. `None` if the copy cannot hit it.
    #[inline(always)]
    fn tracked_as(&self, copy: usize, entry: usize) -> Option<usize> {
        let is_others_image = entry >= self.images && entry != self.images + copy;
        (entry != copy && self.sides[copy].meet(self.sides[entry]))
            .then(|| if is_others_image { entry - self.images } else { entry })
    }
}
