//! What `#[layer]` and `middleware!` expand to.

pub use super::build::{AsIs, Expects, Lending, Probe, Signed, future, list_of, start};
pub use super::check::Feeds;
pub use super::depth::Depth;
pub use super::erase::{Boxed, Erase, Shape};
pub use super::layers::{Setting, single};
pub use super::list::{
    AnyRequest, AsyncStep, Declared, Ending, Layers, Link, Linked, NamedRequest, Step, end,
};
pub use super::next::{AsyncCall, Inner, SyncCall, around, async_next, sync_next};
pub use super::once::LinkOnce;
pub use super::stack::stack;
