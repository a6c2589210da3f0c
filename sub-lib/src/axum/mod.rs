//! Layers in an axum router. It adds to the tower bridge what axum's `from_fn` does besides.

pub(crate) mod glue;
mod layer;
mod responding;
mod run;

pub use layer::AxumLayer;
