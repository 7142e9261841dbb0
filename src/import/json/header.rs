//! What both JSON forms state about the whole file.

use super::fields::Fields;
use crate::model::{Control, Error, ImportOptions, Reading, Unit, WarningKind, message};

/// A reading with the file's name and unit, and no pieces yet. A JSON job's numbers are never rescaled.
pub(super) fn header(file: Fields, options: &ImportOptions) -> Result<Reading, Error> {
    let stated: Option<Unit> = file.parsed("units")?;
    let unit = options.unit.or(stated).or(options.mm_per_unit.map(|_| Unit::Mm));
    let mut reading = Reading { unit: unit.unwrap_or_default(), ..Reading::default() };
    reading.style.name = file.words("name")?.unwrap_or_default();
    reading.style.unit_assumed = unit.is_none();
    if let Some(stated) = stated.filter(|stated| *stated != reading.unit) {
        let text = message![format!("it states {stated}, but was read with "), Control::DrawnIn(unit)];
        reading.style.warnings.push(WarningKind::Doubtful.warning(text));
    }
    Ok(reading)
}
