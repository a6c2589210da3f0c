//! The tree.

use std::borrow::Cow;
use std::fmt;

use serde::de::Unexpected;

use super::digits::Digits;
use super::format::TOML_DATETIME_KEY;

/// A value whose type is not known yet. Its strings and bytes may borrow from the input.
#[derive(Clone, Default)]
// A word for the tag costs no room, and is quicker to read than a tag that hides in a field.
#[repr(u64)]
pub(crate) enum DataNode<'a> {
    #[default]
    Null,
    Bool(bool),
    Unsigned(u128),
    Negative(i128),
    Float(f64),
    Digits(Digits),
    Text(Cow<'a, str>),
    Bytes(Cow<'a, [u8]>),
    List(Vec<DataNode<'a>>),
    /// In the order written, and with any repeated key, so that it can be reported.
    Map(Vec<(DataNode<'a>, DataNode<'a>)>),
    /// A `Some(..)` that the format spells out.
    Some(Box<DataNode<'a>>),
    /// YAML's `!Tag value`, as the tag and the value.
    Tagged(Box<(DataNode<'a>, DataNode<'a>)>),
    /// RON's `()` or `Name`. Its reader drops the name, so the two look alike.
    NamelessUnit,
    /// RON's `(a: 1)` or `Name(a: 1)`, which look alike too.
    NamelessStruct(Vec<(DataNode<'a>, DataNode<'a>)>),
}

/// A key and its value.
pub(super) type MapEntry<'a> = (DataNode<'a>, DataNode<'a>);

const _: () = assert!(size_of::<DataNode<'_>>() <= 32);

impl DataNode<'_> {
    pub(super) fn integer(value: i128) -> Self {
        u128::try_from(value).map_or(Self::Negative(value), Self::Unsigned)
    }

    /// The same number as an integer or as a float, unless a digit would be lost.
    pub(super) fn exactly(digits: &Digits) -> Option<DataNode<'static>> {
        if digits.is_integer() {
            return parse_integer(digits.text());
        }
        digits.fits_a_float().then(|| DataNode::Float(digits.rounded()))
    }

    pub(crate) fn into_owned(self) -> DataNode<'static> {
        let entry = |(key, value): (Self, Self)| (key.into_owned(), value.into_owned());
        let entries = |entries: Vec<_>| entries.into_iter().map(entry).collect();
        match self {
            Self::Null => DataNode::Null,
            Self::Bool(value) => DataNode::Bool(value),
            Self::Unsigned(value) => DataNode::Unsigned(value),
            Self::Negative(value) => DataNode::Negative(value),
            Self::Float(value) => DataNode::Float(value),
            Self::Digits(digits) => DataNode::Digits(digits),
            Self::Text(text) => DataNode::Text(text.into_owned().into()),
            Self::Bytes(bytes) => DataNode::Bytes(bytes.into_owned().into()),
            Self::List(items) => DataNode::List(items.into_iter().map(Self::into_owned).collect()),
            Self::Map(map) => DataNode::Map(entries(map)),
            Self::Some(inner) => DataNode::Some(Box::new(inner.into_owned())),
            Self::Tagged(tagged) => DataNode::Tagged(Box::new(entry(*tagged))),
            Self::NamelessUnit => DataNode::NamelessUnit,
            Self::NamelessStruct(fields) => DataNode::NamelessStruct(entries(fields)),
        }
    }

    /// What is inside any number of `Some(..)`.
    pub(crate) fn into_innermost(self) -> Self {
        match self {
            Self::Some(inner) => inner.into_innermost(),
            other => other,
        }
    }

    /// What is inside any number of `Some(..)`.
    #[inline]
    pub(super) fn innermost(&self) -> &Self {
        let mut node = self;
        while let Self::Some(inner) = node {
            node = inner;
        }
        node
    }

    /// The index of the name that this key spells, as text or as bytes. An empty name is none.
    #[inline]
    pub(super) fn name_among(&self, names: &[&str]) -> Option<usize> {
        let key = match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
            _ => return None,
        };
        names.iter().position(|name| name.as_bytes() == key && !key.is_empty())
    }

    /// The text of a TOML date or time.
    pub(super) fn datetime(&self) -> Option<&str> {
        let Self::Map(entries) = self else { return None };
        match &entries[..] {
            [(Self::Text(key), Self::Text(text))] if key == TOML_DATETIME_KEY => Some(text),
            _ => None,
        }
    }

    /// How a message names the node.
    pub(crate) fn unexpected(&self) -> Unexpected<'_> {
        let huge = Unexpected::Other("a huge integer");
        match self {
            Self::Null => Unexpected::Other("null"),
            Self::Bool(value) => Unexpected::Bool(*value),
            Self::Unsigned(value) => u64::try_from(*value).map_or(huge, Unexpected::Unsigned),
            Self::Negative(value) => i64::try_from(*value).map_or(huge, Unexpected::Signed),
            Self::Float(value) => Unexpected::Float(*value),
            Self::Digits(digits) if digits.is_integer() => huge,
            Self::Digits(digits) => Unexpected::Float(digits.rounded()),
            Self::Text(text) => Unexpected::Str(text),
            Self::Bytes(bytes) => Unexpected::Bytes(bytes),
            Self::List(_) => Unexpected::Other("a list"),
            Self::Map(_) if self.datetime().is_some() => Unexpected::Other("a date or a time"),
            Self::Map(_) | Self::NamelessStruct(_) => Unexpected::Other("a map"),
            Self::Some(inner) => inner.unexpected(),
            Self::Tagged(_) => Unexpected::Other("a value with a tag"),
            Self::NamelessUnit => Unexpected::Other("`()` or a name without quotes"),
        }
    }
}

pub(super) fn parse_integer(text: &str) -> Option<DataNode<'static>> {
    text.parse().map(DataNode::Unsigned).or_else(|_| text.parse().map(DataNode::integer)).ok()
}

/// Shows the data much as JSON would, since a host may put it in its log.
impl fmt::Debug for DataNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::NamelessUnit => f.write_str("()"),
            Self::Bool(value) => value.fmt(f),
            Self::Unsigned(value) => value.fmt(f),
            Self::Negative(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::Digits(digits) => f.write_str(digits.text()),
            Self::Text(text) => text.fmt(f),
            Self::Bytes(bytes) => bytes.fmt(f),
            Self::List(items) => items.fmt(f),
            Self::Map(entries) | Self::NamelessStruct(entries) => {
                f.debug_map().entries(entries.iter().map(|(key, value)| (key, value))).finish()
            }
            Self::Some(inner) => Some(inner).fmt(f),
            Self::Tagged(tagged) => write!(f, "!{:?} {:?}", tagged.0, tagged.1),
        }
    }
}

/// Compares the data, not its spelling: `Some(5)` equals `5`, and the digits `1.50` equal `1.5`.
impl PartialEq for DataNode<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) | (Self::NamelessUnit, Self::NamelessUnit) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Unsigned(a), Self::Unsigned(b)) => a == b,
            (Self::Negative(a), Self::Negative(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Bytes(a), Self::Bytes(b)) => a == b,
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Map(a) | Self::NamelessStruct(a), Self::Map(b) | Self::NamelessStruct(b)) => {
                a == b
            }
            (Self::Tagged(a), Self::Tagged(b)) => a == b,
            (Self::Some(a), Self::Some(b)) => a == b,
            (Self::Some(inner), plain) | (plain, Self::Some(inner)) => {
                !matches!(plain, Self::Null) && **inner == *plain
            }
            (Self::Digits(a), Self::Digits(b)) => {
                a.text() == b.text()
                    || Self::exactly(a).is_some_and(|a| Some(a) == Self::exactly(b))
            }
            (Self::Digits(digits), plain) | (plain, Self::Digits(digits)) => {
                Self::exactly(digits).is_some_and(|number| number == *plain)
            }
            _ => false,
        }
    }
}
