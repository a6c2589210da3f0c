//! What the integration tests share, and the manual's snippets as doctests.

pub mod deep_axum;
pub mod deep_stack;
pub mod drops;

#[cfg(doctest)]
mod manual;
