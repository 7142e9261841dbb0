//! Parses JSON with keys in lower case, refusing a key given twice, where a plain parser drops one in silence.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::import::limits::MOST_POINTS;
use crate::import::text::{excerpt, printable};
use crate::model::Error;

pub(super) fn parse(text: &str) -> Result<Value, Error> {
    let mut parser = serde_json::Deserializer::from_str(text.trim_end_matches(['\0', '\u{1a}']));
    let parsed =
        Strict { values: &Cell::new(0) }.deserialize(&mut parser).and_then(|value| parser.end().and(Ok(value)));
    parsed.map_err(|fault| match fault.is_eof() {
        true => Error::new(format!("it is cut short at line {}", fault.line()), "Save or copy the whole file again"),
        false => Error::new(format!("its JSON cannot be read: {}", printable(&fault.to_string())), "Correct that line"),
    })
}

#[derive(Clone, Copy)]
struct Strict<'a> {
    values: &'a Cell<usize>,
}

impl<'de> DeserializeSeed<'de> for Strict<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Result<Value, D::Error> {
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
