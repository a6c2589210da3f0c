//! Async layers around a tower service.

mod endpoint;
mod layer;
mod makers;
mod reservations;
mod results;
mod service;

pub use layer::TowerLayer;
pub use service::TowerService;
