//! DXF, as text or binary: garment files (AAMA and ASTM D6673) and plain drawings.

mod document;
mod entity;
mod expand;
mod garment;
mod inserts;
mod pairs;
mod plain;
mod strings;

pub(super) use pairs::recognises;

use super::label::Label;
use super::scale::Scale;
use super::{ImportOptions, Loaded};
use crate::model::{Error, Notice};
use document::Document;

/// A grade rule table on disk.
pub(super) struct RuleFile {
    pub name: String,
    pub bytes: Result<Vec<u8>, Error>,
}

/// Looks for a pattern's grade rule table, given the name that the pattern has for it.
pub(super) type FindRules<'a> = &'a dyn Fn(Option<&str>) -> Option<RuleFile>;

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
    let job = &mut loaded.job;
    job.name = style.style.clone().unwrap_or_default();
    scale.report(job);
    if let Some(units) = style.units.as_ref().filter(|_| style.mm_per_unit().is_none() && options.unit.is_none()) {
        job.notices.push(Notice::new(format!("its unit {units:?} is unknown; choose one with --units")));
    }
    job.notices.extend(document.notices);
    Ok(loaded)
}
