//! Turns an argument into the type of its parameter.

use serde::de::value::{
    Error as DecodeError, MapAccessDeserializer, MapDeserializer, SeqDeserializer,
};
use serde::de::{Error as _, IntoDeserializer, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};

use super::{Arguments, Decode, Value};
use crate::error::{Error, ErrorKind, Escaped};

/// serde's messages quote the data, which may be huge.
const LONGEST_MESSAGE: usize = 400;

// Not `DeserializeOwned`: a type that borrows would pass the probe, and then fail to compile.
impl<T: Deserialize<'static>> Decode for T {
    fn decode(args: &Arguments, index: usize) -> Result<Self, Error> {
        T::deserialize(&args.0[index]).map_err(|error| faulty_argument(index, &error))
    }
}

fn faulty_argument(index: usize, error: &DecodeError) -> Error {
    let message = format!("argument {}: {}", index + 1, shortened(&error.to_string()));
    Error::new(ErrorKind::InvalidSpec, message)
}

/// Escaped, and without its middle if it is long: the end says what was expected.
pub(super) fn shortened(message: &str) -> String {
    let mut starts = message.char_indices().map(|(at, _)| at);
    match (starts.nth(LONGEST_MESSAGE / 2), starts.nth_back(LONGEST_MESSAGE / 2)) {
        (Some(cut), Some(resume)) => {
            format!("{}…{}", Escaped(&message[..cut]), Escaped(&message[resume..]))
        }
        _ => Escaped(message).to_string(),
    }
}

impl<'de> IntoDeserializer<'de> for &Value {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for &Value {
    type Error = DecodeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        match self {
            Value::Null => visitor.visit_unit(),
            Value::Bool(value) => visitor.visit_bool(*value),
            Value::Unsigned(value) => match u64::try_from(*value) {
                Ok(value) => visitor.visit_u64(value),
                Err(_) => visitor.visit_u128(*value),
            },
            Value::Negative(value) => match i64::try_from(*value) {
                Ok(value) => visitor.visit_i64(value),
                Err(_) => visitor.visit_i128(*value),
            },
            Value::Float(value) => visitor.visit_f64(*value),
            Value::Text(value) => visitor.visit_str(value),
            Value::Bytes(value) => visitor.visit_bytes(value),
            Value::List(items) => SeqDeserializer::new(items.iter()).deserialize_any(visitor),
            Value::Map(entries) => map(entries).deserialize_any(visitor),
        }
    }

    // serde would turn a number that is too large into an infinity.
    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        match self {
            Value::Float(value) if value.is_finite() && (*value as f32).is_infinite() => {
                Err(DecodeError::custom(format_args!("invalid value: `{value:e}`, expected f32")))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        match self {
            Value::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        match self {
            Value::Text(variant) => visitor.visit_enum(variant.as_str().into_deserializer()),
            Value::Map(entries) if entries.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(map(entries)))
            }
            _ => Err(DecodeError::invalid_type(
                self.unexpected(),
                &"a variant's name, or a map with that name as its one key",
            )),
        }
    }

    forward_to_deserialize_any! {
        bool u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f64 char str string bytes byte_buf
        unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

fn map<'de>(
    entries: &[(Value, Value)],
) -> MapDeserializer<'de, impl Iterator<Item = (&Value, &Value)>, DecodeError> {
    MapDeserializer::new(entries.iter().map(|(key, value)| (key, value)))
}
