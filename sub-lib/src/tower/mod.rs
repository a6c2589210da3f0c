//! Async layers around a tower service.

mod adapter;
mod endpoint;
mod outcome;
mod reservations;

pub use adapter::{TowerLayer, TowerService};
