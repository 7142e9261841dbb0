//! JSON jobs: both jagua-rs dialects, and a plain form for people to type. And orders for cut plans.

mod bins;
mod fields;
mod header;
mod jagua;
mod order;
mod plain;
mod strict;

pub(super) use bins::read_stock;
pub(super) use order::read_order;

use super::Loaded;
use crate::model::{Error, ErrorKind, ImportOptions};
use fields::Fields;

pub(super) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Loaded, Error> {
    let decoded = super::text::decode(bytes, None);
    let mut loaded = read_text(&decoded.text, options)?;
    loaded.reading.style.warnings.extend(decoded.warning);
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
        Err(ErrorKind::BadInput.error(cause, format!("Write a job like {}", plain::EXAMPLE)))
    }
}
