//! "How many can I get from this?": a job with more garments than fit, and the order that its marker then holds.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{
    Edit, Error, ErrorKind, Job, Lay, MOST_COPIES, Marker, Order, OrderLine, PieceCopy, Placement, Warning, WarningKind,
};

/// The garments that the cloth gives, and their marker.
#[derive(Clone, Debug)]
pub(crate) struct HowMany {
    pub order: Order,
    pub marker: Marker,
    /// Each of them gives that order.
    plies: u32,
}

impl Job {
    /// This job with its order so many times that the cloth cannot hold it. A roll counts up to its greatest length.
    pub(crate) fn with_ample_order(&self) -> Result<Self, Error> {
        let copies = self.copies()?;
        let mut fabric = match self.fabric.greatest_length {
            _ if !self.fabric.stock.is_empty() => self.fabric.clone(),
            Some(length) => self.fabric.as_one_sheet(length),
            None => {
                let remedy = "Give the stock, or the greatest length of the cloth";
                return Err(self.error(ErrorKind::BadValue, "a roll holds any number of garments", remedy));
            }
        };
        fabric.fills_by_area = false;
        let cloth: f64 = fabric.sheet_kinds().iter().map(|kind| kind.area * f64::from(kind.count)).sum();
        let times =
            (cloth / copies.iter().map(|copy| self.cut_area(self.piece(copy.piece))).sum::<f64>()).floor() + 1.0;
        if times * copies.len() as f64 > MOST_COPIES as f64 {
            let cause = format!("the cloth may hold more than {MOST_COPIES} pieces, the most that are nested at once");
            return Err(self.error(ErrorKind::TooLarge, cause, "Ask for a part of the stock"));
        }
        let mut order = self.order.clone();
        order.lines.iter_mut().for_each(|line| line.garments = line.garments.saturating_mul(times as u32));
        Ok(Self { fabric, order, keeps_ratio: true, pins: Vec::new(), pinned_sheets: Vec::new(), ..self.clone() })
    }

    /// For a marker of the job with the ample order. Fails if no garment is whole on it.
    pub(crate) fn answer_of(&self, marker: &Marker) -> Result<HowMany, Error> {
        let lacking = self.lacking_garments(&marker.placements);
        let is_whole = |placed: &&Placement| lacking.get(&self.garment_of(placed.copy)) == Some(&0);
        let whole: Vec<Placement> = marker.placements.iter().filter(is_whole).copied().collect();
        if whole.is_empty() {
            return Err(self.error(
                ErrorKind::Impossible,
                "the cloth gives no whole garment",
                "Add to it, or search for longer",
            ));
        }
        let (mut order, mut placements) = (self.order.clone(), whole.clone());
        for line in &mut order.lines {
            let covers = |placed: &Placement| line.covers(self.piece(placed.copy.piece));
            let laid = BTreeSet::from_iter(whole.iter().filter(|it| covers(it)).map(|placed| placed.copy.garment));
            let laid = Vec::from_iter(laid);
            for placed in placements.iter_mut().filter(|it| covers(it)) {
                let garment = laid.partition_point(|&other| other < placed.copy.garment) as u32;
                placed.copy = PieceCopy { garment, ..placed.copy };
            }
            line.garments = laid.len() as u32;
        }
        let mut marker = marker.with_placements(placements);
        marker.fit_length(self);
        Ok(HowMany { order, marker, plies: self.fabric.stack_height(self.plies) })
    }
}

impl HowMany {
    pub fn in_words(&self) -> String {
        let (on_marker, in_all) = (self.order.in_words(), self.order.garment_count() * u64::from(self.plies));
        if self.plies > 1 { format!("{on_marker} on each of {} plies, {in_all} in all", self.plies) } else { on_marker }
    }

    /// For a lay that is to take an answer.
    pub fn pins_warning(lay: &Lay) -> Option<Warning> {
        let text = format!("the garments are counted without the lay's pins, so those come off ({})", lay.pins.len());
        (!lay.pins.is_empty()).then(|| WarningKind::Changed.warning(text))
    }

    /// They make it the lay's order and marker.
    pub fn edits(&self, lay: &Lay) -> Vec<Edit> {
        let ordered = |line: &OrderLine| match lay.ratio {
            Some(_) => Edit::SetGarmentsOnLay(lay.id, line.clone()),
            None => Edit::SetGarments(line.clone()),
        };
        let marker = [Edit::SetPins(lay.id, Vec::new()), Edit::SetMarker(lay.id, Arc::new(self.marker.clone()))];
        self.order.lines.iter().map(ordered).chain(marker).collect()
    }
}

impl Order {
    /// Pieces with no size count only where a style has no others.
    fn garment_count(&self) -> u64 {
        let counted = self.lines.iter().filter(|line| line.size.is_some() || self.sized_garments(line.style) == 0);
        counted.map(|line| u64::from(line.garments)).sum()
    }

    /// Such as "5 garments (S: 2, M: 3)".
    pub fn in_words(&self) -> String {
        let garments = self.garment_count();
        let sizes = Vec::from_iter(
            self.lines.iter().filter_map(|line| Some(format!("{}: {}", line.size.as_ref()?, line.garments))),
        );
        let sizes = if sizes.is_empty() || garments == 0 { String::new() } else { format!(" ({})", sizes.join(", ")) };
        format!("{garments} {}{sizes}", if garments == 1 { "garment" } else { "garments" })
    }
}
