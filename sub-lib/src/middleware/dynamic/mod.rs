//! Layers that are chosen and linked at run time. `link.rs` walks through an example.

mod endpoint;
mod link;
mod middler;

pub use endpoint::MiddlerEndpoint;
#[cfg(feature = "tower")]
pub(crate) use link::Linker;
pub use link::MiddlerLayer;
pub use middler::Middler;
