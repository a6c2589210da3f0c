//! What `middleware!` builds and checks.

#[doc(hidden)]
mod builder;
mod check;
#[doc(hidden)]
mod once;
mod stack;

pub use builder::{
    AsIs, AsyncClosureEndpoint, EndpointProbe, Expects, Signed, future, kept, list_of, start,
};
pub use check::Feeds;
pub use once::LinkOnce;
pub use stack::{Stack, stack};
