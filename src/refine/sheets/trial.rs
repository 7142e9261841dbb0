//! One search on a chosen set of sheets. Copies that have no place on them yet wait in an annex beyond the last.

use std::ops::Range;

use crate::kernel::{Demand, Position, Problem, SheetLayout, Snapshot, in_bare_columns};
use crate::refine::parallel::ParallelSearch;
use crate::refine::phase::Phase;
use crate::refine::rooms::Rooms;
use crate::refine::sections::{Borders, Section};
use crate::refine::{Random, Terminator};

pub(super) struct Trial<'a> {
    search: ParallelSearch<'a>,
    rooms: Rooms,
    pitch: i32,
    /// What its layouts are added to, and which of the sheets of that are its rooms.
    rest: SheetLayout,
    sheets: Range<usize>,
    /// The copy at each place of its layouts.
    copies: Vec<usize>,
}

impl<'a> Trial<'a> {
    /// `None` if there is nothing to lay, or the sheets are too many for the grid's coordinates.
    pub fn new(
        problem: &'a Problem,
        demand: &Demand,
        start: &SheetLayout,
        waiting: &[usize],
        phase: Phase,
        seeds: &mut Random,
    ) -> Option<Self> {
        let pitch = Rooms::pitch(problem);
        let annex =
            i32::try_from(start.sheets.len()).ok()?.checked_mul(pitch).filter(|&x| x < Problem::ANY_LENGTH / 2)?;
        let moved = |position: Position, by: i32| Position { x: position.x + by, ..position };
        let shapes = Vec::from_iter(waiting.iter().map(|&copy| problem.shape_of_copy[copy]));
        let columns = in_bare_columns(problem, &shapes, &phase.freedom.variants_of_shapes(problem));
        let on_sheets = start.laid().map(|(copy, sheet, position)| (copy, moved(position, sheet as i32 * pitch)));
        let in_annex = waiting.iter().copied().zip(columns.into_iter().map(|position| moved(position, annex)));
        let (copies, layout): (Vec<usize>, Vec<Position>) = on_sheets.chain(in_annex).unzip();
        if copies.is_empty() {
            return None;
        }

        let mut place_of = vec![None; problem.copies()];
        copies.iter().enumerate().for_each(|(place, &copy)| place_of[copy] = Some(place));
        let together = demand.garments.iter().filter(|_| demand.is_together);
        let garments = together.map(|garment| Vec::from_iter(garment.copies.iter().filter_map(|&copy| place_of[copy])));
        let garments = garments.filter(|places| !places.is_empty()).collect();
        let rooms = Rooms::new(problem, &start.sheets, !waiting.is_empty(), &layout, garments);
        let obstacles = (0..).zip(&start.sheets).flat_map(|(index, &kind)| {
            problem.sheets[kind].obstacles.iter().map(move |&position| moved(position, index * pitch))
        });
        let borders = Borders { fixed: obstacles.collect(), moving: Vec::new() };
        let length_lower_bound = rooms.length_lower_bound(problem, &layout);
        let section = Section { length_lower_bound, rooms: rooms.clone(), ..Section::new(problem, layout, 0, borders) };
        let search = ParallelSearch::new(problem, &[section], phase, seeds);
        let rest = SheetLayout { sheets: start.sheets.clone(), ..SheetLayout::empty(problem.copies()) };
        Some(Self { search, rooms, pitch, rest, sheets: 0..start.sheets.len(), copies })
    }

    /// Of one sheet of a layout, whose others stay as they are.
    pub fn of_sheet(
        problem: &'a Problem,
        demand: &Demand,
        layout: &SheetLayout,
        sheet: usize,
        phase: Phase,
        seeds: &mut Random,
    ) -> Option<Self> {
        let alone = Self::new(problem, demand, &layout.with_sheets(&[sheet]), &[], phase, seeds)?;
        Some(Self { rest: layout.clone(), sheets: sheet..sheet + 1, ..alone })
    }

    /// Searches for a few milliseconds, and returns any better layout. The copies in the annex are not on it.
    pub fn run_round(&mut self, terminator: &mut Terminator) -> Option<SheetLayout> {
        let best = self.search.run_round(terminator).then(|| self.search.best_layouts())??;
        Some(self.on_sheets(&best[0]))
    }

    pub fn is_at_lower_bound(&self) -> bool {
        self.search.is_at_lower_bound()
    }

    /// Whether every copy that it has is on this layout.
    pub fn is_met_by(&self, layout: &SheetLayout) -> bool {
        self.copies.iter().all(|&copy| layout.places[copy].is_some())
    }

    /// The layout that is being separated, and the copies that collide on it.
    pub fn view(&self) -> (SheetLayout, Vec<usize>) {
        let snapshot = &self.search.snapshots()[0];
        (self.on_sheets(snapshot), snapshot.colliding.iter().map(|&place| self.copies[place]).collect())
    }

    fn on_sheets(&self, snapshot: &Snapshot) -> SheetLayout {
        let mut layout = self.rest.clone();
        for &(place, position) in &snapshot.positions {
            let sheet = self.rooms.index_at(position.x);
            let on_sheet = Position { x: position.x - sheet as i32 * self.pitch, ..position };
            layout.places[self.copies[place]] = self.sheets.clone().nth(sheet).map(|sheet| (sheet, on_sheet));
        }
        layout
    }
}
