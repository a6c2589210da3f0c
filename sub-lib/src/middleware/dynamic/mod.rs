//! Layers that are chosen and linked at run time. `link.rs` walks through an example.

mod endpoint;
mod link;
mod middler;

#[cfg(feature = "tower")]
pub(crate) use endpoint::MiddlerEndpoint;
pub use middler::Middler;
