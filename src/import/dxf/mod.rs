//! DXF, as text or binary: garment files (AAMA and ASTM D6673) and plain drawings.

mod document;
mod entity;
mod expand;
mod garment;
mod inserts;
mod pairs;
mod plain;
mod rule_file;
mod strings;
mod unread;

pub(super) use pairs::recognises;
pub(super) use rule_file::{FindRules, RuleFile};

use super::Loaded;
use super::label::Label;
use super::scale::Scale;
use crate::model::{Control, Error, ImportOptions, WarningKind, message};
use document::Document;

pub(super) fn read(bytes: &[u8], options: &ImportOptions, find_rules: FindRules) -> Result<Loaded, Error> {
    let document = Document::parse(bytes)?;
    inserts::check_inserts(&document)?;
    let mut style = Label::default();
    for line in document.entities.iter().flat_map(entity::Entity::text_lines) {
        style.read_key(line);
    }
    let known = Scale::known(style.mm_per_unit().or(document.mm_per_unit), options);

    let (mut loaded, scale) = if garment::recognises(&document, options) {
        let scale = known.unwrap_or_else(|| Scale::assumed(1.0, "mm"));
        (garment::read(&document, &style, &scale, options, find_rules)?, scale)
    } else {
        plain::read(&document, known, options)?
    };
    unread::ask_about(&mut loaded, options)?;
    let read = &mut loaded.reading.style;
    read.name = style.style.clone().unwrap_or_default();
    scale.report(read);
    if let Some(units) =
        style.units.as_ref().filter(|_| style.mm_per_unit().is_none() && options.chosen_mm_per_unit().is_none())
    {
        let text = message![format!("its unit {units:?} is unknown; choose one with "), Control::DrawnIn(None)];
        read.warnings.push(WarningKind::Doubtful.warning(text));
    }
    read.warnings.extend(document.warnings);
    Ok(loaded)
}
