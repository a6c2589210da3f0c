//! Data from any self-describing format, held as a tree until its type is known.
//!
//! A format's own reader knows the type while it reads, and the tree does not. JSON's reader takes
//! the key of `{"1": true}` as a number if a `BTreeMap<u8, bool>` asks for one, but the tree gets the
//! string `"1"`. So whoever holds a tree also keeps the [`Format`] that it came from, and [`decode`](decode::decode)
//! does what that format's reader would have done. Where the tree lacks what this takes, such as
//! the name of a RON variant, it refuses and says what to write.
//!
//! A call goes through [`read`], [`arguments`] and [`parameters`], which has the [`decoder`] make one
//! [`attempt`] after another.

#[doc(hidden)]
mod arguments;
mod attempt;
mod decode;
mod decoder;
mod digits;
mod error;
mod fault;
mod format;
mod keeper;
mod lasting;
mod left_out;
mod lenient;
mod message;
mod node;
mod parameters;
mod read;
mod write;

pub use arguments::Gathering;
pub(crate) use arguments::{ArgumentData, Assigned};
pub(crate) use fault::ArgumentFault;
pub(crate) use format::Format;
#[cfg(feature = "invoke")]
pub(crate) use keeper::Keeper;
pub(crate) use message::shortened;
pub(crate) use node::DataNode;
pub(crate) use read::{ReadLimits, TreeReader, YAML_BUDGET};
