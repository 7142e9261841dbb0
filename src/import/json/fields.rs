//! Typed access to a JSON object, with errors that name the key and what it should hold.

use std::str::FromStr;

use serde_json::{Map, Value};

use crate::geometry::{Point, point};
use crate::import::text::{excerpt, words};
use crate::model::{Error, ErrorKind, LostPiece, Rotations, printable};

/// Each getter gives `None` for a key that is absent or null.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a>(&'a Map<String, Value>);

impl<'a> Fields<'a> {
    pub fn of(value: &'a Value, what: &str) -> Result<Self, Error> {
        let refusal =
            || ErrorKind::BadInput.error(format!("{what} is {}", shown(value)), "Write it as {\"key\": value, ...}");
        value.as_object().map(Self).ok_or_else(refusal)
    }

    pub fn keys(self) -> impl Iterator<Item = &'a str> {
        self.0.keys().map(String::as_str)
    }

    /// The piece that this object describes but that could not be made, with its size and material if it has them.
    pub fn lost_piece(self, name: &str, fault: &Error) -> LostPiece {
        let [size, material] = ["size", "material"].map(|key| self.words(key).ok().flatten());
        LostPiece { size, material, ..LostPiece::new(name, fault) }
    }

    pub fn has(self, key: &str) -> bool {
        self.get(key).is_some()
    }

    pub fn get(self, key: &str) -> Option<&'a Value> {
        self.0.get(key).filter(|value| !value.is_null())
    }

    /// Refuses any other key, since a misspelt one would be ignored in silence.
    pub fn allow_only(self, known: &[&str]) -> Result<(), Error> {
        match self.keys().find(|key| !known.contains(key)) {
            Some(key) => Err(ErrorKind::BadInput.error(
                format!("the key {} is unknown", excerpt(key)),
                format!("Check its spelling; the keys here are {}", known.join(", ")),
            )),
            None => Ok(()),
        }
    }

    /// A value that must be present, read by one of the getters.
    pub fn need<T>(self, key: &str, getter: impl Fn(Self, &str) -> Result<Option<T>, Error>) -> Result<T, Error> {
        getter(self, key)?
            .ok_or_else(|| ErrorKind::BadInput.error(format!("{key:?} is missing"), "Add it, or check its spelling"))
    }

    pub fn read<T>(self, key: &str, wanted: &str, read: impl Fn(&'a Value) -> Option<T>) -> Result<Option<T>, Error> {
        let refusal =
            |value| ErrorKind::BadInput.error(format!("{key:?} is {}", shown(value)), format!("Write {wanted}"));
        self.get(key).map(|value| read(value).ok_or_else(|| refusal(value))).transpose()
    }

    pub fn object(self, key: &str) -> Result<Option<Self>, Error> {
        self.read(key, "it as {\"key\": value, ...}", |value| value.as_object().map(Self))
    }

    pub fn list(self, key: &str) -> Result<Option<&'a Vec<Value>>, Error> {
        self.read(key, "a list in square brackets", Value::as_array)
    }

    pub fn number(self, key: &str) -> Result<Option<f64>, Error> {
        self.read(key, "a number", number)
    }

    pub fn count(self, key: &str) -> Result<Option<u32>, Error> {
        let whole = |count: &f64| count.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(count);
        self.read(key, "a whole number, zero or more", |value| number(value).filter(whole).map(|count| count as u32))
    }

    pub fn id(self, key: &str) -> Result<Option<u64>, Error> {
        self.read(key, "a whole number, zero or more", Value::as_u64).or_else(|_| Ok(self.count(key)?.map(u64::from)))
    }

    /// Text, or a number used as text, such as size 48.
    pub fn words(self, key: &str) -> Result<Option<String>, Error> {
        let text = self.read(key, "text in quotes", |value| match value {
            Value::String(text) => Some(words(text)),
            Value::Number(number) => Some(Some(number.to_string())),
            _ => None,
        });
        text.map(Option::flatten)
    }

    pub fn parsed<T: FromStr<Err = String>>(self, key: &str) -> Result<Option<T>, Error> {
        let refusal = |cause| ErrorKind::BadInput.error(format!("in {key:?}, {cause}"), "Correct that value");
        self.words(key)?.map(|text| text.parse().map_err(refusal)).transpose()
    }

    pub fn angles(self, key: &str) -> Result<Option<Vec<f64>>, Error> {
        let most = (360.0 / Rotations::FINEST_STEP_DEG) as usize;
        self.read(key, &format!("a list of up to {most} angles, like [0, 180]"), |value| {
            value.as_array().filter(|angles| angles.len() <= most)?.iter().map(number).collect()
        })
    }

    pub fn points(self, key: &str) -> Result<Option<Vec<Point>>, Error> {
        self.get(key).map(|value| points(value, key)).transpose()
    }

    pub fn rings(self, key: &str) -> Result<Vec<Vec<Point>>, Error> {
        self.list(key)?.into_iter().flatten().map(|ring| points(ring, key)).collect()
    }
}

/// The outline and the holes of a jagua-rs shape.
pub(super) fn rings(shape: Fields) -> Result<(Vec<Point>, Vec<Vec<Point>>), Error> {
    match shape.need("type", Fields::words)?.to_lowercase().as_str() {
        "simple_polygon" => Ok((shape.need("data", Fields::points)?, Vec::new())),
        "polygon" => {
            let data = shape.need("data", Fields::object)?;
            Ok((data.need("outer", Fields::points)?, data.rings("inner")?))
        }
        "rectangle" => {
            let data = shape.need("data", Fields::object)?;
            let number = |key| data.need(key, Fields::number);
            let (left, bottom) = (number("x_min")?, number("y_min")?);
            let (right, top) = (left + number("width")?, bottom + number("height")?);
            Ok((vec![point(left, bottom), point(right, bottom), point(right, top), point(left, top)], Vec::new()))
        }
        other => Err(ErrorKind::BadInput.error(
            format!("the shape type {} is unknown", excerpt(other)),
            "Use simple_polygon, polygon or rectangle",
        )),
    }
}

pub(super) fn number(value: &Value) -> Option<f64> {
    let number = value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
    number.filter(|number| number.is_finite())
}

/// `[x, y]` or `{"x": x, "y": y}`.
pub(super) fn position(value: &Value) -> Option<Point> {
    let (x, y) = match value {
        Value::Array(pair) if pair.len() == 2 => (&pair[0], &pair[1]),
        _ => (value.get("x")?, value.get("y")?),
    };
    Some(point(number(x)?, number(y)?))
}

fn points(value: &Value, key: &str) -> Result<Vec<Point>, Error> {
    let refusal = |cause| ErrorKind::BadInput.error(cause, "Write points like [[0, 0], [100, 0], [100, 50]]");
    let list = value.as_array().ok_or_else(|| refusal(format!("{key:?} holds {}", shown(value))))?;
    let read = |(index, value)| {
        position(value).ok_or_else(|| refusal(format!("point {} of {key:?} is {}", index + 1, shown(value))))
    };
    list.iter().enumerate().map(read).collect()
}

fn shown(value: &Value) -> String {
    let text = printable(&value.to_string());
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
