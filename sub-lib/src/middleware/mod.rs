//! Layers around an endpoint, linked at compile time or at run time.
//!
//! Each part uses only those above it in this list.
//!
//! | Part | Holds |
//! |---|---|
//! | `call` | how a call passes along a typed list of layers: the handler traits, the list, `Next` and `OwnedNext` |
//! | `decoy` | the parts of the impls that never apply, and only improve the compiler's errors |
//! | `erase` | how such a list becomes the `dyn Fn` of its signature |
//! | `middleware` | `Middleware`: layers that have no endpoint yet |
//! | `fused` | what `middleware!` builds and checks: `Stack`, and the static of the item form |
//! | `dynamic` | `Middler`, which links layers at run time |
//!
//! A `Shape` parameter is a type that a macro declares: that of a `#[layer]`, or the `__Shape` of a
//! `middleware!`. The macro implements for it those traits that need the signature spelled out.

mod call;
mod decoy;
mod dynamic;
#[doc(hidden)]
mod erase;
mod fused;
pub(crate) mod glue;
mod macros;
mod middleware;

#[cfg(feature = "axum")]
pub(crate) use call::AsyncCall;
#[cfg(feature = "tower")]
pub(crate) use call::{AnyRequest, EndedList, Holds, LayerList, Link, NamedRequest, Seal};
pub use call::{AsyncHandler, Handler, Next, OwnedNext};
#[cfg(feature = "tower")]
pub(crate) use dynamic::Linker;
pub use dynamic::{Middler, MiddlerEndpoint, MiddlerLayer};
#[cfg(feature = "tower")]
pub(crate) use fused::EndpointProbe;
pub use fused::Stack;
pub use macros::layer;
pub use middleware::Middleware;
