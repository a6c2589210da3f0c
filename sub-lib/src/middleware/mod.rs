//! Layers around an endpoint, linked at compile time or at run time.
//!
//! `#[layer]` makes a [`list::Step`] of a function. `middleware!` joins steps into a typed list, and
//! a [`Middler`] joins such lists through the erased forms in [`erase`].

#[doc(hidden)]
mod build;
#[doc(hidden)]
mod check;
#[doc(hidden)]
mod depth;
pub(crate) mod endpoint;
#[doc(hidden)]
mod erase;
#[doc(hidden)]
pub(crate) mod glue;
pub(crate) mod handler;
pub(crate) mod layers;
mod link;
#[doc(hidden)]
pub(crate) mod list;
mod macros;
mod middler;
mod next;
#[doc(hidden)]
mod once;
mod stack;

pub use handler::{AsyncHandler, Handler};
pub use layers::Middleware;
pub use macros::layer;
pub use middler::Middler;
pub use next::Next;
pub use stack::Stack;

/// Keeps rustdoc from listing `call` once for each number of parameters.
macro_rules! shown_once {
    (1 $($item:item)*) => { $($item)* };
    ($count:tt $($item:item)*) => { $(#[doc(hidden)] $item)* };
}

use shown_once;
