//! How a call passes along a typed list of layers.

mod depth;
mod handler;
#[doc(hidden)]
mod list;
mod next;
mod optional;
mod owned_next;
#[doc(hidden)]
mod step;

pub use depth::Outermost;
pub(super) use handler::delegate;
pub use handler::{AsyncHandler, Handler, PlainFunction, Seal};
pub(super) use list::names;
pub use list::{
    AnyRequest, DeclaredLayer, End, EndedList, Holds, LayerList, Link, NamedRequest, end,
};
pub use next::{AsyncCall, Next, RestOfStack, SyncCall, around, borrowed_next};
pub use optional::Switchable;
pub use owned_next::{OwnedNext, owned_next};
pub use step::{AsyncLayerStep, Depth, Ending, LayerStep};
