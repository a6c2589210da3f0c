//! What the decoder answers to each request that serde can make.

use std::any::type_name;
use std::iter::once;

use serde::Deserializer;
use serde::de::value::{BorrowedStrDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{Error as _, Visitor};

use super::items::Wanted;
use super::variant::VariantDecoder;
use super::{Decoded, Decoder, NodeRole, refuse, wide_integer_as_float, with_advice};
use crate::data::attempt::Lesson;
use crate::data::error::DecodeError;
use crate::data::format::{Format, JSON_NUMBER_KEY, is_serde_buffer};
use crate::data::message::{NO_SOURCE, QUOTE_IT, RON_NAME, RON_NEWTYPE};
use crate::data::node::DataNode;

macro_rules! forward {
    ($($($method:ident)* => $answer:ident;)*) => {
        $($(fn $method<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
            self.$answer(visitor)
        })*)*
    };
}

impl<'de> Deserializer<'de> for Decoder<'_, '_, 'de> {
    type Error = DecodeError;

    forward! {
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 => integer;
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 => signed_integer;
        deserialize_char deserialize_string => deserialize_str;
        deserialize_byte_buf => deserialize_bytes;
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, count: usize, visitor: V) -> Decoded<V::Value> {
        self.list(Wanted::Items(count), visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        count: usize,
        visitor: V,
    ) -> Decoded<V::Value> {
        self.deserialize_tuple(count, visitor)
    }

    fn is_human_readable(&self) -> bool {
        self.format() != Format::Binary || !self.attempt.takes_first_choice()
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match (self.node, self.node.innermost()) {
            (DataNode::Some(inner), DataNode::Null) => visitor.visit_some(self.at(inner)),
            (_, DataNode::Tagged(tagged)) => visitor.visit_enum(VariantDecoder::of(self, tagged)),
            // serde_json's own types keep every digit. Others get a float if that loses none.
            (_, DataNode::Digits(digits))
                if Format::defining::<V::Value>() == Format::Json
                    || !matches!(DataNode::exactly(digits), Some(DataNode::Float(_)))
                        && self.attempt.takes_first_choice() =>
            {
                // As serde_json does, lend the key and give the digits away. An `Args` goes by that.
                let key = BorrowedStrDeserializer::new(JSON_NUMBER_KEY);
                MapDeserializer::new(once((key, digits.text().to_owned()))).deserialize_any(visitor)
            }
            // An enum that reads from the buffer would take the field for its variant.
            (_, DataNode::NamelessStruct(fields))
                if fields.len() == 1 && is_serde_buffer::<V::Value>() =>
            {
                refuse(RON_NAME)
            }
            // A struct behind the buffer takes no list, so it gets no arguments as an empty map.
            _ if self.has_no_position_left() && is_serde_buffer::<V::Value>() => {
                self.offer_map(&[], NodeRole::Key, visitor)
            }
            // The buffer has no room for an integer beyond 64 bits, and JSON's reader gives it a float.
            (_, node) => match wide_integer_as_float(node) {
                Some(value) if self.format() == Format::Json && is_serde_buffer::<V::Value>() => {
                    visitor.visit_f64(value)
                }
                _ => self.offer(visitor),
            },
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match (self.node, self.untyped_text()) {
            (&DataNode::Bool(value), _) => visitor.visit_bool(value),
            (_, Some(text @ ("true" | "false"))) => visitor.visit_bool(text == "true"),
            // A form sends `on` for a checkbox, and a person who may type that will also try `off`.
            (_, Some(text @ ("on" | "off"))) if self.format() == Format::Query => {
                visitor.visit_bool(text == "on")
            }
            _ => self.offer(visitor),
        }
    }

    // MessagePack has no such integers, and writes their bytes.
    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match self.packed().map(<[u8; 16]>::try_from) {
            Some(Ok(bytes)) => visitor.visit_u128(u128::from_be_bytes(bytes)),
            _ => self.integer(visitor),
        }
    }

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match self.packed().map(<[u8; 16]>::try_from) {
            Some(Ok(bytes)) => visitor.visit_i128(i128::from_be_bytes(bytes)),
            _ => self.signed_integer(visitor),
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        self.float(|value| (value as f32).is_infinite(), visitor)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        self.float(|_| false, visitor)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match self.content() {
            node @ DataNode::Text(text) => {
                self.at(node).offer_text(text, visitor).map_err(|error| self.refused_text(error))
            }
            DataNode::Float(_) if self.is_unquoted() => Err(self.needs_quotes(&visitor)),
            node if node.datetime().is_some() => Err(self.needs_quotes(&visitor)),
            // A type may ask for a string and still take an integer, whose value is not in doubt.
            _ if self.is_unquoted() => {
                self.offer(visitor).map_err(|error| with_advice(&error, QUOTE_IT))
            }
            _ => self.offer(visitor),
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        let offered = match self.node {
            DataNode::Text(text)
                if self.format() == Format::Json && self.attempt.takes_first_choice() =>
            {
                match (self.attempt.lend)(self.node) {
                    Some(DataNode::Text(lent)) => visitor.visit_borrowed_bytes(lent.as_bytes()),
                    _ => visitor.visit_bytes(text.as_bytes()),
                }
            }
            _ => self.offer(visitor),
        };
        offered.map_err(|error| self.refused_text(error))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match self.node {
            DataNode::Null => visitor.visit_none(),
            DataNode::Some(inner) => visitor.visit_some(self.at(inner)),
            _ if self.has_no_position_left() => visitor.visit_none(),
            // A form sends a number's empty field as empty text.
            DataNode::Text(text) if self.format() == Format::Query && text.is_empty() => {
                let lesson = Lesson::EmptyIsNone(type_name::<V::Value>());
                if self.attempt.knows(lesson) {
                    return visitor.visit_none();
                }
                visitor.visit_some(self).inspect_err(|_| self.attempt.learn(lesson))
            }
            DataNode::NamelessUnit => refuse(RON_NAME),
            DataNode::List(items)
                if self.role == NodeRole::DoubtfulList
                    && matches!(items.first(), Some(DataNode::Null | DataNode::Some(_))) =>
            {
                refuse(RON_NEWTYPE)
            }
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match self.node.innermost() {
            DataNode::NamelessUnit => visitor.visit_unit(),
            DataNode::Map(_) if self.is_remainder() => {
                self.attempt.revealed.keys.set(Some(&[]));
                visitor.visit_unit()
            }
            DataNode::List(items) if self.is_remainder() => {
                self.end_remainder(self.first_item(), items.len())?;
                visitor.visit_unit()
            }
            node @ DataNode::Tagged(_) => {
                Err(DecodeError::invalid_type(node.unexpected(), &visitor))
            }
            _ => self.offer(visitor),
        }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Decoded<V::Value> {
        match (self.node, self.format()) {
            (DataNode::List(items), Format::Binary) if items.is_empty() => visitor.visit_unit(),
            _ => self.deserialize_unit(visitor),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Decoded<V::Value> {
        match (name, self.format(), self.node) {
            ("$serde_json::private::RawValue", ..)
            | ("$ron::private::RawValue", Format::Ron, _) => refuse(NO_SOURCE),
            (_, Format::Ron, DataNode::List(items)) if items.len() == 1 && !self.is_remainder() => {
                visitor.visit_newtype_struct(Self { role: NodeRole::DoubtfulList, ..self })
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match self.node {
            // A form repeats a name for each item of a list, so one item looks like no list.
            DataNode::Text(_)
                if self.format() == Format::Query && self.role != NodeRole::OnlyItem =>
            {
                let lesson = Lesson::ListOfOne(type_name::<V::Value>());
                if !self.attempt.knows(lesson) {
                    return self.offer(visitor).inspect_err(|_| self.attempt.learn(lesson));
                }
                let only = Self { role: NodeRole::OnlyItem, ..self };
                SeqDeserializer::new(once(only)).deserialize_any(visitor)
            }
            _ => self.list(Wanted::Any, visitor),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        self.map(NodeRole::Key, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Decoded<V::Value> {
        if name == "$__serde_spanned_private_Spanned" {
            return refuse(NO_SOURCE);
        }
        match self.packed() {
            Some(bytes) => self.offer_packed(bytes, visitor),
            None => self.map(NodeRole::Field(fields), visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Decoded<V::Value> {
        if let NodeRole::Remainder(taken) = self.role {
            return self.flattened_enum(taken, variants, visitor);
        }
        let expected = &"a variant's name, or a map with that name as its one key";
        match self.node.innermost() {
            DataNode::Text(_) => visitor.visit_enum(VariantDecoder::unit(self)),
            DataNode::Unsigned(_) | DataNode::Bytes(_) if self.format() == Format::Binary => {
                visitor.visit_enum(VariantDecoder::unit(self))
            }
            DataNode::Tagged(tagged) => visitor.visit_enum(VariantDecoder::of(self, tagged)),
            DataNode::Map(entries) if entries.len() == 1 => {
                visitor.visit_enum(VariantDecoder::of(self, &entries[0]))
            }
            DataNode::NamelessUnit | DataNode::NamelessStruct(_) => refuse(RON_NAME),
            DataNode::List(_) if self.format() == Format::Ron => refuse(RON_NAME),
            _ if self.is_unquoted() => Err(self.needs_quotes(expected)),
            node => Err(DecodeError::invalid_type(node.unexpected(), expected)),
        }
    }

    /// A derived type takes an integer as the index of a field or a variant, which no text means.
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        let is_numeric = |field: &&str| field.starts_with(|c| matches!(c, '0'..='9' | '+' | '-'));
        let number = match self.content() {
            _ if self.format() == Format::Binary => return self.offer(visitor),
            // A struct with `flatten` asks for a map, and passes on the keys that it does not know.
            // If a number does not do there, the second attempt says to quote it.
            _ if self.role == NodeRole::Key => {
                if self.is_unquoted() && !self.attempt.takes_first_choice() {
                    return Err(self.needs_quotes(&visitor));
                }
                return self.offer(visitor);
            }
            DataNode::Unsigned(value) => value.to_string(),
            DataNode::Negative(value) => value.to_string(),
            _ => return self.deserialize_str(visitor),
        };
        match self.role {
            // However the integer was spelt, it names none of these fields.
            NodeRole::Field(fields) if !fields.iter().any(is_numeric) => visitor.visit_str(&number),
            _ => Err(self.needs_quotes(&visitor)),
        }
    }
}
