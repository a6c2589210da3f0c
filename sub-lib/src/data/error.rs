//! Why a node is not of the type that was asked for, and where in its argument it lies.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use super::message::shortened;
use super::node::DataNode;

/// Boxed, so that a `Result` with it stays small.
#[derive(Debug)]
pub(super) struct DecodeError(Box<Refusal>);

#[derive(Debug)]
struct Refusal {
    message: String,
    path: String,
    kind: RefusalKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum RefusalKind {
    Other,
    /// The type takes no text or bytes in the way that they were offered.
    OfText,
    /// The same for a type that has asked for them, and so can only want to borrow them.
    OfCopy,
}

impl DecodeError {
    /// The way from the argument to the node, such as `.tags[1].id`. It is empty for the argument itself.
    pub(super) fn path(&self) -> String {
        shortened(&self.0.path)
    }

    /// Whether the type might take the node if it could borrow from it.
    pub(super) fn wants_loan(&self) -> bool {
        self.0.kind == RefusalKind::OfCopy
    }

    /// Notes that the type had asked for text or bytes.
    #[cold]
    pub(super) fn after_asking_for_text(mut self) -> Self {
        if self.0.kind == RefusalKind::OfText {
            self.0.kind = RefusalKind::OfCopy;
        }
        self
    }

    #[cold]
    pub(super) fn in_item(mut self, index: usize) -> Self {
        self.0.path.insert_str(0, &format!("[{index}]"));
        self
    }

    #[cold]
    pub(super) fn in_entry(mut self, key: &DataNode<'_>) -> Self {
        let step = match key {
            DataNode::Text(text) => format!(".{text}"),
            other => format!("[{other:?}]"),
        };
        self.0.path.insert_str(0, &step);
        self
    }
}

impl de::Error for DecodeError {
    #[cold]
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self(Box::new(Refusal {
            message: message.to_string(),
            path: String::new(),
            kind: RefusalKind::Other,
        }))
    }

    /// Some of serde's words mean nothing to whoever wrote the data.
    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let expected = expected.to_string();
        let kind = match found {
            // These are the words of serde's own `&str`, `&[u8]` and `&Path`, also behind its buffer.
            Unexpected::Str(_) | Unexpected::Bytes(_) if expected.starts_with("a borrowed ") => {
                RefusalKind::OfCopy
            }
            Unexpected::Str(_) | Unexpected::Bytes(_) => RefusalKind::OfText,
            _ => RefusalKind::Other,
        };
        let expected = match (found, &*expected) {
            (Unexpected::Str(_), own) => own,
            (_, "a borrowed string") => "a string",
            (_, own) => own,
        };
        let found = if found == Unexpected::Unit { Unexpected::Other("null") } else { found };
        let mut error = Self::custom(format_args!("invalid type: {found}, expected {expected}"));
        error.0.kind = kind;
        error
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for DecodeError {}
