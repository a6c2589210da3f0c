//! Layers in an axum router. It adds to the tower bridge what axum's `from_fn` does besides.

pub(crate) mod glue;
#[doc(hidden)]
mod last_extractor;
mod layer;
#[doc(hidden)]
mod map_output;
mod responding;
mod run;

pub use layer::AxumLayer;
