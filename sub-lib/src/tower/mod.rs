//! Async layers around a tower service.

mod endpoint;
mod layer;
mod makers;
mod outcome;
mod reservations;
mod service;

pub use layer::TowerLayer;
pub use service::TowerService;
