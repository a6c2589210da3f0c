//! Writes a tree to a format, which need not be the one that it came from.

use std::fmt::Display;

use serde::ser::{Error as _, SerializeMap, SerializeStruct};
use serde::{Serialize, Serializer};

use super::digits::Digits;
use super::format::{Format, JSON_NUMBER_KEY, TOML_DATETIME_KEY, TOML_DATETIME_NAME};
use super::node::DataNode;

impl Serialize for DataNode<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let format = Format::defining::<S::Error>;
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            // Many formats have no 128-bit integers.
            Self::Unsigned(value) => match u64::try_from(*value) {
                Ok(value) => serializer.serialize_u64(value),
                Err(_) => serializer.serialize_u128(*value),
            },
            Self::Negative(value) => match i64::try_from(*value) {
                Ok(value) => serializer.serialize_i64(value),
                Err(_) => serializer.serialize_i128(*value),
            },
            // serde_json would write `null`.
            Self::Float(value) if !value.is_finite() && format() == Format::Json => {
                Err(S::Error::custom(format_args!("JSON has no number `{value}`")))
            }
            Self::Float(value) => serializer.serialize_f64(*value),
            Self::Digits(digits) if format() == Format::Json => {
                write_marked(serializer, JSON_NUMBER_KEY, JSON_NUMBER_KEY, digits.text())
            }
            Self::Digits(digits) => write_number(serializer, digits),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Self::List(items) => serializer.collect_seq(items),
            Self::Map(entries) => match (self.datetime(), format()) {
                (Some(text), Format::Toml) => {
                    write_marked(serializer, TOML_DATETIME_NAME, TOML_DATETIME_KEY, text)
                }
                // Told that a map has one entry, YAML's writer gives the tag of its key to the map.
                (_, Format::Yaml) => write_map(serializer, None, entries),
                _ => write_map(serializer, Some(entries.len()), entries),
            },
            Self::Some(_) if matches!(self.innermost(), Self::Null) && format() != Format::Ron => {
                Err(S::Error::custom("`Some(None)` would become `None` in this format"))
            }
            Self::Some(inner) => serializer.serialize_some(inner),
            Self::Tagged(tagged) => match (&**tagged, format()) {
                ((Self::Text(tag), value), Format::Yaml) => {
                    write_map(serializer, Some(1), &[(YamlTag(tag), value)])
                }
                // TOML's writer would leave the entry out, and the tag with it.
                ((_, Self::Null), Format::Toml) => Err(S::Error::custom(
                    "TOML has no form for a tag without a value; write the variant as a string",
                )),
                (entry, _) => write_map(serializer, Some(1), std::slice::from_ref(entry)),
            },
            Self::NamelessUnit | Self::NamelessStruct(_) => Err(S::Error::custom(
                "RON does not pass on the name of a variant or a struct, so it cannot be written \
                 back; write a variant as \"Name\" or {\"Name\": value}, and a struct as a map",
            )),
        }
    }
}

/// Writes `text` as the struct by which a format knows a value that serde has no type for.
fn write_marked<S: Serializer>(
    serializer: S,
    name: &'static str,
    key: &'static str,
    text: &str,
) -> Result<S::Ok, S::Error> {
    let mut marked = serializer.serialize_struct(name, 1)?;
    marked.serialize_field(key, text)?;
    marked.end()
}

/// A fraction is rounded, as JSON's reader does without `arbitrary_precision`. An integer is not.
fn write_number<S: Serializer>(serializer: S, digits: &Digits) -> Result<S::Ok, S::Error> {
    match (DataNode::exactly(digits), digits.rounded()) {
        (Some(number), _) => number.serialize(serializer),
        (None, float) if float.is_finite() && !digits.is_integer() => {
            serializer.serialize_f64(float)
        }
        (None, _) => Err(S::Error::custom("a number is too large for any format but JSON")),
    }
}

fn write_map<S: Serializer>(
    serializer: S,
    length: Option<usize>,
    entries: &[(impl Serialize, impl Serialize)],
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(length)?;
    for (key, value) in entries {
        map.serialize_entry(key, value)?;
    }
    map.end()
}

/// YAML's writer takes the only key of a map as a tag if it is displayed as `!` and then a name.
struct YamlTag<T>(T);

impl<T: Display> Serialize for YamlTag<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("!{}", self.0))
    }
}
