//! The JSON that a person types.

use serde_json::Value;

use super::fields::{Fields, number, position};
use super::header::header;
use crate::geometry::{Outline, Pose, point};
use crate::import::{Loaded, limits, shapes};
use crate::model::{
    Control, Error, ImportOptions, Piece, Quantity, Rotations, Segment, TypedLength, WarningKind, message,
};

pub(super) const EXAMPLE: &str =
    r#"{"width": 1500, "pieces": [{"name": "A", "points": [[0, 0], [400, 0], [0, 300]], "quantity": 2}]}"#;

const JOB_KEYS: &[&str] = &["pieces", "name", "units", "width", "gap", "rotations"];
const PIECE_KEYS: &[&str] =
    &["name", "points", "quantity", "mirrored", "size", "material", "grain", "rotations", "holes"];

pub(super) fn read(file: Fields, options: &ImportOptions) -> Result<Loaded, Error> {
    file.allow_only(JOB_KEYS)?;
    let mut reading = header(file, options)?;
    let (style, unit) = (&mut reading.style, reading.unit);
    if style.unit_assumed {
        let text = message!["it states no unit, so mm was assumed; add \"units\" or use ", Control::DrawnIn(None)];
        style.warnings.push(WarningKind::Assumed.warning(text));
    }
    style.stated.width = file.parsed::<TypedLength>("width")?.map(|width| width.in_unit(unit));
    style.stated.gap = file.parsed::<TypedLength>("gap")?.map_or(0.0, |gap| gap.in_unit(unit));
    let usual_rotations = rotations(file)?.unwrap_or_else(Rotations::two_way);

    let entries = file.need("pieces", Fields::list)?;
    limits::check_pieces(entries.len())?;
    for (index, entry) in entries.iter().enumerate() {
        let unnamed = format!("piece {}", index + 1);
        let entry = Fields::of(entry, &unnamed)?;
        let name = entry.words("name").map_err(|error| error.of_piece(&unnamed))?.unwrap_or(unnamed);
        match piece(entry, &name, &usual_rotations).map_err(|error| error.of_piece(&name))? {
            Ok(piece) => style.pieces.push(Piece { json_id: Some(index as u64), ..piece }),
            Err(fault) => style.lost.push(entry.lost_piece(&name, &fault)),
        }
    }
    reading.order_every_size();
    Ok(reading.into())
}

/// The outer error is a slip in the typing, which refuses the file; the inner one costs only this piece.
fn piece(entry: Fields, name: &str, usual_rotations: &Rotations) -> Result<Result<Piece, Error>, Error> {
    entry.allow_only(PIECE_KEYS)?;
    let mut piece = match shapes::holed_piece(name, entry.need("points", Fields::points)?, entry.rings("holes")?) {
        Ok(piece) => piece,
        Err(fault) => return Ok(Err(fault)),
    };
    let quantity =
        Quantity { as_drawn: entry.count("quantity")?.unwrap_or(1), mirrored: entry.count("mirrored")?.unwrap_or(0) };
    piece.size = entry.words("size")?;
    piece.turning = rotations(entry)?.unwrap_or_else(|| usual_rotations.clone()).into();
    piece.marks.grain =
        entry.read("grain", "an angle in degrees, or two different points", |value| grain(value, &piece.outline))?;
    Ok(Ok(piece.cut_from(entry.words("material")?, quantity)))
}

fn rotations(fields: Fields) -> Result<Option<Rotations>, Error> {
    match fields.get("rotations") {
        Some(Value::Array(_)) => Ok(fields.angles("rotations")?.map(Rotations::Listed)),
        _ => fields.parsed("rotations"),
    }
}

fn grain(value: &Value, outline: &Outline) -> Option<Segment> {
    if let Some([from, to]) = value.as_array().map(Vec::as_slice) {
        return Some(Segment { from: position(from)?, to: position(to)? }).filter(|line| line.from != line.to);
    }
    let bounds = outline.bounds();
    let half = Pose::turned(false, number(value)?).apply(point(bounds.size().x.min(bounds.size().y) / 4.0, 0.0));
    Some(Segment { from: bounds.centre() - half, to: bounds.centre() + half })
}
