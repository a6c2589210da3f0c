//! Why a node is not of the type that was asked for, and where in its argument it lies.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use super::node::DataNode;

/// Boxed, so that a `Result` with it stays small.
#[derive(Debug)]
pub(super) struct DecodeError(Box<Refusal>);

#[derive(Debug)]
struct Refusal {
    message: String,
    /// From the node outwards.
    path: Vec<PathStep>,
    kind: RefusalKind,
}

#[derive(Debug)]
pub(super) enum PathStep {
    Item(usize),
    Name(String),
    /// A key that is no string, as it was written.
    OtherKey(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum RefusalKind {
    Other,
    /// The type takes no text or bytes in the way that they were offered.
    OfText,
    /// The same for a type that says that it wants to borrow them.
    OfCopy,
    OfSingleValue,
    OfList,
    MissingField(&'static str),
    TooFewItems,
    /// A flattened type lacks the argument at this index.
    MissingPosition(usize),
}

impl DecodeError {
    pub(super) fn of_kind(kind: RefusalKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Refusal { message: message.to_string(), path: Vec::new(), kind }))
    }

    /// The way from the argument to the node. It is empty for the argument itself.
    pub(super) fn path(&self) -> impl Iterator<Item = &PathStep> {
        self.0.path.iter().rev()
    }

    /// The kind, if the error is about the argument itself and not about a part of it.
    pub(super) fn own_kind(&self) -> Option<RefusalKind> {
        self.0.path.is_empty().then_some(self.0.kind)
    }

    pub(super) fn kind(&self) -> RefusalKind {
        self.0.kind
    }

    /// Notes that the type had asked for a list or a map, where there is neither.
    #[cold]
    pub(super) fn after_asking_for_parts(mut self) -> Self {
        self.0.kind = RefusalKind::OfSingleValue;
        self
    }

    #[cold]
    pub(super) fn in_item(mut self, index: usize) -> Self {
        self.0.path.push(PathStep::Item(index));
        self
    }

    #[cold]
    pub(super) fn in_entry(mut self, key: &DataNode<'_>) -> Self {
        self.0.path.push(match key {
            DataNode::Text(text) => PathStep::Name(text.to_string()),
            other => PathStep::OtherKey(format!("{other:?}")),
        });
        self
    }
}

/// What a type expects, without those of serde's words that mean nothing to whoever wrote the data.
fn in_plain_words(expected: &dyn Expected) -> String {
    const SHAPES: [(&str, &str); 6] = [
        ("struct ", "a map"),
        ("internally tagged enum ", "a map"),
        ("adjacently tagged enum ", "a map"),
        ("tuple struct ", "a list"),
        ("tuple variant ", "a list"),
        ("unit struct ", "null"),
    ];
    let expected = expected.to_string();
    match SHAPES.iter().find(|(start, _)| expected.starts_with(start)) {
        Some((_, shape)) => match expected.split_once(" with ") {
            Some((_, count)) => count.to_owned(),
            None => (*shape).to_owned(),
        },
        None if expected.starts_with("unit variant ") => "no further data".to_owned(),
        None => expected,
    }
}

impl de::Error for DecodeError {
    #[cold]
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::of_kind(RefusalKind::Other, message)
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let expected = in_plain_words(expected);
        let kind = match found {
            // These are the words of serde's own `&str`, `&[u8]` and `&Path`, also behind its buffer.
            Unexpected::Str(_) | Unexpected::Bytes(_) if expected.starts_with("a borrowed ") => {
                RefusalKind::OfCopy
            }
            Unexpected::Str(_) | Unexpected::Bytes(_) => RefusalKind::OfText,
            Unexpected::Seq => RefusalKind::OfList,
            _ => RefusalKind::Other,
        };
        let expected = match (found, &*expected) {
            (Unexpected::Str(_), own) => own,
            (_, "a borrowed string") => "a string",
            (_, own) => own,
        };
        let found = if found == Unexpected::Unit { Unexpected::Other("null") } else { found };
        Self::of_kind(kind, format_args!("invalid type: {found}, expected {expected}"))
    }

    #[cold]
    fn invalid_length(found: usize, expected: &dyn Expected) -> Self {
        let message = format!("invalid length {found}, expected {}", in_plain_words(expected));
        Self::of_kind(RefusalKind::TooFewItems, message)
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        Self::of_kind(RefusalKind::MissingField(field), format_args!("missing field `{field}`"))
    }
}

impl fmt::Display for PathStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Item(index) => write!(f, "[{index}]"),
            Self::Name(name) => write!(f, ".{name}"),
            Self::OtherKey(key) => write!(f, "[{key}]"),
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for DecodeError {}
