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
}

impl DecodeError {
    /// The way from the argument to the node, such as `.tags[1].id`. It is empty for the argument itself.
    pub(super) fn path(&self) -> String {
        shortened(&self.0.path)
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
        Self(Box::new(Refusal { message: message.to_string(), path: String::new() }))
    }

    /// Some of serde's words mean nothing to whoever wrote the data.
    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let expected = expected.to_string();
        let expected = match (found, &*expected) {
            (Unexpected::Str(_), own) => own,
            (_, "a borrowed string") => "a string",
            (_, own) => own,
        };
        let found = if found == Unexpected::Unit { Unexpected::Other("null") } else { found };
        Self::custom(format_args!("invalid type: {found}, expected {expected}"))
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for DecodeError {}
