//! Reads a tree from a format.
//!
//! Each node is written straight into its place. A list first gains a `Null`, and the format is then
//! asked to fill that in. Returning the node instead would copy it at each of the format's calls.

use std::borrow::Cow;
use std::cell::Cell;
use std::{fmt, iter, mem};

use serde::Deserializer;
use serde::de::{
    self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, Unexpected, VariantAccess, Visitor,
};

use super::digits::{Digits, is_json_number};
use super::format::{Format, JSON_NUMBER_KEY, reads_ron_fields};
use super::node::DataNode;
use crate::support::MOST_PARAMETERS;

/// What the aliases of YAML may expand to, in bytes. A node counts its own size and that of its text.
pub(crate) const YAML_BUDGET: usize = 32 << 20;

/// Reads one tree of limited depth. Everything else that walks a tree relies on the limit.
pub(crate) struct TreeReader<'a> {
    limits: &'a ReadLimits,
    /// Only YAML can repeat a part of its text. Other formats give no more than they are given.
    spent: Option<Cell<usize>>,
    /// Whether the format has just given a `String` away, rather than lent its text.
    gave_string: Cell<bool>,
    format: Format,
}

/// Reads the nodes of one level.
#[derive(Clone, Copy)]
struct NodeReader<'a> {
    /// The levels that may still open. It is -1 inside a map that is too deep unless it is a number.
    levels: isize,
    tree: &'a TreeReader<'a>,
}

/// How much data is read before the format is told to give up.
#[derive(Clone, Copy)]
pub(crate) struct ReadLimits {
    /// How deep one argument may nest, as a message says it.
    pub(crate) nesting: usize,
    /// How deep the tree may nest: that, with the levels which lie around an argument.
    pub(crate) levels: usize,
    /// How many entries the outermost list or map may have.
    pub(crate) outer_entries: usize,
}

impl ReadLimits {
    /// Those of a call's arguments.
    pub(crate) const OF_CALL: Self = Self { nesting: 64, levels: 64 + 1, outer_entries: 250_000 };
}

impl<'a> TreeReader<'a> {
    #[inline]
    pub(crate) fn new(format: Format, limits: &'a ReadLimits) -> Self {
        let spent = (format == Format::Yaml).then(Cell::default);
        Self { limits, spent, gave_string: Cell::new(false), format }
    }

    #[inline(always)]
    pub(crate) fn read<'de, D: Deserializer<'de>>(
        &self,
        input: D,
    ) -> Result<DataNode<'de>, D::Error> {
        NodeReader { levels: self.limits.levels.cast_signed(), tree: self }.deserialize(input)
    }

    /// How much of [`YAML_BUDGET`] the tree has taken.
    pub(crate) fn spent(&self) -> usize {
        self.spent.as_ref().map_or(0, Cell::get)
    }

    /// Whether a map that starts with this entry stands for a number, as serde_json gives one under
    /// `arbitrary_precision`. Anyone can write an object with that key, and the reader may be wrapped, so
    /// this goes by how the entry came. For a number, serde_json lends the key and gives the digits away,
    /// which it never does for an object. A buffer knows its length, and may only show the digits.
    #[cold]
    #[expect(clippy::ptr_arg, reason = "whether the text is borrowed tells who wrote it")]
    fn is_number(&self, key: &Cow<'_, str>, digits: &Cow<'_, str>, is_buffered: bool) -> bool {
        let fits_64_bits =
            || digits.parse::<u64>().is_ok() || digits.parse().is_ok_and(i64::is_negative);
        matches!(
            (self.format, key, digits),
            (Format::Json | Format::Unknown, Cow::Borrowed(_), Cow::Owned(_))
        ) && (self.gave_string.take() || is_buffered)
            && is_json_number(digits)
            && !fits_64_bits()
    }
}

#[cold]
fn spend<E: de::Error>(spent: &Cell<usize>, node: &DataNode<'_>) -> Result<(), E> {
    let text = if let DataNode::Text(text) = node { text.len() } else { 0 };
    spent.set(spent.get() + size_of::<DataNode<'_>>() + text);
    if spent.get() > YAML_BUDGET {
        let most = YAML_BUDGET >> 20;
        return Err(E::custom(format_args!(
            "with any aliases written out, the YAML takes more than {most} MiB"
        )));
    }
    Ok(())
}

impl<'a> NodeReader<'a> {
    fn within_limit<E: de::Error>(self) -> Result<Self, E> {
        if self.levels >= 0 {
            return Ok(self);
        }
        Err(E::custom(format_args!(
            "an argument nests more than {} deep",
            self.tree.limits.nesting
        )))
    }

    /// An empty list for the nodes that this reads. The outermost has room for any real call's.
    fn entries<T>(self) -> Vec<T> {
        Vec::with_capacity(if self.reads_outer_entries() { MOST_PARAMETERS } else { 0 })
    }

    /// Adds a blank to that list, and lends it to be filled in.
    #[inline(always)]
    fn add_blank<T: Default, E: de::Error>(self, entries: &mut Vec<T>) -> Result<&mut T, E> {
        let (index, most) = (entries.len(), self.tree.limits.outer_entries);
        if index == most && self.reads_outer_entries() {
            return Err(E::custom(format_args!("there are more than {most} arguments")));
        }
        // `push` would build it on the stack first, and then copy it.
        entries.extend(iter::once_with(T::default));
        Ok(&mut entries[index])
    }

    fn reads_outer_entries(self) -> bool {
        self.levels == self.tree.limits.levels.cast_signed() - 1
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
    fn fill<E: de::Error>(self, node: DataNode<'de>) -> Result<(), E> {
        // A `Null` has nothing to drop, but an assignment would make a call to find that out.
        mem::forget(mem::replace(self.blank, node));
        match &self.reader.tree.spent {
            // The guard is a constant, so JSON's reader is compiled without the count.
            Some(spent) if Format::defining::<E>() != Format::Json => spend(spent, self.blank),
            _ => Ok(()),
        }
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
        $(fn $method<E: de::Error>(self $(, $value: $type)?) -> Result<(), E> {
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
        visit_borrowed_bytes(bytes: &'de [u8]) => DataNode::Bytes(bytes.into());
        visit_bytes(bytes: &[u8]) => DataNode::Bytes(bytes.to_owned().into());
        visit_byte_buf(bytes: Vec<u8>) => DataNode::Bytes(bytes.into());
    }

    fn visit_string<E: de::Error>(self, text: String) -> Result<(), E> {
        self.reader.tree.gave_string.set(true);
        self.fill(DataNode::Text(text.into()))
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        let is_ron = self.reader.tree.format == Format::Ron;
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
                && inside.tree.is_number(key, text, map.size_hint().is_some())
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
        if self.reader.tree.format != Format::Yaml {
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
        Ok((value, reader.tree.format == Format::Ron && reads_ron_fields::<D>()))
    }
}
