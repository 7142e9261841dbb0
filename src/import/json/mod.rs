//! JSON jobs: both jagua-rs dialects, and a plain form for people to type.

mod fields;
mod jagua;
mod plain;
mod strict;

use super::{ImportOptions, Loaded};
use crate::model::{Error, Job, Notice, Unit};
use fields::Fields;

pub(super) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Loaded, Error> {
    let decoded = super::text::decode(bytes, None);
    let mut loaded = read_text(&decoded.text, options)?;
    loaded.job.notices.extend(decoded.notice);
    Ok(loaded)
}

fn read_text(text: &str, options: &ImportOptions) -> Result<Loaded, Error> {
    let value = strict::parse(text)?;
    if value.is_array() {
        return plain::read(Fields::of(&serde_json::json!({ "pieces": value }), "the job")?, options);
    }
    let file = Fields::of(&value, "the job")?;
    if file.has("items") {
        jagua::read(file, options)
    } else if file.has("pieces") {
        plain::read(file, options)
    } else {
        let keys: Vec<String> = file.keys().take(8).map(super::text::excerpt).collect();
        let cause = format!("it has neither \"pieces\" nor \"items\"; its keys are [{}]", keys.join(", "));
        Err(Error::new(cause, format!("Write a job like {}", plain::EXAMPLE)))
    }
}

/// An empty job with the file's name and unit. A JSON job's numbers are never rescaled.
fn empty_job(file: Fields, options: &ImportOptions) -> Result<Job, Error> {
    let stated: Option<Unit> = file.parsed("units")?;
    let unit = options.unit.or(stated);
    let mut job = Job::new(file.words("name")?.unwrap_or_default(), unit.unwrap_or_default(), Vec::new());
    job.unit_assumed = unit.is_none();
    if let Some(stated) = stated.filter(|stated| *stated != job.unit) {
        job.notices.push(Notice::new(format!("it states {stated}, but was read with --units {}", job.unit)));
    }
    Ok(job)
}
