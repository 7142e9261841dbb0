//! Copies on sheets, and what a problem's sheets can hold.

use super::bands::Bands;
use super::{AxisConstraint, GridRect, GridSheet, Position, Problem};

/// The sheets that are in use, and the copies on them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SheetLayout {
    /// The kind of each sheet.
    pub sheets: Vec<usize>,
    /// For each copy, its sheet and its position on that; `None` if it is not laid.
    pub places: Vec<Option<(usize, Position)>>,
}

impl Problem {
    /// The variant's first position from the lower left at which its box lies within `rect`, if it has any.
    pub fn first_within(&self, variant: u32, rect: GridRect) -> Option<Position> {
        let own = self.variant(variant);
        let first = |constraint: AxisConstraint, half_side: i32, low: i32, high: i32| {
            constraint.at_or_after(low + half_side).filter(|cell| cell + half_side <= high)
        };
        let x = first(own.constraints[0], own.half_length, rect.left, rect.right)?;
        let y = first(own.constraints[1], own.half_width, rect.bottom, rect.top)?;
        Some(Position { variant, x, y })
    }

    /// The kinds of sheet, first those that cost least for their area, and of those the largest.
    pub fn sheets_by_preference(&self) -> Vec<usize> {
        // In single precision, so that prices which differ only by rounding are equal.
        let price = |kind: usize| (self.sheets[kind].cost / self.sheets[kind].area) as f32;
        let mut kinds = Vec::from_iter(0..self.sheets.len());
        kinds.sort_by(|&a, &b| price(a).total_cmp(&price(b)).then(self.sheets[b].area.total_cmp(&self.sheets[a].area)));
        kinds
    }

    /// Whether a sheet in stock has the area for the copy and holds its box. A pinned copy lies on one.
    pub fn may_lie_on_a_sheet(&self, copy: usize) -> bool {
        let shape = self.shape_of_copy[copy];
        let holds = |kind: &GridSheet| {
            kind.count > 0
                && kind.area * (1.0 + 1e-9) >= self.area_of(copy)
                && self.variants_of(shape).any(|variant| self.first_within(variant, kind.rect).is_some())
        };
        self.pinned_position(shape).is_some() || self.sheets.iter().any(holds)
    }

    pub(super) fn bands_of(&self, kind: usize) -> &Bands {
        let GridSheet { rect, obstacles, bands, .. } = &self.sheets[kind];
        let rings = obstacles.iter().map(|obstacle| self.shape_of(obstacle.variant).collision_rings(0.0, self.cell));
        bands.get_or_init(|| Bands::new(rect.left - self.spacing, rect.right + self.spacing, rings, self.cell))
    }

    pub fn area_of(&self, copy: usize) -> f64 {
        self.shapes[self.shape_of_copy[copy]].area
    }
}

impl SheetLayout {
    pub fn empty(copies: usize) -> Self {
        Self { sheets: Vec::new(), places: vec![None; copies] }
    }

    /// Each copy that is laid, with its sheet and position.
    pub fn laid(&self) -> impl Iterator<Item = (usize, usize, Position)> {
        self.places
            .iter()
            .enumerate()
            .filter_map(|(copy, place)| place.map(|(sheet, position)| (copy, sheet, position)))
    }

    /// The area of the copies on each sheet.
    pub fn loads(&self, problem: &Problem) -> Vec<f64> {
        let mut loads = vec![0.0; self.sheets.len()];
        self.laid().for_each(|(copy, sheet, _)| loads[sheet] += problem.area_of(copy));
        loads
    }

    /// With only these of its sheets, in this order.
    pub fn with_sheets(&self, kept: &[usize]) -> Self {
        let mut new_index = vec![None; self.sheets.len()];
        kept.iter().enumerate().for_each(|(new, &old)| new_index[old] = Some(new));
        let moved = |place: &Option<(usize, Position)>| place.and_then(|(sheet, at)| Some((new_index[sheet]?, at)));
        Self {
            sheets: kept.iter().map(|&old| self.sheets[old]).collect(),
            places: self.places.iter().map(moved).collect(),
        }
    }

    /// Its first `held` sheets stay. Of the others the empty ones go, and the emptiest comes last.
    pub fn tidied(&self, problem: &Problem, held: usize) -> Self {
        let loads = self.loads(problem);
        let mut kept: Vec<usize> = (0..self.sheets.len()).filter(|&sheet| sheet < held || loads[sheet] > 0.0).collect();
        let fill = |place: &usize| loads[kept[*place]] / problem.sheets[self.sheets[kept[*place]]].area;
        if let Some(emptiest) = (held..kept.len()).min_by(|a, b| fill(a).total_cmp(&fill(b))) {
            kept[emptiest..].rotate_left(1);
        }
        self.with_sheets(&kept)
    }

    /// The cell at which the last copy of each sheet ends.
    pub fn ends(&self, problem: &Problem) -> Vec<Option<i32>> {
        let mut ends = vec![None; self.sheets.len()];
        self.laid().for_each(|(_, sheet, position)| ends[sheet] = ends[sheet].max(Some(problem.end_of(position))));
        ends
    }

    /// About how much cloth lies beyond the last copy, on the sheet where that is most.
    pub fn offcut_area(&self, problem: &Problem) -> f64 {
        let beyond = |(&kind, end): (&usize, Option<i32>)| {
            let GridSheet { rect, area, .. } = &problem.sheets[kind];
            Some(area * f64::from(rect.right - end?) / f64::from(rect.length()))
        };
        self.sheets.iter().zip(self.ends(problem)).filter_map(beyond).fold(0.0, f64::max)
    }

    /// How many of each kind are not among its sheets.
    pub fn spare(&self, problem: &Problem) -> Vec<usize> {
        let mut spare: Vec<usize> = problem.sheets.iter().map(|kind| kind.count).collect();
        self.sheets.iter().for_each(|&kind| spare[kind] = spare[kind].saturating_sub(1));
        spare
    }
}
