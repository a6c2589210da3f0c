//! The formats whose readers and writers have ways of their own.
//!
//! This list is closed: a further format is taken at face value. docs/architecture.md says why the
//! names of types are read here.

use std::any::type_name;

use serde::Deserializer;

/// With `arbitrary_precision`, serde_json passes a number as a map or struct with this one key.
pub(super) const JSON_NUMBER_KEY: &str = "$serde_json::private::Number";

/// TOML passes a date or a time as a struct of this name, whose one field holds the text.
pub(super) const TOML_DATETIME_NAME: &str = "$__toml_private_Datetime";
pub(super) const TOML_DATETIME_KEY: &str = "$__toml_private_datetime";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    Json,
    Toml,
    Yaml,
    Ron,
    /// A URL's query or a form, in which every value is a string.
    Query,
    /// Any format that is not meant for people. It may write a field or a variant as its index.
    Binary,
    /// Any other format. Its data is taken at face value.
    #[default]
    Unknown,
}

impl Format {
    /// The error type tells the format, because it stays the same when the deserializer is wrapped
    /// or when serde replays buffered data for `flatten`.
    pub(crate) fn read_by<'de, D: Deserializer<'de>>(deserializer: &D) -> Self {
        match Self::defining::<D::Error>() {
            Self::Unknown if !deserializer.is_human_readable() => Self::Binary,
            // These crates have no error type of their own.
            Self::Unknown if is_query_reader(type_name::<D>()) => Self::Query,
            format => format,
        }
    }

    /// The format whose crate defines `T`. Serde has no way to ask, so this reads the type's name.
    pub(super) fn defining<T>() -> Self {
        const YAML: [&str; 5] =
            ["serde_yaml::", "serde_yaml_ng::", "serde_norway::", "serde_yml::", "yaml_serde::"];
        // The name is a constant, so an optimised build works all of this out while it compiles.
        match type_name::<T>() {
            name if name.starts_with("serde_json::") => Self::Json,
            name if name.starts_with("toml::") || name.starts_with("toml_edit::") => Self::Toml,
            name if name.starts_with("ron::") => Self::Ron,
            name if YAML.iter().any(|path| name.starts_with(path)) => Self::Yaml,
            _ => Self::Unknown,
        }
    }
}

fn is_query_reader(name: &str) -> bool {
    name.contains("serde_urlencoded::") || name.contains("serde_html_form::")
}

/// Whether `T` is the buffer through which serde reads untagged, internally tagged and flattened types.
pub(super) fn is_serde_buffer<T>() -> bool {
    ["serde::", "serde_core::"].iter().any(|path| type_name::<T>().starts_with(path))
}

/// Whether `D` reads the field names of RON's `(a: 1)`. The keys of `{"a": 1}` have another reader.
pub(super) fn reads_ron_fields<D>() -> bool {
    type_name::<D>().contains("ron::de::id::")
}
