//! What `#[layer(axum)]` expands to.

pub use axum_core::extract::{FromRequest, FromRequestParts, Request};
pub use axum_core::response::{IntoResponse, Response};

pub use super::last_extractor::last_extractor;
pub use super::map_output::MapOutput;
