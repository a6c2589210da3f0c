//! An enum that takes the arguments which the other parameters leave.
//!
//! By name, its variant is the one such key: `{"move": {"x": 1}}`. By position, the first argument names
//! it and the others fill it, as the words of `move 1` would.

use serde::Deserializer;
use serde::de::{DeserializeSeed, EnumAccess, Error as _, VariantAccess, Visitor};

use super::variant::VariantDecoder;
use super::{Decoded, Decoder, NodeRole, refuse};
use crate::data::attempt::{FieldNames, Lesson};
use crate::data::error::{DecodeError, RefusalKind};
use crate::data::node::DataNode;

/// A flat list can spell variants within variants, which no reader has counted. Each level may take two attempts.
const MOST_NESTED: usize = 32;

impl<'de> Decoder<'_, '_, 'de> {
    /// `taken` counts the positions that the other parameters have.
    pub(super) fn flattened_enum<V: Visitor<'de>>(
        self,
        taken: usize,
        variants: FieldNames,
        visitor: V,
    ) -> Decoded<V::Value> {
        let variant = match self.node {
            DataNode::List(items) => match items.get(taken) {
                Some(DataNode::Map(entries)) if entries.len() == 1 => {
                    self.end_remainder(taken + 1, items.len())?;
                    Some(&entries[0])
                }
                Some(_) if self.depth >= MOST_NESTED => {
                    return refuse(&format!("variants nest more than {MOST_NESTED} deep"));
                }
                Some(_) => return visitor.visit_enum(Positions { all: self, items, name: taken }),
                None => None,
            },
            DataNode::Map(entries) | DataNode::NamelessStruct(entries) => {
                let mut shown = self.shown(entries, NodeRole::Field(variants), "");
                shown.next_shown().filter(|_| shown.next_shown().is_none())
            }
            _ => None,
        };
        let variant = variant.ok_or_else(|| {
            DecodeError::custom(format_args!("expected exactly one of `{}`", variants.join("`, `")))
        })?;
        visitor.visit_enum(VariantDecoder::of(self, variant))
    }
}

/// A variant's name, and the arguments after it.
#[derive(Clone, Copy)]
struct Positions<'a, 'tree, 'de> {
    all: Decoder<'a, 'tree, 'de>,
    items: &'tree [DataNode<'tree>],
    /// The index of the name.
    name: usize,
}

impl<'a, 'tree, 'de> Positions<'a, 'tree, 'de> {
    fn after_name(self) -> Decoder<'a, 'tree, 'de> {
        Decoder { role: NodeRole::Remainder(self.name + 1), ..self.all.inside(self.all.node) }
    }

    fn decode_at<S: DeserializeSeed<'de>>(self, index: usize, seed: S) -> Decoded<S::Value> {
        let item = self.all.inside(&self.items[index]);
        item.decode_as(|| None, |item| seed.deserialize(item)).map_err(|error| error.in_item(index))
    }
}

impl<'de> EnumAccess<'de> for Positions<'_, '_, 'de> {
    type Error = DecodeError;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Decoded<(S::Value, Self)> {
        Ok((self.decode_at(self.name, seed)?, self))
    }
}

impl<'de> VariantAccess<'de> for Positions<'_, '_, 'de> {
    type Error = DecodeError;

    fn unit_variant(self) -> Decoded<()> {
        self.all.end_remainder(self.name + 1, self.items.len())
    }

    /// The content is either the next argument, or made of all that follow. Their number gives the first guess.
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Decoded<S::Value> {
        let (attempt, next, count) = (self.all.attempt, self.name + 1, self.items.len());
        let lesson = Lesson::WrongGuess(self.name);
        if (count == next + 1) != attempt.knows(lesson) {
            let content = self.decode_at(next, seed).inspect_err(|error| {
                if error.kind() == RefusalKind::OfSingleValue && error.path().count() == 1 {
                    attempt.learn(lesson);
                }
            })?;
            return self.all.end_remainder(next + 1, count).map(|()| content);
        }
        seed.deserialize(self.after_name()).map_err(|error| match error.own_kind() {
            Some(RefusalKind::OfList) if count == next => {
                DecodeError::of_kind(RefusalKind::MissingPosition(next), error)
            }
            Some(RefusalKind::OfList) => {
                attempt.learn(lesson);
                // The variants around this one have guessed right.
                DecodeError::custom(error)
            }
            _ => error,
        })
    }

    fn tuple_variant<V: Visitor<'de>>(self, count: usize, visitor: V) -> Decoded<V::Value> {
        self.after_name().deserialize_tuple(count, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: FieldNames, visitor: V) -> Decoded<V::Value> {
        self.after_name().map(NodeRole::Field(fields), visitor)
    }
}
