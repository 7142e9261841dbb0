//! The `bins` of the jagua-rs bin-packing format, which are a fabric's stock, and the `layouts` on them.

use std::collections::HashSet;

use serde_json::Value;

use super::fields::{Fields, position, rings};
use super::strict;
use crate::geometry::{Point, Pose};
use crate::import::text::excerpt;
use crate::model::{Error, ErrorKind, Fabric, Marker, Placement, Sheet, SheetId, Style, Unit, Warning, WarningKind};

const BIN_KEYS: &[&str] =
    &["id", "cost", "stock", "shape", "zones", "name", "grain", "repeat_origin", "priced_by_area"];

/// Sheets, and the unit that their file states.
type StatedStock = (Vec<Sheet>, Option<Unit>);

/// `None` if the file has no `bins`.
pub(in crate::import) fn read_stock(text: &str, warnings: &mut Vec<Warning>) -> Result<Option<StatedStock>, Error> {
    let value = strict::parse(text)?;
    let Some(file) = Fields::of(&value, "the stock").ok().filter(|file| file.has("bins")) else { return Ok(None) };
    Ok(Some((stock(file, warnings)?, file.parsed("units")?)))
}

pub(super) fn stock(file: Fields, warnings: &mut Vec<Warning>) -> Result<Vec<Sheet>, Error> {
    let Some(bins) = file.list("bins")? else { return Ok(Vec::new()) };
    if !(1..=Sheet::MOST_KINDS).contains(&bins.len()) {
        let remedy = format!("List from 1 to {} kinds of sheet", Sheet::MOST_KINDS);
        return Err(ErrorKind::BadInput.error(format!("\"bins\" lists {}", bins.len()), remedy));
    }
    let (mut stock, mut ids, mut unknown_keys) = (Vec::new(), HashSet::new(), Vec::new());
    for (index, bin) in bins.iter().enumerate() {
        let name = format!("bin {index}");
        let bin = Fields::of(bin, &name)?;
        let sheet = sheet(bin, index).map_err(|error| error.of_piece(&name))?;
        if !ids.insert(sheet.id) {
            let cause = format!("two bins have the id {}", sheet.id.0);
            return Err(ErrorKind::BadInput.error(cause, "Give each its own id").of_piece(name));
        }
        unknown_keys.extend(bin.keys().filter(|key| !BIN_KEYS.contains(key)));
        stock.push(sheet);
    }
    warnings.extend(
        unknown_keys.first().map(|key| {
            WarningKind::Skipped.warning(format!("a bin's key {} is unknown and was ignored", excerpt(key)))
        }),
    );
    Ok(stock)
}

fn sheet(bin: Fields, index: usize) -> Result<Sheet, Error> {
    let corners = |ring: &[Point]| Vec::from_iter(ring.iter().map(|at| [at.x, at.y]));
    let (outer, holes) = rings(bin.need("shape", Fields::object)?)?;
    let mut sheet =
        holes.iter().try_fold(Sheet::outlined(&corners(&outer))?, |sheet, hole| sheet.with_hole(&corners(hole)))?;
    // Pieces have no grades of quality, so each keeps out of every zone.
    for zone in bin.list("zones")?.into_iter().flatten() {
        let (outer, _) = rings(Fields::of(zone, "a zone")?.need("shape", Fields::object)?)?;
        sheet = sheet.with_flaw(&corners(&outer))?;
    }
    let is_by_area = bin.read("priced_by_area", "true or false", Value::as_bool)?.unwrap_or(false);
    Ok(Sheet {
        id: SheetId(bin.id("id")?.unwrap_or(index as u64)),
        count: bin.need("stock", Fields::id)?.try_into().unwrap_or(u32::MAX),
        cost: bin.number("cost")?.filter(|_| !is_by_area),
        grain_deg: bin.number("grain")?.unwrap_or(0.0),
        repeat_origin: bin.read("repeat_origin", "[x, y]", position)?.unwrap_or_default(),
        ..sheet.named(&bin.words("name")?.unwrap_or_default())
    })
}

/// `placements` reads those of one layout.
pub(super) fn marker(
    solution: Fields,
    style: &Style,
    placements: &mut dyn FnMut(Fields) -> Result<Vec<Placement>, Error>,
) -> Result<Marker, Error> {
    let layouts = solution.need("layouts", Fields::list)?.iter().map(|layout| Fields::of(layout, "a layout"));
    let layouts: Vec<Fields> = layouts.collect::<Result<_, _>>()?;
    let sheets = layouts.iter().map(|layout| layout.need("container_id", Fields::id).map(SheetId));
    let mut marker = Marker { sheets: sheets.collect::<Result<_, _>>()?, ..Marker::new(Vec::new(), 0.0) };
    let fabric = Fabric { stock: style.stated.stock.clone(), gap: style.stated.gap, ..Fabric::default() };
    let mut row = fabric.sheet_row(&marker.sheets);
    for (layout, &id) in layouts.into_iter().zip(&marker.sheets) {
        let Some((sheet, kind)) = row.next().filter(|sheet| sheet.id == id).zip(fabric.sheet_in_stock(id)) else {
            let cause = format!("it uses bin {} more often than that is in stock", id.0);
            return Err(ErrorKind::BadInput.error(cause, "Nest the job again"));
        };
        let onto_row = Pose::turned(false, -kind.grain_deg).shifted(sheet.shift);
        let on_row =
            placements(layout)?.into_iter().map(|placed| Placement { pose: placed.pose.then(onto_row), ..placed });
        marker.placements.extend(on_row);
        marker.length = sheet.bounds.max.x;
    }
    Ok(marker)
}
