//! Parses JSON with keys in lower case, refusing a key given twice, where a plain parser drops one in silence.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::import::limits::MOST_POINTS;
use crate::import::text::excerpt;
use crate::model::{Error, ErrorKind, printable, same_word};

pub(super) fn parse(text: &str) -> Result<Value, Error> {
    let bytes = without_comments(text.trim_end_matches(['\0', '\u{1a}']));
    let mut parser = serde_json::Deserializer::from_slice(&bytes);
    let parsed =
        Strict { values: &Cell::new(0) }.deserialize(&mut parser).and_then(|value| parser.end().and(Ok(value)));
    parsed.map_err(|fault| match fault.is_eof() {
        true => ErrorKind::BadInput
            .error(format!("it is cut short at line {}", fault.line()), "Save or copy the whole file again"),
        false => ErrorKind::BadInput
            .error(format!("its JSON cannot be read: {}", printable(&fault.to_string())), "Correct that line"),
    })
}

/// The keys of the object under `key`, as they are written and in their order, which [`parse`] does not keep.
pub(super) fn keys_under(text: &str, key: &str) -> Vec<String> {
    let bytes = without_comments(text.trim_end_matches(['\0', '\u{1a}']));
    let keys = serde_json::Deserializer::from_slice(&bytes).deserialize_map(Keys { under: Some(key) });
    keys.unwrap_or_default()
}

struct Keys<'a> {
    under: Option<&'a str>,
}

impl<'de> DeserializeSeed<'de> for Keys<'_> {
    type Value = Vec<String>;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Vec<String>, D::Error> {
        parser.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for Keys<'_> {
    type Value = Vec<String>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Vec<String>, A::Error> {
        let mut keys = Vec::new();
        while let Some(key) = entries.next_key::<String>()? {
            if self.under.is_some_and(|under| same_word(under, &key)) {
                keys = entries.next_value_seed(Keys { under: None })?;
            } else {
                entries.next_value::<de::IgnoredAny>()?;
                keys.extend(self.under.is_none().then_some(key));
            }
        }
        Ok(keys)
    }
}

/// Blanks out comments and the comma after a last entry, so that lines and columns stay as they were.
fn without_comments(text: &str) -> Vec<u8> {
    let (mut bytes, mut index, mut last_comma) = (text.as_bytes().to_vec(), 0, None);
    while let Some(&byte) = bytes.get(index) {
        let rest = &bytes[index..];
        let comment_length = match rest {
            [b'/', b'/', ..] => rest.iter().position(|byte| b"\r\n".contains(byte)).or(Some(rest.len())),
            [b'/', b'*', inside @ ..] => {
                Some(inside.windows(2).position(|end| end == b"*/").map_or(rest.len(), |at| at + 4))
            }
            _ => None,
        };
        if let Some(length) = comment_length {
            bytes[index..index + length].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
            continue;
        }
        match (byte, last_comma) {
            (b'"', _) => {
                index += 1;
                while let Some(&inside) = bytes.get(index).filter(|&&inside| inside != b'"') {
                    index += if inside == b'\\' { 2 } else { 1 };
                }
            }
            (b']' | b'}', Some(comma)) => bytes[comma] = b' ',
            _ => {}
        }
        if !byte.is_ascii_whitespace() {
            last_comma = (byte == b',').then_some(index);
        }
        index += 1;
    }
    bytes
}

#[derive(Clone, Copy)]
struct Strict<'a> {
    values: &'a Cell<usize>,
}

impl<'de> DeserializeSeed<'de> for Strict<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Value, D::Error> {
        // A point is a list and two numbers.
        if self.values.replace(self.values.get() + 1) > 3 * MOST_POINTS {
            return Err(de::Error::custom(format!("more than {MOST_POINTS} points, the most that is read,")));
        }
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Strict<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut values = Vec::with_capacity(2);
        while let Some(value) = list.next_element_seed(self)? {
            values.push(value);
        }
        Ok(values.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut object = Map::new();
        while let Some(key) = entries.next_key::<String>()? {
            if object.insert(key.trim().to_lowercase(), entries.next_value_seed(self)?).is_some() {
                return Err(de::Error::custom(format!("the key {} is given twice", excerpt(&key))));
            }
        }
        Ok(object.into())
    }
}
