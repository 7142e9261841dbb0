//! The copies that are being separated, among all else that they can hit: obstacles, borders and images.

use rand::RngExt;

use super::Random;
use super::mates::MatePhases;
use super::rooms::{Room, Rooms};
use super::sections::Section;
use super::symmetry::{Sides, image};
use super::tuning::OWN_SHEET_CHANCE;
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
    sheets: Rooms,
    /// What the strip's length leaves of those. A roll has one.
    rooms: Vec<Room>,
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
        let sheets = section.rooms.clone();
        let strip = Room { origin: 0, rect: GridRect { left: 0, right: strip_length, bottom: 0, top: problem.rows } };
        let rooms = if sheets.is_roll() { vec![strip] } else { sheets.cut_to(length) };
        for (copy, position) in layout.iter_mut().enumerate() {
            if !sheets.is_roll() {
                *position = rooms[sheets.index_at(position.x).min(rooms.len() - 1)].clamped(problem, *position);
                continue;
            }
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
        Self { problem, index, images, sides, seam, strip_length, phases, sheets, rooms }
    }

    #[inline(always)]
    pub fn room_at(&self, x: i32) -> Room {
        self.rooms[if self.rooms.len() == 1 { 0 } else { self.sheets.index_at(x).min(self.rooms.len() - 1) }]
    }

    /// The room in which a copy at `x` is to try a jump.
    pub fn draw_room(&self, x: i32, random: &mut Random) -> Room {
        if self.rooms.len() == 1 || self.sheets.confines || random.random::<f32>() < OWN_SHEET_CHANCE {
            return self.room_at(x);
        }
        self.rooms[random.random_range(0..self.rooms.len())]
    }

    #[inline]
    pub fn has_place_for(&self, variant: u32, room: Room) -> bool {
        match self.sheets.is_roll() {
            true => self.problem.variant(variant).least_strip_length <= self.strip_length,
            false => room.first_position(self.problem, variant).is_some(),
        }
    }

    /// The nearest position in the room that the copy may take.
    #[inline(always)]
    pub fn clamped(&self, copy: usize, position: Position, room: Room) -> Position {
        match self.sheets.is_roll() {
            true => self.phases.clamped(self.problem, copy, position, self.strip_length),
            false => room.clamped(self.problem, position),
        }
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

    pub fn may_swap(&self, copy: usize, other: usize) -> bool {
        let origin = |copy: usize| self.room_at(self.copies()[copy].x).origin;
        self.sides[copy] == self.sides[other] && (!self.sheets.confines || origin(copy) == origin(other))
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
