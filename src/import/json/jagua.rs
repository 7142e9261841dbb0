//! The jagua-rs instance format in both dialects, with its optional `solution`.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::bins;
use super::fields::{Fields, position, rings};
use super::header::header;
use crate::geometry::Pose;
use crate::import::text::excerpt;
use crate::import::{Loaded, limits, shapes};
use crate::model::{
    Error, ErrorKind, ImportOptions, Marker, Piece, PieceCopy, Placement, Quantity, Rotations, Style, Turning,
    WarningKind, message,
};

const JOB_KEYS: &[&str] =
    &["name", "items", "strip_height", "bins", "min_item_separation", "solution", "units", "not_valid"];
const ITEM_KEYS: &[&str] =
    &["id", "demand", "shape", "allowed_orientations", "orientation", "name", "size", "material", "dxf", "min_quality"];

pub(super) fn read(file: Fields, options: &ImportOptions) -> Result<Loaded, Error> {
    let mut reading = header(file, options)?;
    let style = &mut reading.style;
    style.stated.width = file.number("strip_height")?;
    style.stated.gap = file.number("min_item_separation")?.unwrap_or(0.0);
    style.stated.stock = bins::stock(file, &mut style.warnings)?;
    if style.stated.width.is_none() && style.stated.stock.is_empty() {
        let text = "it has no \"strip_height\", so it does not state the fabric's width";
        style.warnings.push(WarningKind::Assumed.warning(text));
    }

    let items = file.need("items", Fields::list)?;
    limits::check_pieces(items.len())?;
    let mut unknown_keys: Vec<&str> = file.keys().filter(|key| !JOB_KEYS.contains(key)).collect();
    let mut ids = HashSet::new();
    for (index, item) in items.iter().enumerate() {
        let item = Fields::of(item, &format!("item {index}"))?;
        let named = |error: Error| error.of_piece(format!("item {index}"));
        let id = item.id("id").map_err(named)?.unwrap_or(index as u64);
        let name = item.words("name").map_err(named)?.unwrap_or_else(|| format!("item {id}"));
        if !ids.insert(id) {
            return Err(ErrorKind::BadInput
                .error(format!("two items have the id {id}"), "Give each its own id")
                .of_piece(name));
        }
        unknown_keys.extend(item.keys().filter(|key| !ITEM_KEYS.contains(key)));
        match piece(item, &name).map_err(|error| error.of_piece(&name))? {
            Ok(piece) => style.pieces.push(Piece { json_id: Some(id), ..piece }),
            Err(fault) => style.lost.push(item.lost_piece(&name, &fault)),
        }
    }
    if !unknown_keys.is_empty() {
        unknown_keys.sort_unstable();
        unknown_keys.dedup();
        let keys: Vec<String> = unknown_keys.into_iter().take(10).map(excerpt).collect();
        style.warnings.push(
            WarningKind::Skipped.warning(format!("these keys are unknown and were ignored: {}", keys.join(", "))),
        );
    }
    reading.order_every_size();
    reading.is_one_lay = true;

    let solution =
        file.object("solution").and_then(|solution| solution.map(|found| marker(found, &reading.style)).transpose());
    reading.marker = solution.unwrap_or_else(|fault| {
        let text = message!["its solution was not opened, as ", fault.cause_message()];
        reading.style.warnings.push(WarningKind::Skipped.warning(text));
        None
    });
    Ok(reading.into())
}

/// The outer error is a fault in the format, which refuses the file; the inner one costs only this piece.
fn piece(item: Fields, name: &str) -> Result<Result<Piece, Error>, Error> {
    let (outer, holes) = rings(item.need("shape", Fields::object)?)?;
    let (size, material, turning) = (item.words("size")?, item.words("material")?, turning(item)?);
    let quantity = Quantity::plain(item.need("demand", Fields::count)?);
    Ok(shapes::holed_piece(name, outer, holes)
        .map(|piece| Piece { size, turning, ..piece }.cut_from(material, quantity)))
}

fn turning(item: Fields) -> Result<Turning, Error> {
    let older = item.angles("allowed_orientations")?.map_or(Rotations::Free, Rotations::Listed);
    let Some(orientation) = item.object("orientation")? else { return Ok(older.into()) };
    orientation.allow_only(&["rotation", "reflection_axes"])?;
    Ok(Turning {
        tilt_deg: 0.0,
        rotations: orientation.object("rotation")?.map(rotations).transpose()?.unwrap_or(older),
        reflection_axes_deg: orientation.angles("reflection_axes")?.unwrap_or_default(),
    })
}

fn rotations(rotation: Fields) -> Result<Rotations, Error> {
    match rotation.need("mode", Fields::words)?.to_lowercase().as_str() {
        "discrete" => Ok(Rotations::Listed(rotation.need("angles", Fields::angles)?)),
        "continuous" => Ok(Rotations::Free),
        "stepped" => (format!("step:{}", rotation.need("step", Fields::number)?).parse())
            .map_err(|cause| ErrorKind::BadInput.error(cause, "Correct \"step\"")),
        other => Err(ErrorKind::BadInput
            .error(format!("the rotation mode {} is unknown", excerpt(other)), "Use discrete, stepped or continuous")),
    }
}

fn marker(solution: Fields, style: &Style) -> Result<Marker, Error> {
    let mut unplaced: HashMap<_, _> =
        style.pieces.iter().map(|piece| (piece.json_id, (piece.id, piece.quantity().total()))).collect();
    let mut placement = |placed: &Value| {
        let placed = Fields::of(placed, "a placed item")?;
        let id = placed.need("item_id", Fields::id)?;
        let Some((piece, left @ 1..)) = unplaced.get_mut(&Some(id)) else {
            return Err(ErrorKind::BadInput
                .error(format!("it places item {id} more often than it is ordered"), "Nest the job again"));
        };
        *left -= 1;
        let motion = placed.need("transformation", Fields::object)?;
        let pose = Pose {
            reflected: motion.read("reflected", "true or false", Value::as_bool)?.unwrap_or(false),
            rotation_deg: motion.need("rotation", Fields::number)?,
            translation: motion.need("translation", |motion, key| motion.read(key, "[x, y]", position))?,
        };
        Ok(Placement { copy: PieceCopy::first_of(*piece), pose })
    };
    let mut placements =
        |layout: Fields| layout.need("placed_items", Fields::list)?.iter().map(&mut placement).collect();
    let marker = if style.stated.stock.is_empty() {
        let length = solution.need("strip_width", Fields::number)?;
        if length <= 0.0 {
            return Err(ErrorKind::BadInput.error(format!("its length is {length}"), "Nest the job again"));
        }
        Marker::new(placements(solution.need("layout", Fields::object)?)?, length)
    } else {
        bins::marker(solution, style, &mut placements)?
    };
    let marker = Marker { search_seconds: solution.number("run_time_sec")?.unwrap_or(0.0).max(0.0), ..marker };
    let is_in_range = marker.is_in_range();
    is_in_range
        .then_some(marker)
        .ok_or_else(|| ErrorKind::BadInput.error("it holds a number that is out of range", "Nest the job again"))
}
