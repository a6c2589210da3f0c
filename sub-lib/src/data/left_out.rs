//! An argument that was not given.

use serde::de::{Error as _, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};

use super::error::DecodeError;

/// Only an `Option` takes it, under whatever alias.
pub(super) struct LeftOut;

impl<'de> Deserializer<'de> for LeftOut {
    type Error = DecodeError;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, DecodeError> {
        Err(DecodeError::custom(""))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        visitor.visit_none()
    }

    forward_to_deserialize_any! {
        bool u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64 char str string bytes byte_buf enum
        unit unit_struct newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
