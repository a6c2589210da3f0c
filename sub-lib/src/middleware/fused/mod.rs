//! What `middleware!` builds and checks.

#[doc(hidden)]
mod builder;
mod check;
#[doc(hidden)]
mod endpoint;
#[doc(hidden)]
mod once;
mod stack;

pub use builder::{Expects, Signed, future, kept, list_of, start};
pub use check::Feeds;
pub use endpoint::{AsIs, AsyncClosureEndpoint, EndpointProbe, LentClosure, sent};
pub use once::LinkOnce;
pub use stack::{Stack, stack};
