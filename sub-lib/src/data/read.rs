//! Reads a tree from a format.

use std::fmt;

use serde::Deserializer;
use serde::de::{
    self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, Unexpected, VariantAccess, Visitor,
};

use super::digits::{Digits, is_json_number};
use super::format::{Format, JSON_NUMBER_KEY, reads_json_object, reads_ron_fields};
use super::node::DataNode;
use crate::support::MOST_PARAMETERS;

/// Reads a [`DataNode`] of limited depth. Everything else that walks one relies on the limit.
#[derive(Clone, Copy)]
pub(crate) struct NodeReader<'a> {
    format: Format,
    /// The levels that may still open. It is -1 inside a map that is too deep unless it is a number.
    levels: isize,
    limits: &'a ReadLimits,
}

/// How much data is read before the format is told to give up.
pub(crate) struct ReadLimits {
    /// How deep one argument may nest.
    pub(crate) nesting: usize,
    /// The lists and maps that lie around each argument.
    pub(crate) outer_levels: usize,
    /// How many entries the outermost list or map may have.
    pub(crate) outer_entries: usize,
}

impl ReadLimits {
    fn levels(&self) -> isize {
        (self.nesting + self.outer_levels).cast_signed()
    }
}

impl<'a> NodeReader<'a> {
    pub(crate) fn new(format: Format, limits: &'a ReadLimits) -> Self {
        Self { format, levels: limits.levels(), limits }
    }

    fn within_limit<E: de::Error>(self) -> Result<Self, E> {
        if self.levels >= 0 {
            return Ok(self);
        }
        Err(E::custom(format_args!("an argument nests more than {} deep", self.limits.nesting)))
    }

    /// An empty list for the entries at this level. The outermost has room for any real call's.
    fn entries<T>(self) -> Vec<T> {
        Vec::with_capacity(if self.levels == self.limits.levels() { MOST_PARAMETERS } else { 0 })
    }

    #[inline(always)]
    fn push<T, E: de::Error>(self, entries: &mut Vec<T>, entry: T) -> Result<(), E> {
        let most = self.limits.outer_entries;
        if entries.len() == most && self.levels == self.limits.levels() {
            return Err(E::custom(format_args!("there are more than {most} arguments")));
        }
        entries.push(entry);
        Ok(())
    }

    fn inside(self) -> Self {
        Self { levels: self.levels - 1, ..self }
    }
}

impl<'de> DeserializeSeed<'de> for NodeReader<'_> {
    type Value = DataNode<'de>;

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<DataNode<'de>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit {
    ($($method:ident($($value:ident: $type:ty)?) => $result:expr;)*) => {
        $(fn $method<E>(self $(, $value: $type)?) -> Result<DataNode<'de>, E> {
            Ok($result)
        })*
    };
}

impl<'de> Visitor<'de> for NodeReader<'_> {
    type Value = DataNode<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, a number, a boolean, null, a list or a map")
    }

    visit! {
        visit_none() => DataNode::Null;
        visit_bool(value: bool) => DataNode::Bool(value);
        visit_u64(value: u64) => DataNode::Unsigned(value.into());
        visit_u128(value: u128) => DataNode::Unsigned(value);
        visit_i64(value: i64) => DataNode::integer(value.into());
        visit_i128(value: i128) => DataNode::integer(value);
        visit_f64(value: f64) => DataNode::Float(value);
        visit_borrowed_str(text: &'de str) => DataNode::Text(text.into());
        visit_str(text: &str) => DataNode::Text(text.to_owned().into());
        visit_string(text: String) => DataNode::Text(text.into());
        visit_borrowed_bytes(bytes: &'de [u8]) => DataNode::Bytes(bytes.into());
        visit_bytes(bytes: &[u8]) => DataNode::Bytes(bytes.to_owned().into());
        visit_byte_buf(bytes: Vec<u8>) => DataNode::Bytes(bytes.into());
    }

    fn visit_unit<E>(self) -> Result<DataNode<'de>, E> {
        Ok(if self.format == Format::Ron { DataNode::NamelessUnit } else { DataNode::Null })
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<DataNode<'de>, D::Error> {
        Ok(DataNode::Some(Box::new(self.inside().within_limit()?.deserialize(inner)?)))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        inner: D,
    ) -> Result<DataNode<'de>, D::Error> {
        self.inside().within_limit()?.deserialize(inner)
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut list: S) -> Result<DataNode<'de>, S::Error> {
        let inside = self.inside().within_limit()?;
        let mut items = self.entries();
        while let Some(item) = list.next_element_seed(inside)? {
            self.push(&mut items, item)?;
        }
        Ok(DataNode::List(items))
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<DataNode<'de>, M::Error> {
        // Only the first entry tells a map from a number, which must not count as a level.
        let inside = self.within_limit()?.inside();
        let Some((key, is_field)) = map.next_key_seed(FirstKey(inside))? else {
            return inside.within_limit().map(|_| DataNode::Map(Vec::new()));
        };
        let first = match (key, map.next_value_seed(inside)?) {
            (DataNode::Text(key), DataNode::Text(text))
                if key == JSON_NUMBER_KEY
                    && matches!(self.format, Format::Json | Format::Unknown)
                    && !reads_json_object::<M>()
                    && is_json_number(&text) =>
            {
                return Ok(DataNode::Digits(Digits::new(text.into_owned())));
            }
            entry => entry,
        };
        inside.within_limit()?;
        let mut entries = self.entries();
        let mut next = Some(first);
        while let Some(entry) = next {
            self.push(&mut entries, entry)?;
            next = map.next_entry_seed(inside, inside)?;
        }
        Ok(if is_field { DataNode::NamelessStruct(entries) } else { DataNode::Map(entries) })
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<DataNode<'de>, A::Error> {
        // Only YAML is known to give what follows any tag as one value.
        if self.format != Format::Yaml {
            return Err(de::Error::invalid_type(Unexpected::Enum, &self));
        }
        let inside = self.inside().within_limit()?;
        let (tag, value) = tagged.variant_seed(inside)?;
        Ok(DataNode::Tagged(Box::new((tag, value.newtype_variant_seed(inside)?))))
    }
}

/// Reads a key, and says whether it is the name of a field of a RON struct.
struct FirstKey<'a>(NodeReader<'a>);

impl<'de> DeserializeSeed<'de> for FirstKey<'_> {
    type Value = (DataNode<'de>, bool);

    fn deserialize<D: Deserializer<'de>>(self, key: D) -> Result<Self::Value, D::Error> {
        let is_field = self.0.format == Format::Ron && reads_ron_fields::<D>();
        Ok((self.0.deserialize(key)?, is_field))
    }
}
