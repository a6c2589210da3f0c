//! Answers a type's request for a node as the reader of the node's format would.

mod located;
mod requests;
mod variant;

use serde::Deserializer as _;
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{Error as _, Expected, IntoDeserializer, Visitor};

use self::located::{LocatedEntries, LocatedItems};
use super::attempt::DecodeAttempt;
use super::digits::{Digits, is_json_number};
use super::error::DecodeError;
use super::format::Format;
use super::message::{JSON_WIDE_INTEGER, QUOTE_IT, RON_NAME, RON_NEWTYPE};
use super::node::{DataNode, parse_integer};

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
    /// A query's value that stands for a list of one. A recursive type must not make it a list again.
    OnlyItem,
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
    #[inline]
    fn content(self) -> &'tree DataNode<'tree> {
        match self.node.innermost() {
            DataNode::Tagged(tagged) => &tagged.1,
            node => node,
        }
    }

    /// The text of a string that may stand for a number or a boolean: a key, or any part of a query.
    fn untyped_text(self) -> Option<&'tree str> {
        let DataNode::Text(text) = self.node else { return None };
        (self.role == NodeRole::Key || self.format() == Format::Query).then_some(text)
    }

    fn numeric_text(self) -> Option<&'tree str> {
        self.untyped_text().filter(|text| self.format() != Format::Json || is_json_number(text))
    }

    /// A query spells a float as Rust does, so `.5` and `inf` are floats there.
    fn spelt_float(self) -> Option<f64> {
        let text = self.numeric_text()?;
        let is_usable = |value: &f64| {
            self.format() == Format::Query || is_json_number(text) && value.is_finite()
        };
        text.parse().ok().filter(is_usable)
    }

    /// The node's bytes, in a format that packs other things into them.
    fn packed(self) -> Option<&'tree [u8]> {
        match (self.content(), self.format()) {
            (DataNode::Bytes(bytes), Format::Binary | Format::Unknown) => Some(bytes),
            _ => None,
        }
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
            DataNode::Text(text) => self.at(node).offer_text(text, visitor),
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

    /// `text` is that of the node.
    #[inline]
    fn offer_text<V: Visitor<'de>>(self, text: &str, visitor: V) -> Decoded<V::Value> {
        match (self.attempt.lend)(self.node) {
            Some(DataNode::Text(lent)) => visitor.visit_borrowed_str(lent),
            _ => visitor.visit_str(text),
        }
    }

    #[inline]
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
        let mut items = SeqDeserializer::new(items);
        let value = visitor.visit_seq(LocatedItems { items: &mut items, index: 0 })?;
        items.end().map(|()| value)
    }

    fn offer_map<V: Visitor<'de>>(
        self,
        entries: &'tree [(DataNode<'tree>, DataNode<'tree>)],
        role: NodeRole,
        visitor: V,
    ) -> Decoded<V::Value> {
        let nodes = entries.iter();
        let mut entries = MapDeserializer::new(
            nodes.clone().map(|(node, value)| (Self { node, role, ..self }, self.at(value))),
        );
        let value =
            visitor.visit_map(LocatedEntries { entries: &mut entries, nodes, key: self.node })?;
        entries.end().map(|()| value)
    }

    /// Answers a request for a list, a tuple or a struct that has no names.
    fn list<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match (self.content(), self.packed()) {
            (DataNode::List(items), _) if !items.is_empty() => self.offer_list(items, visitor),
            (DataNode::Null, _) if self.format() == Format::Yaml => self.offer_list(&[], visitor),
            (_, Some(bytes)) => self.offer_packed(bytes, visitor),
            _ => self.offer(visitor),
        }
    }

    /// Offers bytes as a list of numbers, or as they are.
    fn offer_packed<V: Visitor<'de>>(self, bytes: &[u8], visitor: V) -> Decoded<V::Value> {
        if !self.attempt.takes_first_choice() {
            return self.offer(visitor);
        }
        SeqDeserializer::new(bytes.iter().copied()).deserialize_any(visitor)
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
        if let DataNode::Unsigned(_) = self.node {
            return self.offer_integer(self.node, visitor);
        }
        if let Some(key) = self.numeric_text().and_then(parse_integer) {
            return self.offer_integer(&key, visitor);
        }
        match self.content() {
            node @ DataNode::Digits(digits) if digits.is_integer() => {
                match DataNode::exactly(digits) {
                    Some(integer) => self.offer_integer(&integer, visitor),
                    None => Err(DecodeError::invalid_value(node.unexpected(), &visitor)),
                }
            }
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
        let value = match (self.content(), self.spelt_float()) {
            (_, Some(value)) => value,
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

impl<'de> IntoDeserializer<'de, DecodeError> for Decoder<'_, '_, 'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
