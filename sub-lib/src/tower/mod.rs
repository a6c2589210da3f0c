//! Async layers around a tower service.

mod endpoint;
mod layer;
mod makers;
mod reservations;
mod results;
mod service;

#[cfg(feature = "axum")]
pub(crate) use endpoint::Serves;
pub use layer::TowerLayer;
#[cfg(feature = "axum")]
pub(crate) use results::GivesResponse;
pub use service::TowerService;
#[cfg(feature = "axum")]
pub(crate) use service::{MakesService, Serve};
