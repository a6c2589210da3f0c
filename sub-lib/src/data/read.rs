//! Reads a tree from a format.
//!
//! Each node is written straight into its place. A list first gains a `Null`, and the format is then
//! asked to fill that in. Returning the node instead would copy it at each of the format's calls.

use std::{fmt, iter, mem};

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

    /// An empty list for the nodes that this reads. The outermost has room for any real call's.
    fn entries<T>(self) -> Vec<T> {
        Vec::with_capacity(if self.reads_outer_entries() { MOST_PARAMETERS } else { 0 })
    }

    /// Adds a blank to that list, and lends it to be filled in.
    #[inline(always)]
    fn add_blank<T: Default, E: de::Error>(self, entries: &mut Vec<T>) -> Result<&mut T, E> {
        let (index, most) = (entries.len(), self.limits.outer_entries);
        if index == most && self.reads_outer_entries() {
            return Err(E::custom(format_args!("there are more than {most} arguments")));
        }
        // `push` would build it on the stack first, and then copy it.
        entries.extend(iter::once_with(T::default));
        Ok(&mut entries[index])
    }

    fn reads_outer_entries(self) -> bool {
        self.levels == self.limits.levels() - 1
    }

    fn inside(self) -> Self {
        Self { levels: self.levels - 1, ..self }
    }

    fn filling<'de>(&'a self, blank: &'a mut DataNode<'de>) -> Filling<'a, 'de> {
        Filling { reader: self, blank }
    }
}

impl<'de> DeserializeSeed<'de> for NodeReader<'_> {
    type Value = DataNode<'de>;

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<DataNode<'de>, D::Error> {
        let mut node = DataNode::Null;
        self.filling(&mut node).deserialize(deserializer)?;
        Ok(node)
    }
}

/// Reads one node, and puts it in place of a `Null`.
struct Filling<'a, 'de> {
    reader: &'a NodeReader<'a>,
    blank: &'a mut DataNode<'de>,
}

impl<'de> Filling<'_, 'de> {
    #[inline(always)]
    fn fill<E>(self, node: DataNode<'de>) -> Result<(), E> {
        // A `Null` has nothing to drop, but an assignment would make a call to find that out.
        mem::forget(mem::replace(self.blank, node));
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Filling<'_, 'de> {
    type Value = ();

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit {
    ($($method:ident($($value:ident: $type:ty)?) => $node:expr;)*) => {
        $(fn $method<E>(self $(, $value: $type)?) -> Result<(), E> {
            self.fill($node)
        })*
    };
}

impl<'de> Visitor<'de> for Filling<'_, 'de> {
    type Value = ();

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

    fn visit_unit<E>(self) -> Result<(), E> {
        let is_ron = self.reader.format == Format::Ron;
        self.fill(if is_ron { DataNode::NamelessUnit } else { DataNode::Null })
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        let inner = self.reader.inside().within_limit()?.deserialize(inner)?;
        self.fill(DataNode::Some(Box::new(inner)))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        self.reader.inside().within_limit()?.filling(self.blank).deserialize(inner)
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut list: S) -> Result<(), S::Error> {
        let inside = self.reader.inside().within_limit()?;
        let mut items = inside.entries();
        while list.next_element_seed(NextItem(&inside, &mut items))?.is_some() {}
        self.fill(DataNode::List(items))
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<(), M::Error> {
        // Only the first entry tells a map from a number, which must not count as a level.
        let inside = self.reader.within_limit()?.inside();
        let (mut entries, mut is_struct) = (inside.entries(), false);
        while let Some((value, is_field)) = map.next_key_seed(NextKey(&inside, &mut entries))? {
            is_struct = is_field;
            map.next_value_seed(inside.filling(value))?;
            if let [(DataNode::Text(key), DataNode::Text(text))] = &mut entries[..]
                && key == JSON_NUMBER_KEY
                && matches!(inside.format, Format::Json | Format::Unknown)
                && !reads_json_object::<M>()
                && is_json_number(text)
            {
                return self.fill(DataNode::Digits(Digits::new(mem::take(text).into_owned())));
            }
            inside.within_limit()?;
        }
        inside.within_limit()?;
        self.fill(if is_struct {
            DataNode::NamelessStruct(entries)
        } else {
            DataNode::Map(entries)
        })
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        // Only YAML is known to give what follows any tag as one value.
        if self.reader.format != Format::Yaml {
            return Err(de::Error::invalid_type(Unexpected::Enum, &self));
        }
        let inside = self.reader.inside().within_limit()?;
        let (tag, value) = tagged.variant_seed(inside)?;
        self.fill(DataNode::Tagged(Box::new((tag, value.newtype_variant_seed(inside)?))))
    }
}

/// Reads one more item of a list.
struct NextItem<'a, 'de>(&'a NodeReader<'a>, &'a mut Vec<DataNode<'de>>);

impl<'de> DeserializeSeed<'de> for NextItem<'_, 'de> {
    type Value = ();

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, item: D) -> Result<(), D::Error> {
        let Self(reader, items) = self;
        reader.filling(reader.add_blank(items)?).deserialize(item)
    }
}

/// Reads one more key of a map.
struct NextKey<'a, 'de>(&'a NodeReader<'a>, &'a mut Vec<(DataNode<'de>, DataNode<'de>)>);

impl<'a, 'de> DeserializeSeed<'de> for NextKey<'a, 'de> {
    /// The place for the key's value, and whether the key is the name of a field of a RON struct.
    type Value = (&'a mut DataNode<'de>, bool);

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, key: D) -> Result<Self::Value, D::Error> {
        let Self(reader, entries) = self;
        let (blank, value) = reader.add_blank(entries)?;
        reader.filling(blank).deserialize(key)?;
        Ok((value, reader.format == Format::Ron && reads_ron_fields::<D>()))
    }
}
