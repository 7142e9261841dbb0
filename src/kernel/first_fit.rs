//! Lays copies on sheets one at a time, each at the first free place on the first sheet that has one.

use std::collections::HashMap;

use super::{AxisConstraint, CollisionDetector, GridRect, GridSheet, Position, Problem, SheetLayout};

/// The columns that are tried lie a copy's size over this apart.
const COLUMNS_ACROSS_A_COPY: f32 = 6.0;
/// On a sheet that is begun, a copy tries so many of its slanting variants, evenly spread.
const MOST_VARIANTS: usize = 8;
/// A garment that must stay together tries only so many of the sheets that were begun last.
const MOST_SHEETS_FOR_A_GARMENT: usize = 16;

pub(crate) struct FirstFit<'a> {
    problem: &'a Problem,
    /// Once this holds, copies are laid by their boxes, which needs no tables.
    is_hurried: &'a dyn Fn() -> bool,
    sheets: Vec<OpenSheet>,
    places: Vec<Option<(usize, Position)>>,
    /// How many of each kind may yet be begun.
    spare: Vec<usize>,
    /// For each shape, the sheets before this have no room for it.
    first_open: Vec<usize>,
    /// The place of a shape on a new sheet of a kind.
    on_new: HashMap<(usize, usize), Option<Position>>,
}

struct OpenSheet {
    kind: usize,
    /// By x.
    laid: Vec<Position>,
    longest_half: i32,
    free_area: f64,
    /// For each variant, the columns before this have no room for it.
    first_column: HashMap<u32, i32>,
}

impl<'a> FirstFit<'a> {
    /// Goes on from a layout. Those of its copies that collide or stand over an edge are taken off.
    pub fn new(problem: &'a Problem, start: &SheetLayout, is_hurried: &'a dyn Fn() -> bool) -> Self {
        let mut fit = Self {
            problem,
            is_hurried,
            sheets: start.sheets.iter().map(|&kind| OpenSheet::new(problem, kind)).collect(),
            places: vec![None; start.places.len()],
            spare: start.spare(problem),
            first_open: vec![0; problem.shapes.len()],
            on_new: HashMap::new(),
        };
        let (mut laid, detector) = (Vec::from_iter(start.laid()), problem.detector());
        laid.sort_by_key(|(.., position)| problem.variant(position.variant).is_movable());
        for (copy, sheet, position) in laid {
            if !problem.variant(position.variant).is_movable() || fit.sheets[sheet].is_free(&detector, position) {
                fit.put(copy, sheet, position);
            }
        }
        fit
    }

    /// It begins no further sheet.
    pub fn without_spares(self) -> Self {
        Self { spare: vec![0; self.spare.len()], ..self }
    }

    pub fn layout(&self) -> SheetLayout {
        SheetLayout { sheets: self.sheets.iter().map(|sheet| sheet.kind).collect(), places: self.places.clone() }
    }

    /// Lays all of these that it can, in their order. Returns whether that is all.
    pub fn lay_each(&mut self, copies: &[usize]) -> bool {
        copies.iter().filter(|&&copy| !self.lay(copy)).count() == 0
    }

    /// Lays all of these, or else none that was not laid before.
    pub fn lay_all(&mut self, copies: &[usize]) -> bool {
        self.all_or_none(copies, Self::lay)
    }

    /// As [`Self::lay_all`], but on one sheet.
    pub fn lay_together(&mut self, copies: &[usize]) -> bool {
        let on = |fit: &mut Self, sheet: usize| fit.all_or_none(copies, |fit, copy| fit.lay_on(copy, sheet));
        if let Some((sheet, _)) = copies.iter().find_map(|&copy| self.places[copy]) {
            return on(self, sheet);
        }
        let area: f64 = copies.iter().map(|&copy| self.problem.area_of(copy)).sum();
        let recent = self.sheets.len().saturating_sub(MOST_SHEETS_FOR_A_GARMENT)..self.sheets.len();
        if recent.into_iter().any(|sheet| self.sheets[sheet].free_area >= area && on(self, sheet)) {
            return true;
        }
        for kind in self.problem.sheets_by_preference() {
            if self.spare[kind] > 0 && self.problem.sheets[kind].area >= area {
                let sheet = self.begin(kind);
                if on(self, sheet) {
                    return true;
                }
                self.give_back_from(sheet);
            }
        }
        false
    }

    fn all_or_none(&mut self, copies: &[usize], lay: impl Fn(&mut Self, usize) -> bool) -> bool {
        let loose: Vec<usize> = copies.iter().copied().filter(|&copy| self.places[copy].is_none()).collect();
        let begun = self.sheets.len();
        let is_laid = loose.iter().all(|&copy| lay(self, copy));
        if !is_laid {
            loose.iter().for_each(|&copy| self.take_off(copy));
            self.give_back_from(begun);
        }
        is_laid
    }

    fn lay(&mut self, copy: usize) -> bool {
        let (problem, shape) = (self.problem, self.problem.shape_of_copy[copy]);
        if self.places[copy].is_some() {
            return true;
        }
        while self.first_open[shape] < self.sheets.len() {
            if self.lay_on(copy, self.first_open[shape]) {
                return true;
            }
            self.first_open[shape] += 1;
        }
        for kind in problem.sheets_by_preference() {
            let place = || OpenSheet::new(problem, kind).best_place(&problem.detector(), shape, (self.is_hurried)());
            if self.spare[kind] > 0
                && let Some(position) = *self.on_new.entry((shape, kind)).or_insert_with(place)
            {
                let sheet = self.begin(kind);
                self.put(copy, sheet, position);
                return true;
            }
        }
        false
    }

    fn lay_on(&mut self, copy: usize, sheet: usize) -> bool {
        let (detector, shape) = (self.problem.detector(), self.problem.shape_of_copy[copy]);
        let place = self.sheets[sheet].best_place(&detector, shape, (self.is_hurried)());
        place.inspect(|&position| self.put(copy, sheet, position)).is_some()
    }

    fn put(&mut self, copy: usize, index: usize, position: Position) {
        let sheet = &mut self.sheets[index];
        sheet.laid.insert(sheet.laid.partition_point(|laid| laid.x <= position.x), position);
        sheet.longest_half = sheet.longest_half.max(self.problem.variant(position.variant).half_length);
        sheet.free_area -= self.problem.area_of(copy);
        self.places[copy] = Some((index, position));
    }

    fn take_off(&mut self, copy: usize) {
        let Some((index, position)) = self.places[copy].take() else { return };
        let sheet = &mut self.sheets[index];
        sheet.laid.retain(|laid| *laid != position);
        sheet.free_area += self.problem.area_of(copy);
        sheet.first_column.clear();
        self.first_open.iter_mut().for_each(|first| *first = index.min(*first));
    }

    fn begin(&mut self, kind: usize) -> usize {
        self.spare[kind] -= 1;
        self.sheets.push(OpenSheet::new(self.problem, kind));
        self.sheets.len() - 1
    }

    /// These sheets must be empty.
    fn give_back_from(&mut self, first: usize) {
        self.sheets.drain(first..).for_each(|sheet| self.spare[sheet.kind] += 1);
    }
}

impl OpenSheet {
    fn new(problem: &Problem, kind: usize) -> Self {
        // The allowance lets copies that fill a sheet exactly pass the test of area.
        let free_area = problem.sheets[kind].area * (1.0 + 1e-9);
        Self { kind, laid: Vec::new(), longest_half: 0, free_area, first_column: HashMap::new() }
    }

    fn is_free(&self, detector: &CollisionDetector, position: Position) -> bool {
        let (problem, GridSheet { rect, obstacles, .. }) = (detector.problem, &detector.problem.sheets[self.kind]);
        let reach = GridRect::around(problem, position, problem.spacing);
        let collides =
            |&other: &Position| reach.meets(GridRect::around(problem, other, 0)) && detector.collide(other, position);
        rect.contains(GridRect::around(problem, position, 0)) && !self.near(reach).iter().chain(obstacles).any(collides)
    }

    /// The copies that may reach into the columns of `rect`.
    fn near(&self, rect: GridRect) -> &[Position] {
        let from = |x: i32| self.laid.partition_point(|laid| laid.x < x);
        &self.laid[from(rect.left - self.longest_half)..from(rect.right + self.longest_half)]
    }

    /// The place at which the shape ends soonest.
    fn best_place(&mut self, detector: &CollisionDetector, shape: usize, by_boxes: bool) -> Option<Position> {
        let (problem, variants) = (detector.problem, detector.problem.variants_of(shape));
        if self.free_area < problem.shapes[shape].area {
            return None;
        }
        let step = if self.laid.is_empty() { 1 } else { variants.len().div_ceil(MOST_VARIANTS) };
        // Small tilts are left to the search, since upright copies fall into order more easily.
        let is_upright = |&variant: &u32| problem.variant(variant).orientation.rotation_deg % 90.0 == 0.0;
        let mut best_of = |variants: &mut dyn Iterator<Item = u32>| {
            let places = variants.filter_map(|variant| self.first_place(detector, variant, by_boxes));
            places.min_by_key(|&position| (problem.end_of(position), position.y))
        };
        best_of(&mut variants.clone().filter(is_upright))
            .or_else(|| best_of(&mut variants.clone().filter(|variant| !is_upright(variant)).step_by(step)))
    }

    fn first_place(&mut self, detector: &CollisionDetector, variant: u32, by_boxes: bool) -> Option<Position> {
        let (own, rect) = (detector.problem.variant(variant), detector.problem.sheets[self.kind].rect);
        let (first, along) = (detector.problem.first_within(variant, rect)?, own.constraints[0]);
        let (last, stride) =
            (along.at_or_before(rect.right - own.half_length)?, (own.size / COLUMNS_ACROSS_A_COPY) as i32 + 1);
        let mut x = self.first_column.get(&variant).copied().unwrap_or(first.x);
        let mut found = None;
        while x <= last && found.is_none() {
            found = self.lowest(detector, Position { x, ..first }, by_boxes);
            if found.is_none() {
                x = if x == last { x + 1 } else { along.at_or_after(x + stride).map_or(last, |next| next.min(last)) };
            }
        }
        self.first_column.insert(variant, x);
        let mut found = found?;
        let mut step = if along == AxisConstraint::Free { (stride as u32).next_power_of_two() as i32 } else { 0 };
        while step > 0 {
            let x = (found.x - step).max(first.x);
            found = self.lowest(detector, Position { x, ..first }, by_boxes).unwrap_or(found);
            step /= 2;
        }
        Some(found)
    }

    /// The lowest free position in the column, from this one up.
    fn lowest(&self, detector: &CollisionDetector, mut at: Position, by_boxes: bool) -> Option<Position> {
        let (problem, GridSheet { rect, obstacles, .. }) = (detector.problem, &detector.problem.sheets[self.kind]);
        let own = problem.variant(at.variant);
        let near = self.near(GridRect::around(problem, at, problem.spacing));
        let raised = |at: Position, rise: i32| {
            let y = own.constraints[1].at_or_after(at.y + rise).filter(|y| y + own.half_width <= rect.top)?;
            Some(Position { y, ..at })
        };
        loop {
            let before = at.y;
            if by_boxes && !obstacles.is_empty() {
                at = raised(at, problem.bands_of(self.kind).way_up(GridRect::around(problem, at, problem.spacing)))?;
            }
            for &other in near.iter().chain(if by_boxes { &[] } else { &obstacles[..] }) {
                let (reach, taken) =
                    (GridRect::around(problem, at, problem.spacing), GridRect::around(problem, other, 0));
                if reach.meets(taken) {
                    let by_table =
                        || detector.no_fit_polygon(other.variant, at.variant).way_up(at.x - other.x, at.y - other.y);
                    at = raised(at, if by_boxes { taken.top - reach.bottom } else { by_table() })?;
                }
            }
            if at.y == before {
                return Some(at);
            }
        }
    }
}
