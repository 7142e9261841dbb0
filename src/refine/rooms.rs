//! Sheets as the search sees them: rooms at even steps along the strip, of which its length cuts the last.
//!
//! Shortening the strip so empties one sheet after another, and copies pass between rooms by jumps and swaps.

use std::sync::Arc;

use rand::RngExt;
use rand::seq::IteratorRandom;

use super::Random;
use crate::kernel::{GridRect, GridSheet, Position, Problem};

/// A box that copies cannot leave except by a jump. A roll's strip is one room.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// The x from which its sheet's own coordinates count.
    pub origin: i32,
    pub rect: GridRect,
}

/// There are none on a roll.
#[derive(Clone, Default)]
pub(super) struct Rooms {
    all: Arc<[Room]>,
    areas: Arc<[f64]>,
    /// From one origin to the next.
    pitch: i32,
    /// The copies that go from room to room as one: each alone, or the garments that must stay together.
    parties: Arc<[Party]>,
    /// Whether copies change rooms only with their party, and so never during a separation.
    pub confines: bool,
    /// Whether the last room is no sheet but endless, for the copies that wait for a place.
    has_annex: bool,
}

struct Party {
    /// By their places in the layout, the largest first.
    members: Vec<usize>,
    /// The room that a pin holds it in.
    home: Option<usize>,
}

impl Room {
    /// The variant's first position in it, if it has any.
    #[inline]
    pub fn first_position(self, problem: &Problem, variant: u32) -> Option<Position> {
        let position = problem.first_within(variant, self.rect.moved_along(-self.origin))?;
        Some(Position { x: position.x + self.origin, ..position })
    }

    /// The nearest allowed position in it. It must have one for the variant.
    #[inline]
    pub fn clamped(self, problem: &Problem, position: Position) -> Position {
        let (own, rect) = (problem.variant(position.variant), self.rect.moved_along(-self.origin));
        let x = own.constraints[0].nearest(
            position.x - self.origin,
            rect.left + own.half_length,
            rect.right - own.half_length,
        );
        let y = own.constraints[1].nearest(position.y, rect.bottom + own.half_width, rect.top - own.half_width);
        Position { x: x + self.origin, y, ..position }
    }

    /// The least x at which a copy of this position's shape can end in it.
    fn least_end(self, problem: &Problem, position: Position) -> Option<i32> {
        let variants = problem.variants_of(problem.variant(position.variant).shape);
        variants.filter_map(|variant| Some(problem.end_of(self.first_position(problem, variant)?))).min()
    }
}

impl Rooms {
    /// The cells from one room's origin to the next, which keeps what is in one clear of all that is in the other.
    pub fn pitch(problem: &Problem) -> i32 {
        let around = |kind: &GridSheet| kind.rect.union(GridRect::around_all(problem, kind.obstacles.iter().copied()));
        let all = problem.sheets.iter().map(around).fold(GridRect::EMPTY, GridRect::union);
        (all.right.max(1) - all.left.min(0)) / 2 * 3 + problem.spacing + 8
    }

    /// A room for each of these kinds of sheet. `garments` is empty unless they must stay together.
    pub fn new(
        problem: &Problem,
        sheets: &[usize],
        has_annex: bool,
        layout: &[Position],
        garments: Vec<Vec<usize>>,
    ) -> Self {
        let endless = GridRect { left: 0, right: Problem::ANY_LENGTH / 2, bottom: 0, top: problem.rows };
        let own = sheets.iter().map(|&kind| (problem.sheets[kind].rect, problem.sheets[kind].area));
        let (rects, areas): (Vec<GridRect>, Vec<f64>) =
            own.chain(has_annex.then_some((endless, f64::INFINITY))).unzip();
        let pitch = Self::pitch(problem);
        let room =
            |(index, rect): (i32, GridRect)| Room { origin: index * pitch, rect: rect.moved_along(index * pitch) };
        let (all, confines) = ((0..).zip(rects).map(room).collect(), !garments.is_empty());
        let rooms = Self { all, areas: areas.into(), pitch, parties: Arc::default(), confines, has_annex };
        let party = |members: Vec<usize>| {
            let pinned =
                members.iter().map(|&place| layout[place]).find(|at| !problem.variant(at.variant).is_movable());
            Party { home: pinned.map(|position| rooms.index_at(position.x)), members }
        };
        let parties = if confines { garments } else { (0..layout.len()).map(|place| vec![place]).collect() };
        Self { parties: parties.into_iter().map(party).collect(), ..rooms }
    }

    pub fn is_roll(&self) -> bool {
        self.all.is_empty()
    }

    /// The room that `x` lies in, or just before.
    #[inline]
    pub fn index_at(&self, x: i32) -> usize {
        (((x + self.pitch / 8) / self.pitch).max(0) as usize).min(self.all.len() - 1)
    }

    /// Those that are left on a strip of this length.
    pub fn cut_to(&self, length: i32) -> Vec<Room> {
        let cut = |room: &Room| Room { rect: GridRect { right: room.rect.right.min(length), ..room.rect }, ..*room };
        self.all.iter().take_while(|room| room.origin < length).map(cut).collect()
    }

    /// The cells of cloth along a strip of this length.
    pub fn cloth_within(&self, length: i32) -> i32 {
        if self.is_roll() { length } else { self.cut_to(length).iter().map(|room| room.rect.length().max(0)).sum() }
    }

    /// The strip's length once so many cells are taken off its last room.
    pub fn shortened(&self, length: i32, by: i32) -> i32 {
        let last = self.all.iter().rposition(|room| room.origin < length).unwrap_or(0);
        // A garment that must stay together is no nearer to a sheet for lying tighter in the annex.
        let is_in_vain = self.confines && self.has_annex && last + 1 == self.all.len();
        match last > 0 && (length - by <= self.all[last].rect.left || is_in_vain) {
            true => self.all[last - 1].rect.right,
            false => length - by,
        }
    }

    /// No strip is shorter than the copies' area allows, and on this every party has a room.
    pub fn length_lower_bound(&self, problem: &Problem, layout: &[Position]) -> i32 {
        let mut area: f64 = layout.iter().map(|position| problem.shape_of(position.variant).area).sum();
        let mut by_area = 0;
        for (room, room_area) in self.all.iter().zip(&*self.areas) {
            if area > 0.0 {
                let cells = area / (problem.cell * problem.cell * f64::from(room.rect.width().max(1)));
                by_area = room.rect.left + (cells.round() as i32).min(room.rect.length());
            }
            area -= room_area * (1.0 + 1e-9);
        }
        let least_end = |party: &Party| {
            let end_in = |room: &Room| {
                let end = |&place: &usize| match problem.variant(layout[place].variant).is_movable() {
                    true => room.least_end(problem, layout[place]),
                    false => Some(problem.end_of(layout[place])),
                };
                party.members.iter().map(end).try_fold(0, |most, end| Some(end?.max(most)))
            };
            party.home.map_or_else(|| self.all.iter().find_map(end_in), |home| end_in(&self.all[home]))
        };
        self.parties.iter().filter_map(least_end).fold(by_area, i32::max)
    }

    /// Brings a layout onto a strip of this length. Room that is taken comes out of one cut in the last sheet, and a
    /// party that its room no longer holds goes to another, mostly one with much area to spare.
    pub fn squeeze(&self, problem: &Problem, layout: &mut [Position], length: i32, random: &mut Random) {
        let rooms = self.cut_to(length);
        let last = rooms.len() - 1;
        let mut free_areas: Vec<f64> = self.areas[..rooms.len()].to_vec();
        let last_area =
            f64::from(rooms[last].rect.length()) * f64::from(rooms[last].rect.width()) * problem.cell.powi(2);
        free_areas[last] = free_areas[last].min(last_area);
        let mut indices: Vec<usize> = layout.iter().map(|position| self.index_at(position.x)).collect();
        for (position, &index) in layout.iter().zip(&indices).filter(|&(_, &index)| index <= last) {
            free_areas[index] -= problem.shape_of(position.variant).area;
        }

        let in_last = layout.iter().zip(&indices).filter(|&(_, &index)| index == last);
        let excess = in_last.map(|(&position, _)| problem.end_of(position) - length).fold(0, i32::max);
        let cut = random.random_range(rooms[last].rect.left.min(length)..=length);
        for (position, _) in layout.iter_mut().zip(&indices).filter(|(at, index)| **index == last && at.x > cut) {
            position.x -= excess;
        }

        for Party { members, home } in &*self.parties {
            let holds = |room: &Room| members.iter().all(|&place| room.least_end(problem, layout[place]).is_some());
            let present = Some(indices[members[0]]).filter(|&index| rooms.get(index).is_some_and(holds));
            let index = home.or(present).unwrap_or_else(|| {
                let open = (0..rooms.len()).filter(|&index| holds(&rooms[index]));
                let drawn = open.map(|index| (index, free_areas[index] * random.random::<f64>()));
                drawn.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(last, |(index, _)| index)
            });
            for &place in members {
                let is_new = std::mem::replace(&mut indices[place], index) != index;
                if is_new {
                    free_areas[index] -= problem.shape_of(layout[place].variant).area;
                }
                layout[place] = admitted(problem, rooms[index], layout[place], is_new, random);
            }
        }
    }
}

/// The copy inside the room, turned if it must be. One that is new to the room lies anywhere in it.
fn admitted(problem: &Problem, room: Room, mut position: Position, is_new: bool, random: &mut Random) -> Position {
    let fits = |&variant: &u32| room.first_position(problem, variant).is_some();
    if !fits(&position.variant) {
        let fitting = problem.variants_of(problem.variant(position.variant).shape).filter(fits);
        position.variant = fitting.choose(random).unwrap_or(position.variant);
    }
    if is_new {
        let mut within = |low: i32, high: i32| random.random_range(low..=high.max(low));
        (position.x, position.y) = (within(room.rect.left, room.rect.right), within(room.rect.bottom, room.rect.top));
    }
    room.clamped(problem, position)
}
