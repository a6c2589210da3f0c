//! Decodes a variant of an enum.

use serde::de::value::SeqDeserializer;
use serde::de::{DeserializeSeed, EnumAccess, Error as _, Unexpected, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::{Decoded, Decoder};
use crate::data::error::DecodeError;
use crate::data::format::Format;
use crate::data::node::DataNode;

pub(super) struct VariantDecoder<'a, 'tree, 'de> {
    name: Decoder<'a, 'tree, 'de>,
    /// `None` if the name stands alone.
    content: Option<Decoder<'a, 'tree, 'de>>,
}

impl<'a, 'tree, 'de> VariantDecoder<'a, 'tree, 'de> {
    pub(super) fn unit(name: Decoder<'a, 'tree, 'de>) -> Self {
        Self { name, content: None }
    }

    pub(super) fn of(
        parent: Decoder<'a, 'tree, 'de>,
        (name, content): &'tree (DataNode<'tree>, DataNode<'tree>),
    ) -> Self {
        Self { name: parent.at(name), content: Some(parent.inside(content)) }
    }

    fn decode_content<T>(
        self,
        expected: &str,
        decode: impl FnOnce(Decoder<'a, 'tree, 'de>) -> Decoded<T>,
    ) -> Decoded<T> {
        let content = self.content.ok_or_else(|| {
            DecodeError::invalid_type(Unexpected::UnitVariant, &expected).after_asking_for_parts()
        })?;
        content.decode_as(|| None, decode).map_err(|error| error.in_entry(self.name.node))
    }
}

impl<'de> EnumAccess<'de> for VariantDecoder<'_, '_, 'de> {
    type Error = DecodeError;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Decoded<(S::Value, Self)> {
        Ok((seed.deserialize(self.name)?, self))
    }
}

impl<'de> VariantAccess<'de> for VariantDecoder<'_, '_, 'de> {
    type Error = DecodeError;

    fn unit_variant(self) -> Decoded<()> {
        let Some(content) = self.content else { return Ok(()) };
        // TOML has no null, so it writes `{ Name = {} }` or `{ Name = [] }`.
        match (content.format(), content.node) {
            (Format::Toml, DataNode::Map(entries)) if entries.is_empty() => Ok(()),
            (Format::Toml, DataNode::List(items)) if items.is_empty() => Ok(()),
            _ => <()>::deserialize(content),
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Decoded<S::Value> {
        self.decode_content("newtype variant", |content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'de>>(self, count: usize, visitor: V) -> Decoded<V::Value> {
        // TOML also takes `{ Name = { 0 = "a", 1 = "b" } }`.
        self.decode_content("tuple variant", |content| match (content.format(), content.node) {
            (Format::Toml, DataNode::Map(entries)) if are_numbered(entries) => {
                let items = entries.iter().map(|(_, item)| content.at(item));
                SeqDeserializer::new(items).deserialize_any(visitor)
            }
            _ => content.deserialize_tuple(count, visitor),
        })
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Decoded<V::Value> {
        self.decode_content("struct variant", |content| {
            content.deserialize_struct("", fields, visitor)
        })
    }
}

fn are_numbered(entries: &[(DataNode<'_>, DataNode<'_>)]) -> bool {
    let mut keys = entries.iter().map(|(key, _)| key).enumerate();
    keys.all(|(index, key)| matches!(key, DataNode::Text(text) if text.parse() == Ok(index)))
}
