//! Data from a file of any format, held until its type is known.

use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::{Deserializer, Serialize, Serializer};

use super::StageSpec;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Null,
    Bool(bool),
    Unsigned(u128),
    Negative(i128),
    Float(f64),
    Text(String),
    Bytes(Vec<u8>),
    List(Vec<Value>),
    /// In the order written, and with any repeated key, so that it can be reported.
    Map(Vec<(Value, Value)>),
}

impl Value {
    pub(super) fn unexpected(&self) -> Unexpected<'_> {
        let huge = Unexpected::Other("a huge integer");
        match self {
            Self::Null => Unexpected::Other("null"),
            Self::Bool(value) => Unexpected::Bool(*value),
            Self::Unsigned(value) => u64::try_from(*value).map_or(huge, Unexpected::Unsigned),
            Self::Negative(value) => i64::try_from(*value).map_or(huge, Unexpected::Signed),
            Self::Float(value) => Unexpected::Float(*value),
            Self::Text(value) => Unexpected::Str(value),
            Self::Bytes(value) => Unexpected::Bytes(value),
            Self::List(_) => Unexpected::Other("a list"),
            Self::Map(_) => Unexpected::Other("a map"),
        }
    }
}

/// Reads a [`Value`] that nests at most this deep. Everything else that walks one relies on the limit.
#[derive(Clone, Copy)]
pub(super) struct Within(pub(super) usize);

impl Within {
    fn deeper<E: de::Error>(self) -> Result<Self, E> {
        let most = StageSpec::MAX_NESTING;
        let refuse = || E::custom(format_args!("a stage's argument nests more than {most} deep"));
        self.0.checked_sub(1).map(Self).ok_or_else(refuse)
    }
}

impl<'de> DeserializeSeed<'de> for Within {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit {
    ($($method:ident($($value:ident: $type:ty)?) => $result:expr;)*) => {
        $(fn $method<E>(self $(, $value: $type)?) -> Result<Value, E> {
            Ok($result)
        })*
    };
}

fn integer(value: i128) -> Value {
    u128::try_from(value).map_or(Value::Negative(value), Value::Unsigned)
}

impl<'de> Visitor<'de> for Within {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, a number, a boolean, null, a list or a map")
    }

    visit! {
        visit_unit() => Value::Null;
        visit_none() => Value::Null;
        visit_bool(value: bool) => Value::Bool(value);
        visit_u64(value: u64) => Value::Unsigned(value.into());
        visit_u128(value: u128) => Value::Unsigned(value);
        visit_i64(value: i64) => integer(value.into());
        visit_i128(value: i128) => integer(value);
        visit_f64(value: f64) => Value::Float(value);
        visit_str(value: &str) => Value::Text(value.to_owned());
        visit_string(value: String) => Value::Text(value);
        visit_bytes(value: &[u8]) => Value::Bytes(value.to_owned());
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        self.deeper()?.deserialize(inner)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        self.deeper()?.deserialize(inner)
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut list: S) -> Result<Value, S::Error> {
        let within = self.deeper()?;
        let items = std::iter::from_fn(|| list.next_element_seed(within).transpose());
        items.collect::<Result<_, _>>().map(Value::List)
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Value, M::Error> {
        let within = self.deeper()?;
        let entries = std::iter::from_fn(|| map.next_entry_seed(within, within).transpose());
        entries.collect::<Result<_, _>>().map(Value::Map)
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Many formats have no 128-bit integers.
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Unsigned(value) => match u64::try_from(*value) {
                Ok(value) => serializer.serialize_u64(value),
                Err(_) => serializer.serialize_u128(*value),
            },
            Self::Negative(value) => match i64::try_from(*value) {
                Ok(value) => serializer.serialize_i64(value),
                Err(_) => serializer.serialize_i128(*value),
            },
            Self::Float(value) => serializer.serialize_f64(*value),
            Self::Text(value) => serializer.serialize_str(value),
            Self::Bytes(value) => serializer.serialize_bytes(value),
            Self::List(items) => serializer.collect_seq(items),
            Self::Map(entries) => serializer.collect_map(entries.iter().map(|(k, v)| (k, v))),
        }
    }
}
