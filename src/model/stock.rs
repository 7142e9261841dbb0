//! Cloth in hand: the sheets, remnants and hides that a fabric may have in place of a roll.

use std::collections::HashSet;

use super::{Error, ErrorKind, SheetId, Unit, length_within, message, printable, within};
use crate::geometry::{Outline, Point, point};

/// A piece of cloth in stock, of which there may be several alike. The library takes and gives it in millimetres.
#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    pub(crate) id: SheetId,
    /// May be empty.
    pub(crate) name: String,
    pub(crate) outline: Outline,
    pub(crate) holes: Vec<Outline>,
    /// Cloth that is there, but that no piece may enter.
    pub(crate) flaws: Vec<Outline>,
    /// Counter-clockwise from the x axis of its outline.
    pub(crate) grain_deg: f64,
    pub(crate) count: u32,
    /// Of one. `None` goes by its area.
    pub(crate) cost: Option<f64>,
    /// The point from which the repeats' offsets count, from the lower left corner of its box as it lies on grain.
    pub(crate) repeat_origin: Point,
}

impl Sheet {
    /// The most kinds of sheet in one fabric's stock.
    pub(crate) const MOST_KINDS: usize = 1000;

    /// One rectangle, with its grain along the length.
    pub fn rectangle(length: f64, width: f64) -> Result<Self, Error> {
        if !(length > 0.0 && width > 0.0) {
            return Err(ErrorKind::BadValue.error("a sheet has no area", "Give it a length and a width above zero"));
        }
        Self::outlined(&[[0.0, 0.0], [length, 0.0], [length, width], [0.0, width]])
    }

    /// One sheet with these corners, and its grain along x.
    pub fn outlined(corners: &[[f64; 2]]) -> Result<Self, Error> {
        ring_of("a sheet", corners).map(Self::of)
    }

    pub(crate) fn of(outline: Outline) -> Self {
        Self {
            id: SheetId::default(),
            name: String::new(),
            outline,
            holes: Vec::new(),
            flaws: Vec::new(),
            grain_deg: 0.0,
            count: 1,
            cost: None,
            repeat_origin: Point::zero(),
        }
    }

    /// With the name that its marker bears.
    pub fn named(self, name: &str) -> Self {
        Self { name: printable(name.trim()), ..self }
    }

    /// With so many of it in stock.
    pub fn with_count(self, count: u32) -> Self {
        Self { count, ..self }
    }

    /// With what one of it costs. Without that, sheets cost by their area.
    pub fn with_cost(self, cost: f64) -> Self {
        Self { cost: Some(cost), ..self }
    }

    /// With its grain at this many degrees counter-clockwise from its x axis.
    pub fn with_grain(self, degrees: f64) -> Self {
        Self { grain_deg: degrees, ..self }
    }

    /// With a further hole, in the outline's coordinates.
    pub fn with_hole(mut self, corners: &[[f64; 2]]) -> Result<Self, Error> {
        self.holes.push(ring_of("a hole", corners)?);
        Ok(self)
    }

    /// With a further flaw, in the outline's coordinates.
    pub fn with_flaw(mut self, corners: &[[f64; 2]]) -> Result<Self, Error> {
        self.flaws.push(ring_of("a flaw", corners)?);
        Ok(self)
    }

    /// Those of its outline, as they were given.
    pub fn corners(&self) -> Vec<[f64; 2]> {
        self.outline.drawn().iter().map(|at| [at.x, at.y]).collect()
    }

    /// How many of it are in stock.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// Its name, or else its number in the stock.
    pub fn title(&self) -> String {
        if self.name.is_empty() { format!("stock {}", self.id.0) } else { self.name.clone() }
    }

    /// Without its holes.
    pub fn area(&self) -> f64 {
        let whole = self.outline.area();
        // Holes that overlap or reach over the edge would count for too much.
        (whole - self.holes.iter().map(Outline::area).sum::<f64>()).max(0.01 * whole)
    }

    pub(crate) fn scaled(&self, factor: f64) -> Result<Self, Error> {
        let ring = |ring: &Outline| {
            let refusal = |fault| ErrorKind::BadValue.error(message!["in a sheet, ", fault], "Check the unit");
            ring.mapped(|at| at * factor).map_err(refusal)
        };
        Ok(Self {
            outline: ring(&self.outline)?,
            holes: self.holes.iter().map(ring).collect::<Result<_, _>>()?,
            flaws: self.flaws.iter().map(ring).collect::<Result<_, _>>()?,
            repeat_origin: self.repeat_origin * factor,
            ..self.clone()
        })
    }

    pub(crate) fn check(&self, unit: Unit) -> Result<(), Error> {
        let (bounds, far) = (self.outline.bounds(), 1e9);
        let name = |what: &str| format!("{what} of {:?}", self.title());
        within(&name("grain"), self.grain_deg, -360.0..=360.0)?;
        within(&name("cost"), self.cost.unwrap_or(0.0), 0.0..=1e12)?;
        length_within(&name("length"), bounds.size().x, 1e-6..=far, unit)?;
        length_within(&name("width"), bounds.size().y, 1e-6..=far, unit)?;
        length_within(
            &name("repeat's origin"),
            self.repeat_origin.x.abs() + self.repeat_origin.y.abs(),
            0.0..=far,
            unit,
        )?;
        let reach = bounds.grown(bounds.size().x + bounds.size().y);
        let is_astray = |ring: &Outline| !ring.bounds().meets(bounds) || !reach.encloses(ring.bounds());
        if self.holes.iter().chain(&self.flaws).any(is_astray) {
            let cause = format!("a hole or flaw of {:?} lies off it", self.title());
            return Err(ErrorKind::BadValue.error(cause, "Give its place in the outline's own coordinates"));
        }
        Ok(())
    }
}

/// Gives a new id to each sheet that has the id of an earlier one.
pub(super) fn with_distinct_ids(mut stock: Vec<Sheet>) -> Vec<Sheet> {
    let (mut taken, mut next) = (HashSet::new(), SheetId::after(&stock));
    for sheet in &mut stock {
        while !taken.insert(sheet.id) {
            (sheet.id, next) = (next, SheetId(next.0.wrapping_add(1)));
        }
    }
    stock
}

impl SheetId {
    /// One that no sheet of this stock has.
    pub fn after(stock: &[Sheet]) -> Self {
        Self(stock.iter().map(|sheet| sheet.id.0).max().map_or(1, |highest| highest.wrapping_add(1)))
    }
}

fn ring_of(what: &str, corners: &[[f64; 2]]) -> Result<Outline, Error> {
    let refusal =
        |fault| ErrorKind::BadValue.error(message![format!("in {what}, "), fault], "Give its corners in order");
    Outline::new(corners.iter().map(|&[x, y]| point(x, y)).collect()).map_err(refusal)
}
