//! JSON as recorders write it, which is not always as the standard has it.

use std::fmt;
use std::io::{self, Read};
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

/// A whole number, which may be written as `16.0` or `"16"`, or left out as `null` or `[]`.
#[derive(Clone, Copy, Default)]
pub struct Count(pub Option<u64>);

impl Count {
    pub fn or_zero(self) -> u64 {
        self.0.unwrap_or(0)
    }
}

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = match Value::deserialize(deserializer)? {
            Value::Null => return Ok(Self(None)),
            Value::Array(items) if items.is_empty() => return Ok(Self(None)),
            Value::String(text) => text.trim().parse().unwrap_or(Value::String(text)),
            other => other,
        };
        let float = (number.as_f64()).filter(|&x| x == x as u64 as f64);
        let whole = number.as_u64().or(float.map(|x| x as u64));
        let error = || {
            let number = number.to_string();
            D::Error::custom(format!("{number:.40} must be a whole number, 0 or more,"))
        };
        whole.map(|whole| Self(Some(whole))).ok_or_else(error)
    }
}

/// A list. MATLAB writes a list of one object as that object.
pub fn list<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<Vec<T>, D::Error> {
    from.deserialize_any(List(PhantomData))
}

struct List<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for List<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of objects")
    }

    fn visit_unit<E: Error>(self) -> Result<Vec<T>, E> {
        Ok(Vec::new())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Vec<T>, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Vec<T>, A::Error> {
        T::deserialize(MapAccessDeserializer::new(fields)).map(|only| vec![only])
    }
}

/// Makes JSON of what Python and `printf` write: `NaN` and `Infinity` become 0, and control
/// characters in strings become spaces. Every byte keeps its place, for the parser's messages.
pub struct Mended<R> {
    text: R,
    place: Place,
}

#[derive(Clone, Copy)]
enum Place {
    Outside,
    NotFinite,
    InString,
    AfterBackslash,
}

impl<R> Mended<R> {
    pub fn new(text: R) -> Self {
        Self {
            text,
            place: Place::Outside,
        }
    }
}

impl<R: Read> Read for Mended<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.text.read(buffer)?;
        for byte in &mut buffer[..size] {
            (self.place, *byte) = match (self.place, *byte) {
                (Place::InString, b'\\') => (Place::AfterBackslash, b'\\'),
                (Place::InString, b'"') => (Place::Outside, b'"'),
                (Place::InString, other) => (Place::InString, other.max(b' ')),
                (Place::AfterBackslash, other) => (Place::InString, other),
                (Place::NotFinite, b'a'..=b'z' | b'N') => (Place::NotFinite, b' '),
                (_, b'N' | b'I') => (Place::NotFinite, b'0'),
                (_, b'"') => (Place::InString, b'"'),
                (_, other) => (Place::Outside, other),
            };
        }
        Ok(size)
    }
}
