//! Answers a type's request for a node as the reader of the node's format would.

use std::iter::once;

use serde::Deserializer;
use serde::de::value::{Error as DecodeError, MapDeserializer, SeqDeserializer};
use serde::de::{Error as _, Expected, IntoDeserializer, Visitor};

use super::decode::DecodeAttempt;
use super::digits::{Digits, is_json_number, parse_integer};
use super::format::{Format, JSON_NUMBER_KEY, is_serde_buffer};
use super::message::{JSON_WIDE_INTEGER, NO_SOURCE, QUOTE_IT, RON_NAME, RON_NEWTYPE};
use super::node::DataNode;
use super::variant::VariantDecoder;

pub(super) type Decoded<T> = Result<T, DecodeError>;

#[derive(Clone, Copy)]
pub(super) struct Decoder<'a, 'tree, 'de> {
    pub(super) node: &'tree DataNode<'tree>,
    attempt: &'a DecodeAttempt<'tree, 'de>,
    role: NodeRole,
}

#[derive(Clone, Copy, PartialEq)]
enum NodeRole {
    Plain,
    /// A key of a map. JSON and TOML write a number or a boolean there as a string.
    Key,
    /// A key of a struct that has these fields.
    Field(&'static [&'static str]),
    /// A RON list that may be a level too deep.
    ///
    /// RON gives `Rows([])` and `[[]]` alike, so a `Rows(Vec<Vec<u8>>)` could have no row or one.
    /// Only the second spelling is read, and only if the first cannot be meant. The doubt passes
    /// from each list to its first item, and ends at an item that is no list: read as `Rows([1])`,
    /// `[[1]]` would have `1` for a row. A doubtful list is refused if it is empty, or if the type
    /// asks for anything but a list.
    DoubtfulList,
}

impl<'a, 'tree, 'de> Decoder<'a, 'tree, 'de> {
    pub(super) fn new(
        node: &'tree DataNode<'tree>,
        attempt: &'a DecodeAttempt<'tree, 'de>,
    ) -> Self {
        Self { node, attempt, role: NodeRole::Plain }
    }

    pub(super) fn at(self, node: &'tree DataNode<'tree>) -> Self {
        Self::new(node, self.attempt)
    }

    pub(super) fn format(self) -> Format {
        self.attempt.format
    }

    /// The node without a `Some(..)` or a tag, which mean nothing to a type that asks for neither.
    fn content(self) -> &'tree DataNode<'tree> {
        match self.node.innermost() {
            DataNode::Tagged(tagged) => &tagged.1,
            node => node,
        }
    }

    /// The text of a key that may stand for a number.
    fn numeric_key(self) -> Option<&'tree str> {
        let (DataNode::Text(text), NodeRole::Key) = (self.node, self.role) else { return None };
        (self.format() != Format::Json || is_json_number(text)).then_some(text)
    }

    /// Offers the node's content as what it is.
    fn offer<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        let node = self.content();
        match node {
            DataNode::Null => visitor.visit_unit(),
            DataNode::Bool(value) => visitor.visit_bool(*value),
            DataNode::Unsigned(_) | DataNode::Negative(_) => self.offer_integer(node, visitor),
            DataNode::Float(value) => visitor.visit_f64(*value),
            DataNode::Digits(digits) => {
                finite(digits, &visitor).and_then(|value| visitor.visit_f64(value))
            }
            DataNode::Text(text) => match (self.attempt.lend)(node) {
                Some(DataNode::Text(lent)) => visitor.visit_borrowed_str(lent),
                _ => visitor.visit_str(text),
            },
            DataNode::Bytes(bytes) => match (self.attempt.lend)(node) {
                Some(DataNode::Bytes(lent)) => visitor.visit_borrowed_bytes(lent),
                _ => visitor.visit_bytes(bytes),
            },
            DataNode::List(_) if self.role == NodeRole::DoubtfulList => refuse(RON_NEWTYPE),
            DataNode::List(items) => self.offer_list(items, visitor),
            DataNode::Map(entries) | DataNode::NamelessStruct(entries) => {
                self.offer_map(entries, NodeRole::Key, visitor)
            }
            DataNode::NamelessUnit => refuse(RON_NAME),
            DataNode::Some(_) | DataNode::Tagged(_) => self.at(node).offer(visitor),
        }
    }

    fn offer_integer<V: Visitor<'de>>(
        self,
        integer: &DataNode<'_>,
        visitor: V,
    ) -> Decoded<V::Value> {
        let is_signed = || self.format() == Format::Toml && self.attempt.takes_first_choice();
        match *integer {
            DataNode::Unsigned(value) => match (i64::try_from(value), u64::try_from(value)) {
                (Ok(value), _) if is_signed() => visitor.visit_i64(value),
                (_, Ok(value)) => visitor.visit_u64(value),
                _ => visitor.visit_u128(value),
            },
            DataNode::Negative(value) => match i64::try_from(value) {
                Ok(value) => visitor.visit_i64(value),
                Err(_) => visitor.visit_i128(value),
            },
            _ => Err(DecodeError::invalid_type(integer.unexpected(), &visitor)),
        }
    }

    fn offer_list<V: Visitor<'de>>(
        self,
        items: &'tree [DataNode<'tree>],
        visitor: V,
    ) -> Decoded<V::Value> {
        let items = items.iter().enumerate().map(|(index, node)| match (index, node, self.role) {
            (0, DataNode::List(_), NodeRole::DoubtfulList) => Self { node, ..self },
            _ => self.at(node),
        });
        SeqDeserializer::new(items).deserialize_any(visitor)
    }

    fn offer_map<V: Visitor<'de>>(
        self,
        entries: &'tree [(DataNode<'tree>, DataNode<'tree>)],
        role: NodeRole,
        visitor: V,
    ) -> Decoded<V::Value> {
        let entries =
            entries.iter().map(|(node, value)| (Self { node, role, ..self }, self.at(value)));
        MapDeserializer::new(entries).deserialize_any(visitor)
    }

    /// Answers a request for a map or a struct.
    fn map<V: Visitor<'de>>(self, role: NodeRole, visitor: V) -> Decoded<V::Value> {
        match self.content() {
            DataNode::Map(entries) | DataNode::NamelessStruct(entries) => {
                self.offer_map(entries, role, visitor)
            }
            // YAML takes a value that is left blank as an empty map or list.
            DataNode::Null if self.format() == Format::Yaml => self.offer_map(&[], role, visitor),
            _ => self.offer(visitor),
        }
    }

    /// Answers a request for an integer of any width.
    fn integer<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        if let Some(key) = self.numeric_key().and_then(parse_integer) {
            return self.offer_integer(&key, visitor);
        }
        match self.content() {
            node @ DataNode::Digits(digits) if digits.is_integer() => match digits.exact() {
                Some(integer) => self.offer_integer(&integer, visitor),
                None => Err(DecodeError::invalid_value(node.unexpected(), &visitor)),
            },
            DataNode::Float(value)
                if self.format() == Format::Json && is_beyond_64_bits(*value) =>
            {
                self.offer(visitor).map_err(|error| with_advice(&error, JSON_WIDE_INTEGER))
            }
            _ => self.offer(visitor),
        }
    }

    fn signed_integer<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        if let (DataNode::Unsigned(value), Format::Yaml) = (self.content(), self.format())
            && let Ok(value) = i64::try_from(*value)
        {
            return visitor.visit_i64(value);
        }
        self.integer(visitor)
    }

    /// Answers a request for a float, whose type cannot hold a number that `overflows`.
    fn float<V: Visitor<'de>>(self, overflows: fn(f64) -> bool, visitor: V) -> Decoded<V::Value> {
        let key = self.numeric_key().filter(|text| is_json_number(text));
        let value = match (self.content(), key.and_then(|text| text.parse().ok())) {
            (_, Some(value)) if f64::is_finite(value) => value,
            (DataNode::Float(value), _) => *value,
            (DataNode::Digits(digits), _) => finite(digits, &visitor)?,
            (node, _) => match wide_integer_as_float(node) {
                Some(value) => value,
                None => return self.offer(visitor),
            },
        };
        // serde would turn such a number into an infinity.
        if value.is_finite() && overflows(value) {
            return refuse(&format!("invalid value: `{value:e}`, expected f32"));
        }
        visitor.visit_f64(value)
    }

    /// Whether YAML took this for a number, a boolean or null, where its reader would have given a
    /// string the text. That text is lost: `1.10` has become `1.1`, and `0x10` has become `16`.
    fn is_unquoted(self) -> bool {
        use DataNode::{Bool, Float, Negative, Null, Unsigned};
        self.format() == Format::Yaml
            && matches!(self.content(), Null | Bool(_) | Unsigned(_) | Negative(_) | Float(_))
    }

    fn needs_quotes(self, expected: &dyn Expected) -> DecodeError {
        with_advice(&DecodeError::invalid_type(self.content().unexpected(), expected), QUOTE_IT)
    }
}

fn refuse<T>(reason: &str) -> Decoded<T> {
    Err(DecodeError::custom(reason))
}

fn with_advice(error: &DecodeError, advice: &str) -> DecodeError {
    DecodeError::custom(format_args!("{error}; {advice}"))
}

fn finite(digits: &Digits, expected: &dyn Expected) -> Decoded<f64> {
    match digits.rounded() {
        value if value.is_finite() => Ok(value),
        _ => refuse(&format!("invalid value: `{}`, expected {expected}", digits.text())),
    }
}

fn is_beyond_64_bits(value: f64) -> bool {
    value >= u64::MAX as f64 || value <= i64::MIN as f64
}

/// serde's floats take an integer only if it has at most 64 bits.
fn wide_integer_as_float(node: &DataNode<'_>) -> Option<f64> {
    match *node {
        DataNode::Unsigned(value) if u64::try_from(value).is_err() => Some(value as f64),
        DataNode::Negative(value) if i64::try_from(value).is_err() => Some(value as f64),
        _ => None,
    }
}

impl<'de> IntoDeserializer<'de> for Decoder<'_, '_, 'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! forward {
    ($($($method:ident $(($($unused:ty),*))?)* => $answer:ident;)*) => {
        $($(fn $method<V: Visitor<'de>>(self, $($(_: $unused,)*)? visitor: V) -> Decoded<V::Value> {
            self.$answer(visitor)
        })*)*
    };
}

impl<'de> Deserializer<'de> for Decoder<'_, '_, 'de> {
    type Error = DecodeError;

    forward! {
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128 => integer;
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128 => signed_integer;
        deserialize_char deserialize_string => deserialize_str;
        deserialize_byte_buf => deserialize_bytes;
        deserialize_unit_struct(&'static str) => deserialize_unit;
        deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize) => deserialize_seq;
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match (self.node, self.node.innermost()) {
            (DataNode::Some(inner), DataNode::Null) => visitor.visit_some(self.at(inner)),
            (_, DataNode::Tagged(tagged)) => visitor.visit_enum(VariantDecoder::of(self, tagged)),
            // serde_json's own types keep every digit. Others get a float if that loses none.
            (_, DataNode::Digits(digits))
                if Format::defining::<V::Value>() == Format::Json
                    || !matches!(digits.exact(), Some(DataNode::Float(_)))
                        && self.attempt.takes_first_choice() =>
            {
                MapDeserializer::new(once((JSON_NUMBER_KEY, digits.text())))
                    .deserialize_any(visitor)
            }
            // An enum that reads from the buffer would take the field for its variant.
            (_, DataNode::NamelessStruct(fields))
                if fields.len() == 1 && is_serde_buffer::<V::Value>() =>
            {
                refuse(RON_NAME)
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
        if let (DataNode::Text(text), NodeRole::Key) = (self.node, self.role)
            && let Ok(value) = text.parse()
        {
            return visitor.visit_bool(value);
        }
        self.offer(visitor)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        self.float(|value| (value as f32).is_infinite(), visitor)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        self.float(|_| false, visitor)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match self.content() {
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
        match self.node {
            DataNode::Text(text)
                if self.format() == Format::Json && self.attempt.takes_first_choice() =>
            {
                match (self.attempt.lend)(self.node) {
                    Some(DataNode::Text(lent)) => visitor.visit_borrowed_bytes(lent.as_bytes()),
                    _ => visitor.visit_bytes(text.as_bytes()),
                }
            }
            _ => self.offer(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match self.node {
            DataNode::Null => visitor.visit_none(),
            DataNode::Some(inner) => visitor.visit_some(self.at(inner)),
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
            node @ DataNode::Tagged(_) => {
                Err(DecodeError::invalid_type(node.unexpected(), &visitor))
            }
            _ => self.offer(visitor),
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
            (_, Format::Ron, DataNode::List(items)) if items.len() == 1 => {
                visitor.visit_newtype_struct(Self { role: NodeRole::DoubtfulList, ..self })
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match self.content() {
            DataNode::List(items) if !items.is_empty() => self.offer_list(items, visitor),
            DataNode::Null if self.format() == Format::Yaml => self.offer_list(&[], visitor),
            _ => self.offer(visitor),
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
        self.map(NodeRole::Field(fields), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Decoded<V::Value> {
        let expected = &"a variant's name, or a map with that name as its one key";
        match self.node.innermost() {
            DataNode::Text(_) => visitor.visit_enum(VariantDecoder::unit(self)),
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
