//! What is asked of a layout on sheets, beyond that its copies lie apart: which go together, and which come first.

use super::{FirstFit, Problem, SheetLayout};

pub(crate) struct Demand {
    /// In the order in which they are laid if not all fit.
    pub garments: Vec<Garment>,
    /// Each garment lies on one sheet.
    pub is_together: bool,
    /// If not all fits, area counts and whole garments do not.
    pub is_by_area: bool,
    /// No garment is laid unless all before it are.
    pub keeps_order: bool,
    /// The pinned copies alone, on the sheets with which every layout begins.
    pub pinned: SheetLayout,
}

pub(crate) struct Garment {
    /// The largest first.
    pub copies: Vec<usize>,
    /// Garments of one size are equal.
    pub size: usize,
}

impl Garment {
    pub fn is_whole_on(&self, layout: &SheetLayout) -> bool {
        self.copies.iter().all(|&copy| layout.places[copy].is_some())
    }
}

impl Demand {
    /// How many sheets stay in their places, as they have pins.
    pub fn held(&self) -> usize {
        self.pinned.sheets.len()
    }

    pub fn whole_garments(&self, layout: &SheetLayout) -> usize {
        self.garments.iter().filter(|garment| garment.is_whole_on(layout)).count()
    }

    /// The layout without the loose copies of garments that are not whole.
    pub fn without_parts(&self, layout: &SheetLayout) -> SheetLayout {
        let mut bare = layout.clone();
        for &copy in self.garments.iter().filter(|garment| !garment.is_whole_on(layout)).flat_map(|it| &it.copies) {
            bare.places[copy] = self.pinned.places[copy];
        }
        bare
    }

    /// The layout as it may be shown: parts of garments are laid only where area counts, or no garment is whole.
    pub fn finished(&self, problem: &Problem, layout: &SheetLayout) -> SheetLayout {
        let keeps_parts = !self.is_together && (self.is_by_area || self.whole_garments(layout) == 0);
        if keeps_parts { layout.clone() } else { self.without_parts(layout) }.tidied(problem, self.held())
    }

    /// The layout with as much added by first fit as it takes. `order` has all copies, in the order to try them.
    pub fn filled(
        &self,
        problem: &Problem,
        start: &SheetLayout,
        order: &[usize],
        is_hurried: &dyn Fn() -> bool,
    ) -> SheetLayout {
        let mut fit = FirstFit::new(problem, start, is_hurried);
        let is_complete = match self.is_together {
            true => self.largest_first(problem).into_iter().all(|garment| fit.lay_together(&garment.copies)),
            false => fit.lay_each(order),
        };
        let by_copies = self.finished(problem, &fit.layout());
        if is_complete || self.is_by_area && !self.is_together {
            return by_copies;
        }
        let by_garments = self.with_further_garments(problem, start, is_hurried);
        if self.is_together || self.whole_garments(&by_garments) > 0 { by_garments } else { by_copies }
    }

    /// The layout's whole garments, and those that first fit can add whole.
    pub fn with_further_garments(
        &self,
        problem: &Problem,
        start: &SheetLayout,
        is_hurried: &dyn Fn() -> bool,
    ) -> SheetLayout {
        let (mut fit, mut failed) = (FirstFit::new(problem, &self.without_parts(start), is_hurried), Vec::new());
        for Garment { copies, size } in &self.garments {
            let is_hopeless = failed.contains(size) || self.keeps_order && !failed.is_empty();
            if !is_hopeless && !if self.is_together { fit.lay_together(copies) } else { fit.lay_all(copies) } {
                failed.push(*size);
            }
        }
        self.finished(problem, &fit.layout())
    }

    fn largest_first(&self, problem: &Problem) -> Vec<&Garment> {
        let area = |garment: &Garment| garment.copies.iter().map(|&copy| problem.area_of(copy)).sum::<f64>();
        let mut garments = Vec::from_iter(&self.garments);
        garments.sort_by(|a, b| area(b).total_cmp(&area(a)));
        garments
    }
}

impl Problem {
    /// All copies, by the area of their hulls.
    pub fn largest_first(&self) -> Vec<usize> {
        let hull_areas = Vec::from_iter(self.shapes.iter().map(|shape| shape.hull.area()));
        let mut copies = Vec::from_iter(0..self.copies());
        copies.sort_by(|&a, &b| hull_areas[self.shape_of_copy[b]].total_cmp(&hull_areas[self.shape_of_copy[a]]));
        copies
    }
}
