//! Data from any self-describing format, held as a tree until its type is known.
//!
//! A format's own reader knows the type while it reads, and the tree does not. JSON's reader takes
//! the key of `{"1": true}` as a number if a `BTreeMap<u8, bool>` asks for one, but the tree gets the
//! string `"1"`. So whoever holds a tree also keeps the [`Format`] that it came from, and [`decode`](decode::decode)
//! does what that format's reader would have done. Where the tree lacks what this takes, such as
//! the name of a RON variant, it refuses and says what to write.

mod arguments;
mod attempt;
mod decode;
mod decoder;
mod digits;
mod error;
mod format;
mod lasting;
mod message;
mod node;
mod read;
mod write;

pub(crate) use arguments::{ArgumentData, ArgumentFault, Assigned};
pub(crate) use format::Format;
pub(crate) use message::shortened;
pub(crate) use node::DataNode;
pub(crate) use read::{ReadLimits, TreeReader, YAML_BUDGET};
