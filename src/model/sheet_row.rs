//! A fabric's sheets as they lie for a marker: on grain, in a row along x, with room between them.
//!
//! One marker so covers them all, and a piece belongs to the sheet that it lies on. The row begins with the sheets that
//! the marker names and goes on with the rest of the stock, so it never holds more of a kind than there are.

use std::borrow::Cow;

use super::{Error, ErrorKind, Fabric, MOST_COPIES, Repeat, Sheet, SheetId, Spreading, Unit};
use crate::geometry::{Bounds, Outline, Point, Pose, part_beyond, point, signed_area};

/// The room between two sheets, as a share of the widest.
const SPACING: f64 = 0.08;

/// One sheet in the row, in the marker's coordinates.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LaidSheet {
    pub id: SheetId,
    pub title: String,
    /// All counter-clockwise.
    pub outline: Vec<Point>,
    pub holes: Vec<Vec<Point>>,
    pub flaws: Vec<Vec<Point>>,
    pub bounds: Bounds,
    /// Whether the outline is its box.
    pub is_rectangle: bool,
    /// The box without the selvedges and the end allowances, and no longer than the greatest length.
    pub usable: Bounds,
    /// Kept clear along an outline that is no rectangle.
    pub margin: f64,
    pub area: f64,
    pub count: u32,
    pub cost: f64,
    /// How far along the row it lies from where it would as the first. It is a whole number of repeats.
    pub advance: f64,
    /// From its own coordinates, turned onto the grain, to the marker's.
    pub shift: Point,
}

impl LaidSheet {
    /// So many sheets beyond a marker's last are laid out too, for pieces to be dragged onto.
    pub const SPARES_IN_VIEW: usize = 12;

    /// Moved along the row, so that it begins at `start` or within a repeat after that.
    fn advanced(&self, start: f64, along: Option<Repeat>) -> Self {
        let least = start - self.bounds.min.x;
        // The allowance keeps rounding from costing a whole repeat.
        self.moved(point(along.map_or(least, |it| (least / it.period - 1e-9).ceil() * it.period), 0.0))
    }

    pub fn moved(&self, by: Point) -> Self {
        let ring = |ring: &Vec<Point>| ring.iter().map(|&at| at + by).collect();
        Self {
            title: self.title.clone(),
            outline: ring(&self.outline),
            holes: self.holes.iter().map(ring).collect(),
            flaws: self.flaws.iter().map(ring).collect(),
            bounds: self.bounds.shifted(by),
            usable: self.usable.shifted(by),
            advance: self.advance + by.x,
            shift: self.shift + by,
            ..*self
        }
    }

    /// The rings of a frame of this thickness around it, whose hole is the sheet.
    pub fn surround(&self, thickness: f64) -> Vec<Vec<Point>> {
        vec![self.bounds.grown(thickness).corners().to_vec(), self.outline.iter().rev().copied().collect()]
    }

    /// Turns it over about its grain, onto its own box.
    pub fn turning_over(&self) -> Pose {
        Pose::turned(true, 0.0).shifted(point(0.0, self.bounds.min.y + self.bounds.max.y))
    }

    /// The area of its cloth from `x` on.
    pub fn area_beyond(&self, x: f64) -> f64 {
        let beyond = |ring: &Vec<Point>| signed_area(&part_beyond(ring, x));
        (beyond(&self.outline) - self.holes.iter().map(beyond).sum::<f64>()).clamp(0.0, self.area)
    }
}

/// The index of the sheet in the row that `x` lies on, or nearest to. The row must not be empty.
pub(crate) fn sheet_at(row: &[LaidSheet], x: f64) -> usize {
    let next = row.partition_point(|sheet| sheet.bounds.min.x <= x).max(1);
    let is_next_nearer = row.get(next).is_some_and(|it| it.bounds.min.x - x < x - row[next - 1].bounds.max.x);
    if is_next_nearer { next } else { next - 1 }
}

impl Fabric {
    /// Whether it is cut from stock, or from a roll that is split to fit the table.
    pub fn is_in_sheets(&self) -> bool {
        !self.stock.is_empty() || self.is_split_roll()
    }

    pub fn is_split_roll(&self) -> bool {
        self.stock.is_empty() && self.splits && self.greatest_length.is_some()
    }

    /// The repeat on which each marker of a split roll must start alike, or mates on two of them would not meet.
    pub fn repeat_between_markers(&self) -> Option<Repeat> {
        self.repeat_along.filter(|_| self.is_split_roll())
    }

    /// `None` for the markers of a split roll.
    pub fn sheet_in_stock(&self, id: SheetId) -> Option<&Sheet> {
        self.stock.iter().find(|sheet| sheet.id == id)
    }

    /// The stock. A roll that is split has as many table lengths as may be needed.
    fn sheets(&self) -> Cow<'_, [Sheet]> {
        let table = self.greatest_length.filter(|_| self.is_split_roll());
        match table.and_then(|length| Sheet::rectangle(length, self.width).ok()) {
            Some(sheet) => Cow::Owned(vec![sheet.with_count(u32::MAX)]),
            None => Cow::Borrowed(&self.stock),
        }
    }

    /// Each kind of sheet as it would lie first in the row.
    pub fn sheet_kinds(&self) -> Vec<LaidSheet> {
        let sheets = self.sheets();
        let priced = || sheets.iter().filter_map(|sheet| Some((sheet.cost?, sheet.area())));
        let (cost, area) = priced().fold((0.0, 0.0), |sum, (cost, area)| (sum.0 + cost, sum.1 + area));
        let cost_of_area = if cost > 0.0 { cost / area } else { 1.0 };
        sheets.iter().map(|sheet| self.laid_first(sheet, cost_of_area)).collect()
    }

    fn laid_first(&self, sheet: &Sheet, cost_of_area: f64) -> LaidSheet {
        let onto_grain = Pose::turned(false, -sheet.grain_deg);
        let turned = Bounds::of(sheet.outline.posed(onto_grain));
        // The repeat's lines run through the whole row, so each sheet lies where its own stripes meet them.
        let lead = |repeat: Option<Repeat>, origin: f64| repeat.map_or(0.0, |it| (-origin).rem_euclid(it.period));
        let corner =
            point(lead(self.repeat_along, sheet.repeat_origin.x), lead(self.repeat_across, sheet.repeat_origin.y));
        let shift = corner - turned.min;
        let ring = |ring: &Outline| ring.posed(onto_grain.shifted(shift));
        let mut laid = LaidSheet {
            id: sheet.id,
            title: sheet.title(),
            outline: ring(&sheet.outline),
            holes: sheet.holes.iter().map(ring).collect(),
            flaws: sheet.flaws.iter().map(ring).collect(),
            bounds: turned.shifted(shift),
            is_rectangle: sheet.outline.area() >= (1.0 - 1e-12) * turned.area(),
            usable: Bounds::EMPTY,
            margin: self.kept_selvedge(),
            area: sheet.area(),
            count: sheet.count,
            cost: sheet.cost.unwrap_or(cost_of_area * sheet.area()),
            advance: 0.0,
            shift,
        };
        match self.spreading {
            Spreading::Folded => fold(&mut laid),
            Spreading::FaceToFace => add_face_down_flaws(&mut laid),
            Spreading::FaceUp | Spreading::Tubular => {}
        }
        let Bounds { min, max } = laid.bounds;
        let end = max.x.min(min.x + self.greatest_length.unwrap_or(f64::INFINITY));
        laid.usable = Bounds {
            min: min + self.usable(0.0).min,
            max: point(end - self.end_allowance, max.y - self.kept_selvedge()),
        };
        laid
    }

    /// The whole row for a marker that names these sheets. It is empty on a roll.
    pub fn sheet_row(&self, named: &[SheetId]) -> impl Iterator<Item = LaidSheet> + use<> {
        let (kinds, along) = (self.sheet_kinds(), self.repeat_along);
        let spacing = kinds.iter().map(|kind| SPACING * kind.bounds.size().y).fold(self.gap, f64::max);
        let mut left: Vec<u32> = kinds.iter().map(|kind| kind.count).collect();
        let named: Vec<usize> = named.iter().filter_map(|&id| kinds.iter().position(|kind| kind.id == id)).collect();
        let (mut named, mut turn, mut start) = (named.into_iter(), 0, 0.0);
        let next = move || {
            let kind = named.find(|&kind| left[kind] > 0).or_else(|| {
                // The spare sheets take turns, so that one of each kind is near.
                let spare = (turn..kinds.len()).chain(0..turn).find(|&kind| left[kind] > 0)?;
                turn = spare + 1;
                Some(spare)
            })?;
            left[kind] -= 1;
            let sheet = kinds[kind].advanced(start, along);
            start = sheet.bounds.max.x + spacing;
            Some(sheet)
        };
        std::iter::from_fn(next).take(MOST_COPIES as usize + 1)
    }

    /// The row as far as a marker of this length reaches, and so many sheets more.
    pub fn sheets_to(&self, named: &[SheetId], length: f64, further: usize) -> Vec<LaidSheet> {
        let mut row = self.sheet_row(named).peekable();
        let mut reached = Vec::from_iter(row.next());
        reached.extend(std::iter::from_fn(|| row.next_if(|sheet| sheet.bounds.min.x < length)));
        reached.extend(row.take(further));
        reached
    }

    /// How many sheets of the stock lie under each sheet of a marker. Face to face that is a pair at least.
    pub fn stack_height(&self, plies: u32) -> u32 {
        plies.max(self.spreading.ply_step())
    }

    /// As a job has it: stock is as wide as its widest sheet, the roll's own flaws and splices are not on it, and its
    /// counts are those of whole stacks.
    pub fn as_spread(&self, plies: u32) -> Self {
        if self.stock.is_empty() {
            return self.clone();
        }
        let widest = self.sheet_kinds().iter().map(|kind| kind.bounds.max.y).fold(0.0, f64::max);
        let width = if self.spreading == Spreading::Folded { 2.0 * widest } else { widest };
        let height = self.stack_height(plies);
        let stock = self.stock.iter().map(|sheet| sheet.clone().with_count(sheet.count / height)).collect();
        Self { width, stock, width_assumed: false, flaws: Vec::new(), splice_spacing: None, ..self.clone() }
    }

    /// Refuses a fabric for which there can be no cut plan.
    pub fn check_plain_roll(&self) -> Result<(), Error> {
        let (cloth, remedy) = if self.is_split_roll() {
            ("is split to fit the table", "Turn the splitting off, since a plan keeps each lay to the table itself")
        } else if self.is_in_sheets() {
            ("is cut from stock", "Nest it without a plan, or remove the stock")
        } else {
            return Ok(());
        };
        let name = self.title().map_or("the fabric".to_owned(), |name| format!("material {name}"));
        Err(ErrorKind::BadValue.error(format!("a cut plan needs a plain roll, and {name} {cloth}"), remedy))
    }

    pub(super) fn check_sheets(&self, unit: Unit) -> Result<(), Error> {
        let refused = |cause: &str, remedy: &str| Err(ErrorKind::BadValue.error(cause, remedy));
        if self.is_split_roll() && !self.flaws.is_empty() {
            let remedy = "Enter the cloth as stock, with each flaw on its sheet, or do not split the roll";
            return refused("a flaw has its place on one marker, but the roll is split into several", remedy);
        }
        if self.is_split_roll() && self.sheets().is_empty() {
            return refused("the greatest length is zero", "Give the table's length");
        }
        if self.stock.len() > Sheet::MOST_KINDS {
            let cause =
                format!("the stock has {} kinds of sheet, and {} is the most", self.stock.len(), Sheet::MOST_KINDS);
            return refused(&cause, "Leave out those that are too small to matter");
        }
        self.stock.iter().try_for_each(|sheet| sheet.check(unit))?;
        if !self.stock.is_empty() && self.stock.iter().all(|sheet| sheet.count == 0) {
            return refused(
                "the stock has no sheet of which there is one for each ply",
                "Raise a count, spread fewer plies, or remove the stock to cut from a roll",
            );
        }
        if self.spreading == Spreading::FaceUp {
            return Ok(());
        }
        let (way, remedy) = (self.spreading.in_words(), "Spread it face up, or remove that sheet");
        for kind in self.sheet_kinds() {
            if !kind.is_rectangle {
                let cause = format!("{:?} cannot be laid {way}, as it is no rectangle on grain", kind.title);
                return refused(&cause, remedy);
            }
            if self.spreading.is_doubled() && kind.bounds.min.y != 0.0 {
                let cause = format!("{:?} cannot be laid {way}, as its stripes do not count from its edge", kind.title);
                return refused(&cause, remedy);
            }
            if self.spreading == Spreading::Tubular && kind.bounds.max.y < (1.0 - 1e-9) * self.width {
                let cause = format!("{:?} is narrower than the other lengths of tube", kind.title);
                return refused(&cause, "Nest each width of tube on its own");
            }
        }
        Ok(())
    }
}

/// Every second rectangle of a stack lies turned over, with its holes and flaws on the other side.
fn add_face_down_flaws(sheet: &mut LaidSheet) {
    let over = sheet.turning_over();
    let turned_over = |zone: &Vec<Point>| zone.iter().rev().map(|&at| over.apply(at)).collect();
    let below: Vec<Vec<Point>> = sheet.holes.iter().chain(&sheet.flaws).map(turned_over).collect();
    sheet.flaws.extend(below);
}

/// Folds a rectangle along its middle, which becomes its lower edge. Holes and flaws of both halves then lie on it.
fn fold(sheet: &mut LaidSheet) {
    let Bounds { min, max } = sheet.bounds;
    let half = (max.y - min.y) / 2.0;
    sheet.bounds = Bounds { min, max: point(max.x, min.y + half) };
    sheet.outline = sheet.bounds.corners().to_vec();
    sheet.area /= 2.0;
    let zones: Vec<Vec<Point>> = std::mem::take(&mut sheet.holes).into_iter().chain(sheet.flaws.drain(..)).collect();
    for zone in zones {
        let upper: Vec<Point> = zone.iter().map(|at| point(at.x, at.y - half)).collect();
        let lower: Vec<Point> = zone.iter().rev().map(|at| point(at.x, 2.0 * min.y + half - at.y)).collect();
        sheet.flaws.extend([upper, lower].into_iter().filter(|ring| ring.iter().any(|at| at.y > min.y)));
    }
}
