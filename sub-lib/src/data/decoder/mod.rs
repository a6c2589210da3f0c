//! Answers a type's request for a node as the reader of the node's format would.

mod entries;
mod flattened_enum;
mod items;
mod requests;
mod variant;

use std::any::type_name;

use serde::Deserializer as _;
use serde::de::value::SeqDeserializer;
use serde::de::{Error as _, Expected, IntoDeserializer, Visitor};

use self::items::Wanted;
use super::attempt::{DecodeAttempt, FieldNames, Lesson, Place};
use super::digits::{Digits, is_json_number};
use super::error::{DecodeError, RefusalKind};
use super::format::Format;
use super::lenient::{json_text, parsed, whole_number};
use super::message::{JSON_WIDE_INTEGER, QUOTE_IT, RON_NAME, RON_NEWTYPE};
use super::node::{DataNode, parse_integer};
use super::read::ReadLimits;

pub(super) type Decoded<T> = Result<T, DecodeError>;

#[derive(Clone, Copy)]
pub(super) struct Decoder<'a, 'tree, 'de> {
    node: &'tree DataNode<'tree>,
    attempt: &'a DecodeAttempt<'a, 'tree, 'de>,
    role: NodeRole,
    /// The lists and maps around the node, counting that of all the arguments.
    depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum NodeRole {
    Plain,
    /// A key of a map. JSON and TOML write a number or a boolean there as a string.
    Key,
    /// A key of a struct that has these fields.
    Field(FieldNames),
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
    /// All the arguments of a call, of which the type sees those that no other parameter takes. If they
    /// are a list, that is all but this many.
    Remainder(usize),
}

impl<'a, 'tree, 'de> Decoder<'a, 'tree, 'de> {
    /// For one argument, or for the remainder of all.
    #[inline]
    pub(super) fn new(
        node: &'tree DataNode<'tree>,
        is_remainder: bool,
        attempt: &'a DecodeAttempt<'a, 'tree, 'de>,
    ) -> Self {
        if is_remainder {
            let role = NodeRole::Remainder(attempt.reading.names.len() - 1);
            return Self { node, attempt, role, depth: 0 };
        }
        Self { node, attempt, role: NodeRole::Plain, depth: 1 }
    }

    /// For another node at the same depth.
    fn at(self, node: &'tree DataNode<'tree>) -> Self {
        Self { node, role: NodeRole::Plain, ..self }
    }

    /// For a part of this node.
    fn inside(self, node: &'tree DataNode<'tree>) -> Self {
        Self { depth: self.depth + 1, ..self.at(node) }
    }

    fn format(self) -> Format {
        self.attempt.reading.format
    }

    fn is_remainder(self) -> bool {
        matches!(self.role, NodeRole::Remainder(_))
    }

    /// Has `decode` make a `T` of the node. In a lenient attempt, a `T` that has refused JSON text
    /// gets what the text holds.
    #[inline(always)]
    pub(super) fn decode_as<T>(
        self,
        place: impl Fn() -> Place,
        decode: impl FnOnce(Self) -> Decoded<T>,
    ) -> Decoded<T> {
        let lesson = (self.attempt.is_lenient && json_text(self.node).is_some())
            .then(|| Lesson::ReadText(type_name::<T>(), place()));
        let decoder = match lesson {
            Some(lesson) if self.attempt.knows(lesson) => self.within_text()?,
            _ => self,
        };
        decode(decoder).inspect_err(|error| self.note_refusal(lesson, error))
    }

    #[cold]
    fn within_text(self) -> Decoded<Self> {
        let (Some(text), Some(keeper)) = (json_text(self.node), self.attempt.reading.texts) else {
            return Ok(self);
        };
        let levels = ReadLimits::OF_CALL.levels.saturating_sub(self.depth);
        let limits = ReadLimits { levels, outer_entries: usize::MAX, ..ReadLimits::OF_CALL };
        parsed(text, limits, keeper).map(|node| self.at(node)).map_err(DecodeError::custom)
    }

    /// A type that reads text, and refuses only this one, must go on getting the others as they are.
    #[cold]
    fn note_refusal(self, lesson: Option<Lesson>, error: &DecodeError) {
        let wants_no_text =
            matches!(error.kind(), RefusalKind::OfText | RefusalKind::OfSingleValue);
        if let Some(lesson) = lesson.filter(|_| wants_no_text || self.within_text().is_ok()) {
            self.attempt.learn(lesson);
        }
    }

    /// The node without a `Some(..)` or a tag, which mean nothing to a type that asks for neither.
    #[inline]
    fn content(self) -> &'tree DataNode<'tree> {
        match self.node.innermost() {
            DataNode::Tagged(tagged) => &tagged.1,
            node => node,
        }
    }

    /// The text of a string that may stand for a number or a boolean: a key, any part of a query, or
    /// any string in a lenient attempt.
    fn untyped_text(self) -> Option<&'tree str> {
        let DataNode::Text(text) = self.node else { return None };
        let is_untyped = matches!(self.role, NodeRole::Key) || self.format() == Format::Query;
        (is_untyped || self.attempt.is_lenient).then_some(text)
    }

    fn numeric_text(self) -> Option<&'tree str> {
        self.untyped_text().filter(|text| self.format() != Format::Json || is_json_number(text))
    }

    /// The integer that the node stands for, although it is none.
    fn spelt_integer(self) -> Option<DataNode<'static>> {
        let spelt = self.numeric_text().and_then(parse_integer);
        spelt.or_else(|| whole_number(self.content()).filter(|_| self.attempt.is_lenient))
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
            DataNode::List(items) => self.offer_list(items, Wanted::Any, visitor),
            DataNode::Map(entries) | DataNode::NamelessStruct(entries) => {
                self.offer_map(entries, NodeRole::Key, visitor)
            }
            DataNode::NamelessUnit => refuse(RON_NAME),
            DataNode::Some(_) | DataNode::Tagged(_) => self.at(node).offer(visitor),
        }
    }

    /// For the error of a type that had asked for text or bytes.
    #[cold]
    fn refused_text(self, error: DecodeError) -> DecodeError {
        if error.kind() == RefusalKind::OfText {
            self.attempt.revealed.wants_loan.set(true);
        }
        error
    }

    /// Answers a request for a list or a map, where the node may be a single value.
    fn offer_for_parts<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        let has_parts = matches!(self.content(), DataNode::List(_) | DataNode::Map(_));
        self.offer(visitor)
            .map_err(|error| if has_parts { error } else { error.after_asking_for_parts() })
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

    /// Answers a request for a list, a tuple or a struct that has no names.
    fn list<V: Visitor<'de>>(self, wanted: Wanted, visitor: V) -> Decoded<V::Value> {
        match (self.content(), self.packed()) {
            (DataNode::List(items), _) if !items.is_empty() || self.is_remainder() => {
                self.offer_list(items, wanted, visitor)
            }
            (DataNode::Null, _) if self.format() == Format::Yaml => {
                self.offer_list(&[], wanted, visitor)
            }
            (_, Some(bytes)) => self.offer_packed(bytes, visitor),
            _ => self.offer_for_parts(visitor),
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
            DataNode::List(items) if self.role != NodeRole::DoubtfulList => match (role, self.role)
            {
                (NodeRole::Field(fields), NodeRole::Remainder(taken)) if items.len() > taken => {
                    self.offer_list(items, Wanted::Fields(fields.len()), visitor)
                }
                // A map has no positions, and a struct that is given none can name what is missing.
                (_, NodeRole::Remainder(taken)) => {
                    self.end_remainder(taken, items.len())?;
                    self.offer_map(&[], role, visitor)
                }
                (NodeRole::Field(fields), _) => {
                    self.offer_list(items, Wanted::Fields(fields.len()), visitor)
                }
                _ => self.offer_for_parts(visitor),
            },
            // YAML takes a value that is left blank as an empty map or list.
            DataNode::Null if self.format() == Format::Yaml => self.offer_map(&[], role, visitor),
            _ => self.offer_for_parts(visitor),
        }
    }

    /// Answers a request for an integer of any width.
    fn integer<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        if let DataNode::Unsigned(_) = self.node {
            return self.offer_integer(self.node, visitor);
        }
        if let Some(integer) = self.spelt_integer() {
            return self.offer_integer(&integer, visitor);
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
