//! How a call passes along a typed list of layers.
//!
//! The stack `a, b => endpoint` holds an `EndedList`, which has two parts:
//!
//! | Part | Type |
//! |---|---|
//! | the layers | `Link<A, Link<B, End>>`; `End` is the empty list, whose only step, `Last`, calls the endpoint |
//! | the `Ending` | the endpoint, and its position in the stack |
//!
//! An async call takes these steps, all of them direct calls. A plain one has no depth, and so skips 2.
//!
//! 1. `EndedList::handle` calls `enter` on the step `A`, with the rest of the list and the ending.
//! 2. `enter` asks the [`Depth`] to run the layer. That boxes the future if too many are nested.
//! 3. The layer's `run`, which `#[layer]` wrote, makes a [`Next`] of the rest and the ending, and calls
//!    the user's function.
//! 4. `next.call(..)` enters `B` in the same way, and `B`'s `next` enters `Last`.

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
pub use next::{AsyncCall, Next, RestOfStack, SyncCall, borrowed_next};
pub use optional::Switchable;
pub use owned_next::{OwnedNext, owned_next};
pub use step::{AsyncLayerStep, Depth, Ending, LayerStep};
